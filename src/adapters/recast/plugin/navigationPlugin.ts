import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { INavigationEnginePlugin, IObstacle } from "@babylonjs/core/Navigation/INavigationEngine.js";
import type { Scene } from "@babylonjs/core/scene.js";
import {
  exportNavMesh,
  exportTileCache,
  type NavMesh,
  type NavMeshQuery,
  type QueryFilter,
  type TileCache,
  type TileCacheMeshProcess,
} from "recast-navigation";
import { bakeFieldAsync } from "../../../field/bakeFieldAsync.js";
import type { NavField } from "../../../field/navField.js";
import { checkPoint, checkPositive } from "../../../mesh/checks.js";
import type { Point } from "../../../mesh/geometry.js";
import { NavError } from "../../../mesh/navError.js";
import { bakeFieldFromRecast, readBakeInput, type RecastBakeOptions } from "../fromRecast.js";
import { destroyDetourData, type DetourData, generateDetourData } from "./detourData.js";
import { Level } from "./level.js";
import type { NavMeshParameters } from "./parameters.js";
import { PluginCrowd } from "./pluginCrowd.js";
import { PluginQueries, toVector } from "./pluginQueries.js";
import { loadNavMeshData, loadTileCacheData } from "./savedData.js";

/** Babylon's navigation plugin, steered by a baked field. `CreateNavigationPluginAsync` makes one. */
export class NavigationPlugin extends PluginQueries implements INavigationEnginePlugin {
  name = "HarmonavPlugin";
  private readonly crowds = new Set<PluginCrowd>();
  private readonly bakeOptions: RecastBakeOptions;
  private current: Level | undefined;
  /** Builds are numbered, so that a slow one does not replace a later one. */
  private buildsBegun = 0;
  private currentBuild = 0;
  private isDisposed = false;

  /** @internal */
  constructor(bakeOptions: RecastBakeOptions) {
    super();
    this.bakeOptions = bakeOptions;
  }

  get field(): NavField {
    return this.level.field;
  }

  /** Agents and queries follow its `setPolyFlags`, `setPolyArea` and `restoreTileState`, and no other change to it. */
  get navMesh(): NavMesh | undefined {
    return this.current?.detour.navMesh;
  }

  get navMeshQuery(): NavMeshQuery {
    return this.detour.navMeshQuery;
  }

  get tileCache(): TileCache | undefined {
    return this.current?.detour.tileCache;
  }

  get intermediates(): DetourData["intermediates"] {
    return this.current?.detour.intermediates;
  }

  isSupported(): boolean {
    return true;
  }

  /** Builds and bakes on this thread. Crowds made before stay on the navmesh that they have. */
  createNavMesh(meshes: readonly AbstractMesh[], parameters: NavMeshParameters): DetourData {
    this.checkAlive();
    return this.bake(generateDetourData(meshes, parameters));
  }

  /** Builds on this thread, and bakes in a worker. */
  async createNavMeshAsync(meshes: readonly AbstractMesh[], parameters: NavMeshParameters): Promise<DetourData> {
    this.checkAlive();
    const build = ++this.buildsBegun;
    const detour = generateDetourData(meshes, parameters);
    try {
      const field = await bakeFieldAsync(...readBakeInput(detour.navMesh, this.bakeOptions));
      this.checkAlive();
      return this.adopt(detour, field, build);
    } catch (error) {
      destroyDetourData(detour);
      throw error;
    }
  }

  buildFromNavmeshData(data: Uint8Array): void {
    this.checkAlive();
    this.bake(loadNavMeshData(data));
  }

  buildFromTileCacheData(data: Uint8Array, tileCacheMeshProcess?: TileCacheMeshProcess): void {
    this.checkAlive();
    this.bake(loadTileCacheData(data, tileCacheMeshProcess));
  }

  /** Recast's navmesh, in the format of Babylon's plugin V2. */
  getNavmeshData(): Uint8Array {
    return exportNavMesh(this.detour.navMesh);
  }

