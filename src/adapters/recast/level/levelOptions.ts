import { type BakeOptions, completeBakeOptions } from "../../../bake/bakeOptions.js";
import type { ProfileOptions } from "../../../bake/profiles.js";
import { type AsyncBakeOptions, checkWatchers } from "../../../field/bakeFieldAsync.js";
import { checkNotNegative, checkOptions, checkPositive } from "../../../mesh/checks.js";
import { NavError } from "../../../mesh/navError.js";
import { type AutoLinkOptions, completeAutoLinks } from "../links/autoLinkOptions.js";
import { isRecastOption } from "../recastOptions.js";

/** A kind of agent, by its size. It shares the level's `agentHeight`, `stepHeight` and `maxSlope`. */
export interface LevelProfileOptions extends Omit<ProfileOptions, "clearance"> {
  /** Any gap wider than twice this stays open to it. By default `agentRadius`. */
  readonly radius?: number;
}

/** All lengths are in world units. The defaults suit a person in a level in metres. */
export interface LevelOptions extends Omit<AsyncBakeOptions, "clearance" | "profiles"> {
  /** Any gap wider than twice this stays open. Default 0.5, as for an agent's own `radius`. */
  agentRadius?: number;
  /** The least headroom. Default 1.8. */
  agentHeight?: number;
  /** The highest step that an agent walks up. Default 0.5. */
  stepHeight?: number;
  /** The steepest floor, in degrees, up to 80. Default 45. */
  maxSlope?: number;
  /**
   * The width of Recast's cells, at most half the least radius. Smaller ones let agents keep more of their radius from
   * walls, and take longer. By default an eighth of the least radius, and up to a quarter on a large level.
   */
  cellSize?: number;
  /** Finds drops and jumps along the navmesh's edges, and adds them to `links`. By default none are sought. */
  autoLinks?: AutoLinkOptions;
  /** Other kinds of agent. One with a radius of its own takes another bake, and the smallest sets the cell size. */
  profiles?: readonly LevelProfileOptions[];
}

/** @internal */
export interface Body {
  readonly radius: number;
  readonly height: number;
  readonly step: number;
  readonly slope: number;
}

/** @internal */
export type LevelSettings = ReturnType<typeof completeLevelOptions>;

/** Steeper faces are walls to the bake. */
const MOST_SLOPE = 80;

/** @internal Checks every option before any work is done, and copies them. */
export function completeLevelOptions(options: LevelOptions) {
  checkOptions("The level's options", options);
  const { agentRadius = 0.5, agentHeight = 1.8, stepHeight = 0.5, maxSlope = 45, cellSize, autoLinks } = options;
  checkPositive("agentRadius", agentRadius);
  checkPositive("agentHeight", agentHeight);
  checkNotNegative("stepHeight", stepHeight);
  checkNotNegative("maxSlope", maxSlope);
  if (stepHeight >= agentHeight) {
    throw new NavError(`stepHeight (${stepHeight}) must be less than agentHeight (${agentHeight}). Give both.`);
  }
  if (maxSlope > MOST_SLOPE) throw new NavError(`maxSlope must be at most ${MOST_SLOPE}°, but it is ${maxSlope}.`);
  if (cellSize !== undefined) checkPositive("cellSize", cellSize);
  checkWatchers(options);
  refuseStrays(options);
  const body: Body = { radius: agentRadius, height: agentHeight, step: stepHeight, slope: maxSlope };
  const bake = completeBakeOptions({ ...options, profiles: withoutRadii(options.profiles) });
  return {
    body,
    cellSize,
    leaps: autoLinks === undefined ? null : completeAutoLinks(autoLinks, body.radius, body.step),
    bake,
    radii: (options.profiles ?? []).map((profile, index) => radiusOf(`profiles[${index}]`, profile, agentRadius)),
    onProgress: options.onProgress,
    signal: options.signal,
  };
}

/** What is no list of objects is passed on, for the bake to refuse. */
function withoutRadii(profiles: LevelOptions["profiles"]): LevelOptions["profiles"] {
  if (!Array.isArray(profiles)) return profiles;
  return profiles.map((it: LevelProfileOptions) => (it?.radius === undefined ? it : { ...it, radius: undefined }));
}

function radiusOf(label: string, profile: LevelProfileOptions & ProfileOptions, agentRadius: number): number {
  const { radius = agentRadius, clearance } = profile;
  if (clearance !== undefined) throw new NavError(`This call works out ${label}.clearance by itself. Give its radius.`);
  checkPositive(`${label}.radius`, radius);
  return radius;
}

function refuseStrays(options: LevelOptions & Pick<BakeOptions, "clearance">): void {
  const stray = Object.entries(options).find(
    ([name, value]) => value !== undefined && (name === "clearance" || isRecastOption(name)),
  );
  if (stray) {
    throw new NavError(
      `This call works out ${stray[0]} by itself, from agentRadius, agentHeight, stepHeight, maxSlope and cellSize. ` +
        "Give those, or use buildNavMeshAsync for Recast's own settings.",
    );
  }
  const numbered = Array.isArray(options.areas) ? options.areas.findIndex((area) => area?.["triangles"]) : -1;
  if (numbered >= 0) {
    throw new NavError(`areas[${numbered}] lists triangles of a navmesh that is yet to be built. Give it points.`);
  }
}
