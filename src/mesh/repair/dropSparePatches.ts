import { BoxTree } from "../boxTree.js";
import { areaOf, dropTriangles, hasCorner, heightAt, riseOf, surfaceOf, triangleOf, type Draft } from "./draft.js";
import { findAdjacency, type Adjacency } from "./findAdjacency.js";
import type { Scale } from "./measureScale.js";
import type { Fault, RepairLog } from "./repairLog.js";
import { findMainWinding } from "./winding.js";

/** A flap steeper than 80° is a fin. */
const FIN_COSINE = Math.cos((80 * Math.PI) / 180);
/** Barycentric weights of the places at which a triangle is tested: its centre, and near each corner. */
const SAMPLES = [
  [1 / 3, 1 / 3, 1 / 3],
  [0.8, 0.1, 0.1],
  [0.1, 0.8, 0.1],
  [0.1, 0.1, 0.8],
];

/**
 * Drops the patches that add no floor: leaning fins, and those that other patches cover, as the front of
 * a double-sided mesh covers a back with other diagonals. Patches go whole, since half of each side would leave a hole.
 */
export function dropSparePatches(draft: Draft, adjacency: Adjacency, scale: Scale, log: RepairLog): Adjacency {
  const { patches, crowded } = adjacency;
  const { windings } = draft;
  const mayOverlap = crowded.length > 0 || (windings.includes(1) && windings.includes(-1));
  if (patches.areas.length < 2 || !mayOverlap) return adjacency;
  const dropped = new Uint8Array(windings.length);
  const crowdedPatches = new Set(crowded.map((edge) => patches.labels[triangleOf(edge)]));
  const cover = new Cover(draft, patches.labels, dropped, scale);
  const back = -findMainWinding(draft);

  const findFault = (patch: number): Fault | undefined => {
    const members = patches.membersOf(patch);
    if (crowdedPatches.has(patch) && members.every((t) => areaOf(draft, t) < FIN_COSINE * surfaceOf(draft, t))) {
      return "vertical-triangle";
    }
    if (!members.every((t) => cover.covers(t))) return undefined;
    return windings[members[0]] === back ? "double-sided" : "duplicate-triangle";
  };

  const isBack = patches.areas.map((_, patch) => Number(windings[patches.membersOf(patch)[0]] === back));
  const order = patches.areas.map((_, patch) => patch);
  order.sort((a, b) => isBack[b] - isBack[a] || patches.areas[a] - patches.areas[b]);
  for (const patch of order) {
    const fault = findFault(patch);
    if (!fault) continue;
    for (const triangle of patches.membersOf(patch)) {
      dropped[triangle] = 1;
      log.atTriangle(fault, draft, triangle);
    }
  }
  return dropTriangles(draft, dropped) ? findAdjacency(draft) : adjacency;
}

class Cover {
  private readonly tree: BoxTree;

  constructor(
    private readonly draft: Draft,
    private readonly patches: Int32Array,
    private readonly dropped: Uint8Array,
    private readonly scale: Scale,
  ) {
    this.tree = BoxTree.over(draft, draft.corners, 3);
  }

  /** Whether the remaining triangles of other patches lie where this one does. */
  covers(triangle: number): boolean {
    const { draft } = this;
    const { points, heights, corners } = draft;
    const [a, b, c] = [corners[3 * triangle], corners[3 * triangle + 1], corners[3 * triangle + 2]];
    return SAMPLES.every(([u, v, w]) => {
      const x = u * points[2 * a] + v * points[2 * b] + w * points[2 * c];
      const y = u * heights[a] + v * heights[b] + w * heights[c];
      const z = u * points[2 * a + 1] + v * points[2 * b + 1] + w * points[2 * c + 1];
      return this.tree.someNear(x, z, 0, (other) => {
        if (this.dropped[other] || this.patches[other] === this.patches[triangle]) return false;
        const gap = Math.abs(heightAt(draft, other, x, z) - y);
        if (gap <= 2 * Math.max(this.scale.weldDistance, this.scale.resolution)) return true;
        // Two triangulations of one warped polygon share its corners, and part in between.
        const touches = hasCorner(draft, other, a) || hasCorner(draft, other, b) || hasCorner(draft, other, c);
        return touches && gap <= 0.5 * Math.max(riseOf(draft, triangle), riseOf(draft, other));
      });
    });
  }
}