  getTileCacheData(): Uint8Array {
    const { navMesh, tileCache } = this.detour;
    if (!tileCache)
      throw new NavError("This navmesh has no tile cache. Build it with maxObstacles and tileSize above 0.");
    return exportTileCache(navMesh, tileCache);
  }

  /** The floor that agents walk, with the obstacles cut out. */
  createDebugNavMesh(scene: Scene): Mesh {
    const { positions, indices } = this.field.triangulation();
    const mesh = new Mesh("NavMeshDebug", scene);
    mesh.setVerticesData("position", positions);
    mesh.setIndices(indices);
    return mesh;
  }

  /** The crowd advances before each frame's animations. Agents may have any radius. */
  createCrowd(maxAgents: number, _maxAgentRadius: number, scene: Scene): PluginCrowd {
    return new PluginCrowd(this, this.crowds, this.level, maxAgents, scene);
  }

  /**
   * @param position The middle of the cylinder's foot.
   * @param doNotWaitForCacheUpdate Lets queries use the old field until the worker's re-bake is done.
   */
  addCylinderObstacle(position: Point, radius: number, height: number, doNotWaitForCacheUpdate = false): IObstacle {
    checkPoint("position", position);
    checkPositive("height", height);
    const center = { x: position.x, y: position.y + height / 2, z: position.z };
    return this.level.addObstacle(
      { type: "cylinder", ref: null, position: toVector(position), radius, height },
      { type: "cylinder", center, radius, height },
      !doNotWaitForCacheUpdate,
    );
  }

  /**
   * @param position The box's centre.
   * @param extent Half of its size.
   * @param angle About Y, as `mesh.rotation.y`.
   */
  addBoxObstacle(position: Point, extent: Point, angle: number, doNotWaitForCacheUpdate = false): IObstacle {
    checkPoint("position", position);
    checkPoint("extent", extent);
    const halfExtents = toVector(extent);
    return this.level.addObstacle(
      { type: "box", ref: null, position: toVector(position), halfExtents, angle },
      { type: "box", center: position, size: halfExtents.scale(2), rotation: angle },
      !doNotWaitForCacheUpdate,
    );
  }

  removeObstacle(obstacle: IObstacle, doNotWaitForCacheUpdate = false): void {
    this.current?.removeObstacle(obstacle, !doNotWaitForCacheUpdate);
  }

  /** Disposes of every crowd, and destroys Recast's current objects. */
  dispose(): void {
    for (const crowd of this.crowds) crowd.dispose();
    if (this.current) destroyDetourData(this.current.detour);
    this.current?.dispose();
    this.current = undefined;
    this.isDisposed = true;
  }

  protected get detour(): DetourData {
    return this.level.detour;
  }

  protected filteredField(filter: QueryFilter): NavField {
    return this.level.fieldFor(filter);
  }

  private get level(): Level {
    this.checkAlive();
    if (this.current) return this.current;
    throw new NavError(
      "There is no navmesh yet. Call createNavMesh or buildFromNavmeshData, or await createNavMeshAsync.",
    );
  }

  private bake(detour: DetourData): DetourData {
    try {
      return this.adopt(detour, bakeFieldFromRecast(detour.navMesh, this.bakeOptions), ++this.buildsBegun);
    } catch (error) {
      destroyDetourData(detour);
      throw error;
    }
  }

  /** Recast's earlier objects are not destroyed: as with Babylon's plugin, the game may hold them or have done so. */
  private adopt(detour: DetourData, field: NavField, build: number): DetourData {
    detour.navMeshQuery.defaultQueryHalfExtents = this.extent;
    if (build > this.currentBuild) {
      this.current = new Level(detour, field, this.bakeOptions);
      this.currentBuild = build;
    }
    return { ...detour };
  }

  private checkAlive(): void {
    if (this.isDisposed) throw new NavError("This plugin has been disposed of. Make a new one.");
  }
}
