import type { Cutter } from "../cut/cutFloor.js";
import type { NavGeometry, Point } from "../geometry.js";
import type { MeshTables } from "../meshTables.js";
import { NavError } from "../navError.js";
import { Spot } from "../spot.js";
import { takeCentroid, takeHeight } from "../walk.js";
import type { NavArea } from "./areas.js";
import { prismsOf } from "./prisms.js";
import { someNear, trianglesUnder } from "./underPrism.js";

/** As a share of a triangle's rise: how far the repair of a fold may have moved the floor from its plane. */
const FOLD_SHARE = 0.1;

/**
 * The cutters that mark an area on a repaired floor. Those that cover nothing are left out.
 *
 * @param slack How far the repair may have moved a vertex.
 */
export function areaCutters(
  label: string,
  area: NavArea,
  mesh: MeshTables,
  given: NavGeometry,
  slack: number,
): Cutter[] {
  if ("triangles" in area) {
    const triangles = new Set<number>();
    for (let index = 0; index < area.triangles.length; index++) {
      const corners = cornersOf(given, area.triangles[index], mesh.origin, `${label}.triangles[${index}]`);
      addHeirs(triangles, corners, mesh, slack);
    }
    return triangles.size > 0 ? [{ sides: [], triangles, removes: false }] : [];
  }
  const { points, height } = area;
  return prismsOf({ type: "polygon", points, height: height ?? 1 }, mesh.origin, 0)
    .map((prism) => (height === undefined ? { ...prism, bottom: -Infinity, top: Infinity } : prism))
    .map((prism) => ({ sides: prism.sides, triangles: trianglesUnder(mesh, prism), removes: false }))
    .filter(({ triangles }) => triangles.length > 0);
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
function addHeirs(heirs: Set<number>, [a, b, c]: Point[], mesh: MeshTables, slack: number): void {
  const area = (b.x - a.x) * (c.z - a.z) - (b.z - a.z) * (c.x - a.x);
  const [low, high] = [Math.min(a.y, b.y, c.y), Math.max(a.y, b.y, c.y)];
  const tolerance = slack + FOLD_SHARE * (high - low);
  const bounds = {
    sides: [],
    bottom: low - tolerance,
    top: high + tolerance,
    minX: Math.min(a.x, b.x, c.x),
    maxX: Math.max(a.x, b.x, c.x),
    minZ: Math.min(a.z, b.z, c.z),
    maxZ: Math.max(a.z, b.z, c.z),
  };
  const spot = new Spot();
  const weightOpposite = (p: Point, q: Point): number =>
    ((p.x - spot.x) * (q.z - spot.z) - (p.z - spot.z) * (q.x - spot.x)) / area;
  someNear(mesh, bounds, (triangle) => {
    takeCentroid(mesh.triangles, triangle, spot);
    spot.triangle = triangle;
    takeHeight(mesh.triangles, spot);
    const [u, v, w] = [weightOpposite(b, c), weightOpposite(c, a), weightOpposite(a, b)];
    if (Math.min(u, v, w) >= 0 && Math.abs(u * a.y + v * b.y + w * c.y - spot.y) <= tolerance) heirs.add(triangle);
  });
}
