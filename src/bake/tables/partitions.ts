import type { Prism } from "../../mesh/features/prisms.js";
import { overlap } from "../../mesh/geometry.js";
import type { Bake } from "../bake.js";
import type { Leaf } from "../plan/cellTree.js";
import type { Feature } from "../plan/features.js";
import { featuresOf } from "../plan/jobs.js";
import { surveyIslands } from "./islands.js";

type Solid = Feature & { kind: "obstacle" };

/** What stands between islands: one obstacle, or several behind one another. */
export interface Partition {
  readonly isDoor: boolean;
  /** The walls that it has made: x, y and z of both ends of each. */
  readonly frontages: readonly { island: number; walls: number[] }[];
}

interface LeafSolids {
  readonly solids: readonly Solid[];
  readonly contacts: readonly (readonly [Solid, Solid])[];
}

const solidsOfLeaves = new WeakMap<Leaf, LeafSolids>();

export function findPartitions(bake: Bake): Partition[] {
  const { islandOf } = surveyIslands(bake);
  const frontagesOf = new Map<Solid, { island: number; walls: number[] }[]>();
  const contacts: (readonly [Solid, Solid])[] = [];
  for (const { leaf, block } of bake.cells.values()) {
    const own = solidsOf(leaf);
    for (const contact of own.contacts) contacts.push(contact);
    for (const { obstacle, part, walls } of block?.frontages ?? []) {
      const frontage = { island: islandOf(block!, part), walls };
      if (!frontagesOf.get(own.solids[obstacle])?.push(frontage)) frontagesOf.set(own.solids[obstacle], [frontage]);
    }
  }

  const partitions: Partition[] = [];
  const used = new Set<Solid>();
  const offer = (group: readonly Solid[]): void => {
    const frontages = group.flatMap((solid) => frontagesOf.get(solid) ?? []);
    if (frontages.every(({ island }) => island === frontages[0].island)) return;
    partitions.push({ isDoor: group.every(({ isDoor }) => isDoor), frontages });
    for (const solid of group) used.add(solid);
  };
  for (const [solid, frontages] of frontagesOf) if (frontages.length > 1) offer([solid]);
  // Doors come first, so that they do not vanish in the wall that they are part of.
  for (const needsDoors of [true, false]) {
    const isLeft = (solid: Solid): boolean => !used.has(solid) && (solid.isDoor || !needsDoors);
    groupsOf(contacts.filter(([a, b]) => isLeft(a) && isLeft(b))).forEach(offer);
  }
  return partitions;
}

function solidsOf(leaf: Leaf): LeafSolids {
  if (solidsOfLeaves.has(leaf)) return solidsOfLeaves.get(leaf)!;
  const solids = featuresOf(leaf, "obstacle");
  const contacts: [Solid, Solid][] = [];
  solids.forEach((a, i) => {
    for (let j = 0; j < i; j++) {
      const b = solids[j];
      if (overlap(a, b) && a.prisms.some((p) => b.prisms.some((q) => areTouching(p, q)))) contacts.push([a, b]);
    }
  });
  solidsOfLeaves.set(leaf, { solids, contacts });
  return { solids, contacts };
}

function areTouching(a: Prism, b: Prism): boolean {
  return a.bottom <= b.top && b.bottom <= a.top && !isBeyondSide(a, b) && !isBeyondSide(b, a);
}

function isBeyondSide({ sides }: Prism, { corners }: Prism): boolean {
  for (let side = 0; side < sides.length; side += 3) {
    let at = 0;
    while (at < corners.length && sides[side] * corners[at] + sides[side + 1] * corners[at + 1] > sides[side + 2])
      at += 2;
    if (at === corners.length) return true;
  }
  return false;
}

function groupsOf(contacts: readonly (readonly [Solid, Solid])[]): Solid[][] {
  const groups = new Map<Solid, Solid[]>();
  for (const [a, b] of contacts) {
    const [first, second] = [groups.get(a) ?? [a], groups.get(b) ?? [b]];
    if (first === second) continue;
    const [larger, smaller] = first.length >= second.length ? [first, second] : [second, first];
    groups.set(larger[0], larger);
    for (const solid of smaller) {
      larger.push(solid);
      groups.set(solid, larger);
    }
  }
  return [...new Set(groups.values())];
}
