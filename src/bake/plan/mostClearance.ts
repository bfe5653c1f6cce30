import type { Piece } from "./piece.js";
import { measure } from "./style.js";
import { nextEdge } from "../../mesh/floor.js";
import { distanceBetween } from "../../mesh/measures.js";

/**
 * A clearance above this leaves no floor. The bake would be slow to find that out, since each cell reads all the
 * triangles within the clearance of it.
 */
export function mostClearance(pieces: readonly Piece[]): number {
  // Pieces lose their walls where they meet, so their depths add up.
  return Math.min(
    measure(pieces).span,
    pieces.reduce((sum, piece) => sum + depthOf(piece), 0),
  );
}

/** No point of a piece has a longer walk to a wall. Each triangle on the way counts as its longest side. */
function depthOf({ points, corners, twins }: Piece): number {
  const depths = new Float64Array(corners.length / 3);
  const queue: number[] = [];
  const reach = (edge: number, from: number): void => {
    const triangle = Math.floor(edge / 3);
    if (depths[triangle] > 0) return;
    for (let side = 3 * triangle; side < 3 * triangle + 3; side++) {
      depths[triangle] = Math.max(
        depths[triangle],
        from + distanceBetween(points, corners[side], corners[nextEdge(side)]),
      );
    }
    queue.push(triangle);
  };
  twins.forEach((twin, edge) => twin < 0 && reach(edge, 0));
  for (const triangle of queue) {
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++)
      if (twins[edge] >= 0) reach(twins[edge], depths[triangle]);
  }
  return depths.reduce((most, depth) => Math.max(most, depth), 0);
}
