import type { DetourMeshTile, DetourPoly, NavMesh } from "recast-navigation";
import type { BakeOptions } from "../../bake/bakeOptions.js";
import type { NavLink } from "../../bake/links.js";
import { checkOptions, describe } from "../../mesh/checks.js";
import type { Point } from "../../mesh/geometry.js";
import { NavError } from "../../mesh/navError.js";

/** The cost of a unit of length in each of Detour's areas, by the area's number. An area not named costs 1. */
export type AreaCosts = Readonly<Record<number, number>>;

export const AREA_COUNT = 64;
export const GROUND_POLYGON = 0;
const BIDIRECTIONAL = 1;
const NULL_LINK = 0xffffffff;

export function checkAreaCosts(areaCosts: AreaCosts): void {
  checkOptions("areaCosts", areaCosts);
  if (areaCosts instanceof Map) throw new NavError("areaCosts must be a plain object such as { 1: 10 }, not a Map.");
  for (const [area, cost] of Object.entries(areaCosts)) {
    if (!/^\d+$/.test(area) || Number(area) >= AREA_COUNT) {
      throw new NavError(`areaCosts names the area "${area}", but Detour's areas are numbered from 0 to 63.`);
    }
    if (typeof cost !== "number" || !(cost >= 0.01 && cost <= 100)) {
      throw new NavError(`areaCosts[${area}] must be a number from 0.01 to 100, but it is ${describe(cost)}.`);
    }
  }
}

/** The off-mesh connections that Detour would use. */
export function readLinks(navMesh: NavMesh, areaCosts: AreaCosts): NavLink[] {
  const open = Array.from(connectionsOf(navMesh)).filter(({ isOpen }) => isOpen);
  return open.map(({ link, polygon }) => ({ ...link, cost: link.cost! * (areaCosts[areaOf(polygon)] ?? 1) }));
}

export interface Connection {
  /** It costs its length. */
  readonly link: NavLink;
  readonly polygon: DetourPoly;
  /** The ends as they were given, which stay when Detour builds the tile again. */
  readonly given: readonly number[];
  /** Whether it has a flag set, and both ends found a polygon that has one. */
  readonly isOpen: boolean;
}

export function* connectionsOf(navMesh: NavMesh): Generator<Connection> {
  for (const tile of tilesOf(navMesh)) {
    for (let i = 0; i < tile.header()!.offMeshConCount(); i++) {
      const connection = tile.offMeshCons(i);
      const polygon = tile.polys(connection.poly());
      const [from, to] = [0, 1].map((end) => vertexOf(tile, polygon.verts(end)));
      const link = {
        from,
        to,
        bidirectional: (connection.flags() & BIDIRECTIONAL) !== 0,
        cost: Math.hypot(to.x - from.x, to.y - from.y, to.z - from.z),
        name: String(connection.userId()),
      };
      const given = Array.from({ length: 6 }, (_, at) => connection.pos(at));
      yield { link, polygon, given, isOpen: polygon.flags() !== 0 && isJoinedAtBothEnds(navMesh, tile, polygon) };
    }
  }
}

/** The areas whose cost is not 1. Triangles are numbered as `geometryFromRecast` lists them. */
export function readAreas(navMesh: NavMesh, areaCosts: AreaCosts): NonNullable<BakeOptions["areas"]> {
  const trianglesByCost = new Map<number, number[]>();
  let first = 0;
  for (const tile of tilesOf(navMesh)) {
    const polygonCount = tile.header()!.polyCount();
    for (let i = 0; i < polygonCount; i++) {
      const polygon = tile.polys(i);
      if (polygon.flags() === 0 || polygon.getType() !== GROUND_POLYGON) continue;
      const count = tile.detailMeshes(i).triCount();
      const cost = areaCosts[areaOf(polygon)] ?? 1;
      if (cost !== 1) {
        if (!trianglesByCost.has(cost)) trianglesByCost.set(cost, []);
        for (let k = 0; k < count; k++) trianglesByCost.get(cost)!.push(first + k);
      }
      first += count;
    }
  }
  return Array.from(trianglesByCost, ([cost, triangles]) => ({ triangles, cost }));
}

export function* tilesOf(navMesh: NavMesh): Generator<DetourMeshTile> {
  for (let i = 0; i < navMesh.getMaxTiles(); i++) {
    const tile = navMesh.getTile(i);
    if (tile.header()) yield tile;
  }
}

function isJoinedAtBothEnds(navMesh: NavMesh, tile: DetourMeshTile, connection: DetourPoly): boolean {
  const joinedEnds = new Set<number>();
  for (let at = connection.firstLink(); at >>> 0 !== NULL_LINK; at = tile.links(at).next()) {
    const link = tile.links(at);
    if (navMesh.getPolyFlags(link.ref()).flags !== 0) joinedEnds.add(link.edge());
  }
  return joinedEnds.size === 2;
}

export function areaOf(polygon: DetourPoly): number {
  return polygon.areaAndType() % AREA_COUNT;
}

export function vertexOf(tile: DetourMeshTile, vertex: number): Point {
  return { x: tile.verts(3 * vertex), y: tile.verts(3 * vertex + 1), z: tile.verts(3 * vertex + 2) };
}
