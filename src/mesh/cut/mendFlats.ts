import { nextEdge, previousEdge } from "../floor.js";
import type { Rect } from "../geometry.js";
import { triangleOf } from "../repair/draft.js";
import { leavesFrame } from "./frame.js";
import type { Pieces } from "./pieces.js";
import { shareAlong } from "./plane.js";

/**
 * Removes the new triangles that rounding has flattened or turned over, in ways that keep their neighbours joined.
 * Each step removes a triangle or widens the thinner of two, so the mending ends.
 */
export function mendFlats(pieces: Pieces, resolution: number, frame?: Rect): void {
  mendAll(pieces, resolution, 2 * resolution, frame);
  mendAll(pieces, 0, 8 * resolution, frame);
  for (let triangle = 0; triangle < pieces.sources.length; triangle++) {
    if (isFlat(pieces, triangle, 0)) pieces.drop(triangle);
  }
}

function mendAll(pieces: Pieces, width: number, reach: number, frame?: Rect): void {
  for (let isChanged = true; isChanged;) {
    isChanged = false;
    for (let triangle = 0; triangle < pieces.sources.length; triangle++) {
      if (isFlat(pieces, triangle, width) && mend(pieces, triangle, reach, frame)) isChanged = true;
    }
  }
}

/** The floor's own slivers are left alone. */
function isFlat(pieces: Pieces, triangle: number, width: number): boolean {
  const { corners } = pieces;
  const edge = 3 * triangle;
  if (corners[edge] < 0) return false;
  const isNew = Math.max(corners[edge], corners[edge + 1], corners[edge + 2]) >= pieces.givenVertices;
  return pieces.widthAt(edge) <= (isNew ? width : 0);
}

function mend(pieces: Pieces, triangle: number, reach: number, frame?: Rect): boolean {
  const edges = [3 * triangle, 3 * triangle + 1, 3 * triangle + 2];
  const [shortest, , longest] = edges.sort((a, b) => pieces.lengthOf(a) - pieces.lengthOf(b));
  if (pieces.lengthOf(shortest) <= reach) {
    const end = nextEdge(shortest);
    const tryMove = (from: number, to: number): boolean =>
      !leavesFrame(pieces.points, pieces.corners[from], pieces.corners[to], frame) &&
      tryCollapse(pieces, shortest, from, to);
    if (tryMove(shortest, end) || tryMove(end, shortest)) return true;
  }
  if (pieces.twins[longest] >= 0) return tryFlip(pieces, longest);
  pieces.drop(triangle);
  return true;
}

/** Moves the start of half-edge `from` to the start of `to`, unless that folds the fan more than it is. */
function tryCollapse(pieces: Pieces, edge: number, from: number, to: number): boolean {
  if (pieces.corners[from] < pieces.givenVertices) return false;
  const fan = pieces.fanOf(from);
  const target = pieces.corners[to];
  const after = pieces.widthAfterCollapse(fan, edge, target);
  if (after <= 0 && fan.every((spoke) => pieces.widthAt(spoke) > after)) return false;
  pieces.collapse(fan, edge, target);
  return true;
}

/** Lets the triangle across a flat one's longest side take its place. */
function tryFlip(pieces: Pieces, edge: number): boolean {
  const { points, corners, heights, twins } = pieces;
  const twin = twins[edge];
  const across = triangleOf(twin);
  if (triangleOf(twins[nextEdge(edge)]) === across || triangleOf(twins[previousEdge(edge)]) === across) return false;
  const before = Math.min(pieces.widthAt(edge), pieces.widthAt(twin));
  // The width of one triangle differs in its last digits with the corner that it is measured from.
  if (pieces.widthAfterFlip(edge) <= before + 1e-3 * Math.abs(before)) return false;
  const share = shareAlong(points, corners[twin], corners[edge], corners[previousEdge(edge)]);
  pieces.flip(edge, heights[twin] + share * (heights[nextEdge(twin)] - heights[twin]));
  return true;
}
