import { nextEdge, previousEdge } from "../floor.js";
import { areaOf, lengthOf, triangleOf, type Draft } from "./draft.js";
import type { Adjacency } from "./findAdjacency.js";

/** A sharper bend than 60° is no way onward while there is another. */
export const MAX_BEND = Math.PI / 3;

interface Pairing {
  edge: number;
  twin: number;
  /** The area that the pairing connects. */
  gain: number;
  bend: number;
}

/**
 * The twin of each half-edge. At a crowded edge the pair that connects the most floor wins, and then the straightest:
 * a ramp has only its foot, while the floor beneath it can be reached from the sides.
 */
export function pairEdges(draft: Draft, adjacency: Adjacency): Int32Array {
  const { rings, crowded } = adjacency;
  const twins = adjacency.twins.slice();
  const pairings: Pairing[] = [];
  for (const edge of crowded) {
    for (let twin = rings[edge]; twin !== edge; twin = rings[twin]) {
      if (draft.corners[edge] < draft.corners[twin]) pairings.push(rate(draft, adjacency, edge, twin));
    }
  }
  pairings.sort((a, b) => b.gain - a.gain || a.bend - b.bend);
  for (const { edge, twin } of pairings) {
    if (twins[edge] >= 0 || twins[twin] >= 0) continue;
    twins[edge] = twin;
    twins[twin] = edge;
  }
  return twins;
}

function rate(draft: Draft, { patches }: Adjacency, edge: number, twin: number): Pairing {
  const bend = Math.abs(pitchFrom(draft, edge) + pitchFrom(draft, twin));
  const sides = [patches.labels[triangleOf(edge)], patches.labels[triangleOf(twin)]];
  // A lone triangle is a stray flap, not worth a wall across the floor.
  const leadsOn = sides[0] !== sides[1] && sides.every((patch) => patches.membersOf(patch).length > 1);
  const gain = leadsOn && bend <= MAX_BEND ? Math.min(patches.areas[sides[0]], patches.areas[sides[1]]) : 0;
  return { edge, twin, gain, bend };
}

/** The angle at which a triangle climbs, going straight away from one of its edges. */
function pitchFrom(draft: Draft, edge: number): number {
  const { points, heights, corners } = draft;
  const [a, b, c] = [corners[edge], corners[nextEdge(edge)], corners[previousEdge(edge)]];
  const length = lengthOf(draft, edge);
  const along =
    (points[2 * c] - points[2 * a]) * (points[2 * b] - points[2 * a]) +
    (points[2 * c + 1] - points[2 * a + 1]) * (points[2 * b + 1] - points[2 * a + 1]);
  const foot = heights[a] + ((heights[b] - heights[a]) * along) / length ** 2;
  return Math.atan2(heights[c] - foot, areaOf(draft, triangleOf(edge)) / length);
}
