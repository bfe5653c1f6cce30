import type { BoxTree } from "../boxTree.js";
import type { Floor } from "../floor.js";
import type { NavGeometry, Point } from "../geometry.js";
import { NavError } from "../navError.js";

/** As a share of a triangle's rise: how far the repair of a fold may have moved the floor from its plane. */
const FOLD_SHARE = 0.1;

/**
 * The triangles of a repaired floor that come of some triangles of the navmesh, in rising order.
 *
 * @param tree Over the floor's triangles.
 * @param slack How far the repair may have moved a vertex.
 */
export function heirsOf(
  label: string,
  triangles: ArrayLike<number>,
  given: NavGeometry,
  { floor, tree, slack }: { floor: Floor; tree: BoxTree; slack: number },
): Int32Array {
  const heirs = new Set<number>();
  for (let index = 0; index < triangles.length; index++) {
    addHeirs(heirs, cornersOf(given, triangles[index], floor.origin, `${label}[${index}]`), floor, tree, slack);
  }
  return Int32Array.from(heirs).sort();
}

function cornersOf({ positions, indices }: NavGeometry, triangle: number, origin: Point, label: string): Point[] {
  if (3 * triangle >= indices.length) {
    throw new NavError(`${label} is ${triangle}, but the navmesh has only ${indices.length / 3} triangles.`);
  }
  return [0, 1, 2].map((corner) => {
    const at = 3 * indices[3 * triangle + corner];
    return { x: positions[at] - origin.x, y: positions[at + 1] - origin.y, z: positions[at + 2] - origin.z };
  });
}

/** The repair splits triangles and nudges their corners, so what comes of one is known by its centroid. */
function addHeirs(heirs: Set<number>, [a, b, c]: Point[], floor: Floor, tree: BoxTree, slack: number): void {
  const { points, corners, heights } = floor;
  const area = (b.x - a.x) * (c.z - a.z) - (b.z - a.z) * (c.x - a.x);
  const tolerance = slack + FOLD_SHARE * (Math.max(a.y, b.y, c.y) - Math.min(a.y, b.y, c.y));
  const bounds = {
    minX: Math.min(a.x, b.x, c.x),
    maxX: Math.max(a.x, b.x, c.x),
    minZ: Math.min(a.z, b.z, c.z),
    maxZ: Math.max(a.z, b.z, c.z),
  };
  tree.someIn(bounds, (triangle) => {
    let [x, y, z] = [0, 0, 0];
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      x += points[2 * corners[edge]] / 3;
      y += heights[edge] / 3;
      z += points[2 * corners[edge] + 1] / 3;
    }
    const weightOpposite = (p: Point, q: Point): number => ((p.x - x) * (q.z - z) - (p.z - z) * (q.x - x)) / area;
    const [u, v, w] = [weightOpposite(b, c), weightOpposite(c, a), weightOpposite(a, b)];
    if (Math.min(u, v, w) >= 0 && Math.abs(u * a.y + v * b.y + w * c.y - y) <= tolerance) heirs.add(triangle);
  });
}
