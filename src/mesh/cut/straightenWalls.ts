import { nextEdge, previousEdge } from "../floor.js";
import { triangleOf } from "../repair/draft.js";
import { signedArea } from "../repair/signedArea.js";
import type { Pieces } from "./pieces.js";
import { distanceToSegment } from "./plane.js";

/** Heights that differ by this many times the resolution lie in one plane. */
const PLANE_TOLERANCE = 4;

/** Removes the vertices that a straight new wall gets from each edge that it crosses, where the floor is one plane. */
export function straightenWalls(pieces: Pieces, resolution: number): void {
  const { corners, twins, unrounded } = pieces;
  /** A bound on how far the wall from each vertex has moved. */
  const drifts = new Float64Array(unrounded.length / 2);
  /** A vertex rests for the round in which it loses a neighbour, or one fan would gather a whole wall's triangles. */
  const restsUntil = new Float64Array(drifts.length).fill(Infinity, 0, pieces.givenVertices);
  for (let round = 1, isChanged = true; isChanged; round++) {
    isChanged = false;
    for (let wall = 0; wall < corners.length; wall++) {
      const vertex = corners[wall];
      if (vertex < 0 || twins[wall] >= 0 || restsUntil[vertex] >= round) continue;
      restsUntil[vertex] = Infinity;
      const fan = pieces.fanOf(wall);
      const before = corners[previousEdge(fan[fan.length - 1])];
      const after = corners[nextEdge(wall)];
      const drift = Math.max(drifts[before], drifts[vertex]) + distanceToSegment(unrounded, before, after, vertex);
      if (drift > resolution || !isOnePlane(pieces, fan, PLANE_TOLERANCE * resolution)) continue;
      if (removeWallVertex(pieces, fan, resolution)) drifts[before] = drift;
      restsUntil[before] = Math.max(restsUntil[before], round);
      restsUntil[after] = Math.max(restsUntil[after], round);
      isChanged = true;
    }
  }
}

function isOnePlane(pieces: Pieces, fan: number[], tolerance: number): boolean {
  const { unrounded, corners, heights, covers } = pieces;
  const ab = fan.reduce((widest, spoke) => (pieces.widthAt(spoke) > pieces.widthAt(widest) ? spoke : widest));
  const [bc, ca] = [nextEdge(ab), previousEdge(ab)];
  const [a, b, c] = [corners[ab], corners[bc], corners[ca]];
  const area = signedArea(unrounded, a, b, c);
  const isInPlane = (edge: number): boolean => {
    const towardsB = (heights[bc] - heights[ab]) * signedArea(unrounded, c, a, corners[edge]);
    const towardsC = (heights[ca] - heights[ab]) * signedArea(unrounded, a, b, corners[edge]);
    return Math.abs(heights[ab] + (towardsB + towardsC) / area - heights[edge]) <= tolerance;
  };
  return fan.every(
    (spoke) =>
      covers[triangleOf(spoke)] === covers[triangleOf(ab)] &&
      isInPlane(spoke) &&
      isInPlane(nextEdge(spoke)) &&
      isInPlane(previousEdge(spoke)),
  );
}

/** Flips spokes away until the vertex can slide along the wall to the next. */
function removeWallVertex(pieces: Pieces, fan: number[], leastWidth: number): boolean {
  const { corners, heights, twins } = pieces;
  while (fan.length > 1) {
    const end = nextEdge(fan[0]);
    if (pieces.widthAfterCollapse(fan, fan[0], corners[end]) > leastWidth) {
      for (const spoke of fan) heights[spoke] = heights[end];
      pieces.collapse(fan, fan[0], corners[end]);
      return true;
    }
    const spoke = fan.find((edge) => twins[edge] >= 0 && pieces.widthAfterFlip(edge) > leastWidth);
    if (spoke === undefined) return false;
    const survivor = nextEdge(twins[spoke]);
    pieces.flip(spoke, heights[previousEdge(spoke)]);
    fan = pieces.fanOf(survivor);
  }
  return false;
}
