import { checkBoolean, checkPositive } from "../mesh/checks.js";
import { EditableMesh, type IslandTriangles } from "../mesh/editableMesh.js";
import type { Floor } from "../mesh/floor.js";
import { areaOf, measureIslands, skinOf } from "../mesh/measures.js";
import { NavError } from "../mesh/navError.js";
import { refine } from "../mesh/refine.js";

export interface DomainOptions {
  /**
   * Whether to add vertices until the triangles are small and well shaped. Default true. With false, a vertex is added
   * only where the inner vertices would not reach every triangle, or one another.
   */
  refine?: boolean;
  /** About the longest edge that refinement leaves, in world units. The default gives an open floor some 1,000 vertices. */
  spacing?: number;
  /** Vertices and edges this close become one, in world units. By default it follows the size of the level. */
  weldDistance?: number;
  /** The greatest difference in height at which two edges are joined. By default it follows the size of the level. */
  stepHeight?: number;
}

const LEAST_ANGLE = 25;
/** The floor's area over the square of the default spacing. */
const DEFAULT_SQUARES = 400;
/** Skinny triangles are mended down to this share of their island's width, but not below this many skins. */
const DETAIL = 0.05;
const LEAST_SKINS = 64;
const MOST_ADDED = 500_000;

export function checkDomainOptions({ refine, spacing }: DomainOptions): void {
  if (refine !== undefined) checkBoolean("refine", refine);
  if (spacing === undefined) return;
  checkPositive("spacing", spacing);
  if (refine === false) throw new NavError("spacing sets how far to refine, so it cannot go with refine: false.");
}

/** A Delaunay mesh that has all of the floor's vertices, and whose inner vertices are connected on each island. */
export function triangulate(floor: Floor, options: DomainOptions): IslandTriangles {
  const given = new EditableMesh(floor);
  given.restoreDelaunay();
  if (options.refine === false) return refine(given.freeze(), null)!;

  const area = floor.islands.reduce((sum, _, triangle) => sum + areaOf(floor, triangle), 0);
  const spacing = options.spacing ?? Math.sqrt(area / DEFAULT_SQUARES);
  const leastDetail = LEAST_SKINS * skinOf(floor);
  const finest = measureIslands(floor, floor.islandCount).map(({ width, wallEdge }) =>
    Math.max(Math.min(Math.max(DETAIL * width, wallEdge / 32), spacing / 4), leastDetail),
  );
  const refinement = { leastAngle: LEAST_ANGLE, finest, mostAdded: MOST_ADDED, greatestRadius: spacing / 2 };
  const mesh = area / spacing ** 2 > MOST_ADDED ? null : refine(given.freeze(), refinement);
  if (mesh !== null) return mesh;
  throw new NavError(
    `A spacing of ${Number(spacing.toPrecision(3))} needs over ${MOST_ADDED} new vertices on this floor. ` +
      "Raise spacing, or pass refine: false.",
  );
}
