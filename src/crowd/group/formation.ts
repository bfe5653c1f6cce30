import { checkFinite, checkOptions, checkPositive, describe } from "../../mesh/checks.js";
import { NavError } from "../../mesh/navError.js";
import type { GroundVector } from "./frame.js";

export interface GroupOptions {
  /**
   * A box or a line abreast is centred on the target, and a wedge has its tip there. Offsets are from the target in world
   * units, with z ahead, and there must be one for each member. Default "box".
   */
  formation?: "box" | "line" | "wedge" | readonly GroundVector[];
  /** Between neighbours' centres. Default three times the largest radius. */
  spacing?: number;
  /** The direction in which the formation faces. By default the way that the group came, or that its target moves. */
  facing?: GroundVector;
}

/** A group's shape, in a frame whose z is ahead. */
export interface Formation {
  readonly offsets: readonly GroundVector[];
  readonly spacing: number;
  /** Each member keeps at least this far round its place to itself. */
  readonly leastRoom: number;
}

const NAMES = ["box", "line", "wedge"];

/** @param hasLeader Whether the target is an agent, who then takes the place that is nearest to the target. */
export function chooseFormation(options: GroupOptions, radii: readonly number[], hasLeader: boolean): Formation {
  const { formation = "box", spacing: wanted = 3 * radii.reduce((a, b) => Math.max(a, b)) || 1 } = options;
  checkPositive("spacing", wanted);
  const spacing = Math.max(wanted, 2 * radii.reduce((a, b) => Math.min(a, b)));
  if (Array.isArray(formation)) {
    if (formation.length < radii.length) {
      throw new NavError(`The formation has ${formation.length} offsets, but the group has ${radii.length} members.`);
    }
    const offsets = radii.map((_, i) => copyVector(`formation[${i}]`, formation[i]));
    return { offsets, spacing, leastRoom: spacing / 100 };
  }
  if (typeof formation !== "string" || !NAMES.includes(formation)) {
    throw new NavError(`formation must be "box", "line", "wedge" or offsets, but it is ${describe(formation)}.`);
  }
  const offsets = drawRanks(formation, radii.length + Number(hasLeader), spacing);
  if (hasLeader) {
    const own = offsets.reduce((a, b) => (Math.hypot(b.x, b.z) < Math.hypot(a.x, a.z) ? b : a));
    offsets.splice(offsets.indexOf(own), 1);
    for (const offset of offsets) Object.assign(offset, { x: offset.x - own.x, z: offset.z - own.z });
  }
  return { offsets, spacing, leastRoom: spacing / 2 };
}

/** Ranks from the front to the back, each centred. A wedge's grow by one. */
function drawRanks(name: string, count: number, spacing: number): GroundVector[] {
  const files = name === "line" ? count : Math.ceil(Math.sqrt(count));
  const front = name === "wedge" ? 0 : (Math.ceil(count / files) - 1) / 2;
  const offsets: GroundVector[] = [];
  for (let rank = 0; offsets.length < count; rank++) {
    const width = Math.min(name === "wedge" ? rank + 1 : files, count - offsets.length);
    for (let file = 0; file < width; file++) {
      offsets.push({ x: spacing * (file - (width - 1) / 2), z: spacing * (front - rank) });
    }
  }
  return offsets;
}

export function copyVector(name: string, vector: GroundVector): GroundVector {
  checkOptions(name, vector);
  checkFinite(`${name}.x`, vector.x);
  checkFinite(`${name}.z`, vector.z);
  return { x: vector.x, z: vector.z };
}
