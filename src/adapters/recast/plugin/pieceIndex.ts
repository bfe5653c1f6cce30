import { gather, type Patch, type Piece, wholePatch } from "../../../bake/plan/piece.js";
import { BoxTree } from "../../../mesh/boxTree.js";
import { heirsOf } from "../../../mesh/features/areaTriangles.js";
import type { NavGeometry, Point } from "../../../mesh/geometry.js";
import { countUpTo } from "../../../mesh/lists.js";
import { skinOf } from "../../../mesh/measures.js";

/** In weld distances, as in a bake: how far welding can move a triangle's height. */
const SLACK = 4;

/** Triangles with three vertices each of their own. */
export function looseGeometry(positions: ArrayLike<number>): NavGeometry {
  return { positions, indices: countUpTo(positions.length / 3) };
}

/** Returns a function that finds what the repairs of a piece have made of some triangles of its navmesh. */
export function indexPiece(piece: Piece, origin: Point, given: NavGeometry): (triangles: number[]) => Patch {
  const { floor, sources } = gather([wholePatch(piece)], origin);
  const tree = BoxTree.over(floor, floor.corners, 3);
  const slack = SLACK * Math.max(piece.tolerances.weldDistance, skinOf(floor));
  return (triangles) => {
    const heirs = heirsOf("Detour's triangles", triangles, given, { floor, tree, slack });
    return { piece, triangles: heirs.map((heir) => sources[heir]).sort() };
  };
}
