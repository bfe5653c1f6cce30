import { nextEdge } from "../floor.js";
import type { Draft } from "./draft.js";
import { findAdjacency, type Adjacency } from "./findAdjacency.js";
import { findSeams, isMatched, type Seam } from "./findSeams.js";
import { reachOf } from "./measureScale.js";
import { pairEdges } from "./pairEdges.js";
import type { RepairLog } from "./repairLog.js";
import { findCuts, splitEdges } from "./splitEdges.js";
import { isStep, StepRule, type StepLimits } from "./stepRule.js";

/** One round settles a seam, and one more each sliver behind it. Seams still open after these get a warning. */
export const MAX_ROUNDS = 24;

/** Splits in a heap of overlapping triangles can breed more splits. Real T-junctions about double the triangles. */
const MAX_GROWTH = 8;

export interface Joints {
  readonly twins: Int32Array;
  /** The ends of non-manifold edges. */
  readonly forks: Set<number>;
}

/** Splits the edges of T-junctions until both sides of each seam have the same ends, and pairs all half-edges. */
export function joinSeams(draft: Draft, adjacency: Adjacency, limits: StepLimits, log: RepairLog): Joints {
  const reach = reachOf(limits.scale);
  const junctions = new Set<number>();
  const maxCorners = MAX_GROWTH * draft.corners.length;
  for (let round = 0; ; round++) {
    const twins = pairEdges(draft, adjacency);
    const rule = new StepRule(draft, limits);
    const seams = findSeams(draft, twins, reach).filter((seam) => rule.allows(seam));
    const cuts = findCuts(draft, seams);
    if (cuts.size === 0 || round === MAX_ROUNDS || draft.corners.length > maxCorners) {
      for (const vertex of junctions) log.atVertex("t-junction", draft, vertex);
      reportCrowdedEdges(draft, adjacency, log);
      pairSeams(draft, seams, twins, limits, log);
      return {
        twins,
        forks: new Set(adjacency.crowded.flatMap((edge) => [draft.corners[edge], draft.corners[nextEdge(edge)]])),
      };
    }
    for (const edgeCuts of cuts.values()) for (const { vertex } of edgeCuts) junctions.add(vertex);
    splitEdges(draft, cuts, reach);
    adjacency = findAdjacency(draft);
  }
}

/** Joins the sides nearest in height first. */
function pairSeams(draft: Draft, seams: Seam[], twins: Int32Array, { scale }: StepLimits, log: RepairLog): void {
  for (const seam of seams.sort((a, b) => a.gap - b.gap)) {
    const { edge, other } = seam;
    if (twins[edge] >= 0 || twins[other] >= 0 || !isMatched(draft, seam)) continue;
    twins[edge] = other;
    twins[other] = edge;
    if (isStep(seam, reachOf(scale))) log.atEdge("step", draft, edge);
  }
  for (const { edge, other } of seams) {
    if (twins[edge] < 0 && twins[other] < 0) log.atEdge("open-seam", draft, other);
  }
}

function reportCrowdedEdges(draft: Draft, { crowded, rings }: Adjacency, log: RepairLog): void {
  // A ring runs down through its half-edges, and up only from the first.
  for (const edge of crowded) if (rings[edge] > edge) log.atEdge("non-manifold-edge", draft, edge);
}
