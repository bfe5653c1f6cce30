import type { NavGeometry } from "harmonav/core";
import { type NavMesh, NavMeshQuery, type Obstacle, type TileCache } from "recast-navigation";
import { generateTileCache } from "recast-navigation/generators";
import type { Level } from "../levels.js";
import { type Change, isUnderBox, type Site, type Timing } from "./changes.js";

/** Recast advises tiles of 32 to 64 cells for its cache. A navmesh that stands in for a level is not eroded again. */
const TILE_SIZE = 48;
const FLAT_SETTINGS = { cs: 0.3, ch: 0.2, walkableRadius: 0 };

/** Recast's tile cache, updated on the main thread until it is up to date. Recast must have been loaded. */
export class TileCacheSite implements Site {
  readonly navMesh: NavMesh;
  private readonly tileCache: TileCache;
  private readonly query: NavMeshQuery;
  private readonly boxes: Obstacle[] = [];

  constructor({ source, navMesh }: Level, maxObstacles = 128) {
    const { positions, indices } = source?.geometry ?? twoSided(navMesh);
    const settings = { ...(source?.settings ?? FLAT_SETTINGS), tileSize: TILE_SIZE, maxObstacles };
    const built = generateTileCache(positions, indices, settings);
    if (!built.success) throw new Error(`Recast built no tile cache: ${built.error}`);
    this.tileCache = built.tileCache;
    this.navMesh = built.navMesh;
    this.query = new NavMeshQuery(built.navMesh);
  }

  async add(change: Change): Promise<Timing> {
    return this.time(change, () => this.place(change));
  }

  /** Adds a box, and asks for no path. */
  place({ center, size }: Change): void {
    const added = this.tileCache.addBoxObstacle(center, { x: size.x / 2, y: size.y / 2, z: size.z / 2 }, 0);
    this.update(added);
    this.boxes.push(added.obstacle!);
  }

  async remove(change: Change): Promise<Timing> {
    return this.time(change, () => this.update(this.tileCache.removeObstacle(this.boxes.pop()!)));
  }

  isCut(change: Change): boolean {
    const nearest = this.query.findClosestPoint(change.center);
    return !nearest.success || !isUnderBox(nearest.point, change);
  }

  dispose(): void {
    for (const part of [this.query, this.tileCache, this.navMesh]) part.destroy();
  }

  private update({ success }: { success: boolean }): void {
    if (!success) throw new Error("Recast's tile cache refused a change.");
    while (!this.tileCache.update(this.navMesh).upToDate);
  }

  private time({ from, to }: Change, act: () => void): Timing {
    const start = performance.now();
    act();
    this.query.computePath(from, to);
    const wait = performance.now() - start;
    return { wait, busy: wait };
  }
}

/** Recast takes only the triangles that face up as floor. */
function twoSided({ positions, indices }: NavGeometry): NavGeometry {
  return { positions, indices: [...Array.from(indices), ...Array.from(indices).reverse()] };
}
