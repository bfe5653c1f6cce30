import type { IObstacle } from "@babylonjs/core/Navigation/INavigationEngine.js";
import type { Obstacle as CachedObstacle } from "recast-navigation";
import { Crowd } from "../../../crowd/crowd.js";
import type { NavField } from "../../../field/navField.js";
import type { Shape } from "../../../mesh/features/shapes.js";
import { NavError } from "../../../mesh/navError.js";
import { tilesOf } from "../detourFeatures.js";
import type { RecastBakeOptions } from "../fromRecast.js";
import type { DetourData } from "./detourData.js";
import type { Filter } from "./filterCosts.js";
import { FilterProfiles } from "./filterProfiles.js";
import { cellSizeOf } from "./polygonOutline.js";
import { Survey } from "./survey.js";
import { Terrain } from "./terrain.js";

/** Seconds that a crowd may run on an outdated field without yielding, before the re-bake is made on this thread. */
const PATIENCE = 0.25;

/** One navmesh of the plugin: its field, its obstacles, and the crowds that walk it. */
export class Level {
  readonly profiles: FilterProfiles;
  private readonly survey: Survey;
  /** Detour's tile cache takes half a cell more than an obstacle, and nothing for `walkableRadius`. */
  private readonly obstacleClearance: number;
  /** Keeps the field current, even with no agents. The game's first crowd is this one, so nothing is baked twice. */
  private readonly host: Crowd;
  private isHostLent = false;
  private readonly crowds = new Set<Crowd>();
  private readonly obstacles = new Map<IObstacle, { name: string; cached?: CachedObstacle }>();
  private obstaclesAdded = 0;
  private mustQueriesWait = false;
  /** For each crowd whose field may lack a change, the seconds that it has run since the thread last yielded. */
  private readonly outdated = new Map<Crowd, number>();

  constructor(
    readonly detour: DetourData,
    field: NavField,
    options: RecastBakeOptions,
  ) {
    this.host = new Crowd(field);
    this.crowds.add(this.host);
    this.survey = new Survey(detour.navMesh);
    this.profiles = new FilterProfiles(new Terrain(this.survey, field, options), this.host);
    const [tile] = tilesOf(detour.navMesh);
    this.obstacleClearance = field.clearance + cellSizeOf(tile) / 2;
  }

  /** The field for queries, which must see an obstacle as soon as the call that added it returns. */
  get field(): NavField {
    this.waitForObstacles();
    return this.host.field;
  }

  fieldFor(filter: Filter): NavField {
    this.waitForObstacles();
    const profile = this.profiles.profileFor(this.host, filter);
    if (profile === "no floor") {
      throw new NavError("The filter passes no polygon of the navmesh. Check its includeFlags and excludeFlags.");
    }
    return profile?.field ?? this.host.field;
  }

  lendCrowd(): Crowd {
    if (!this.isHostLent) {
      this.isHostLent = true;
      return this.host;
    }
    this.profiles.rebake(this.host);
    const crowd = new Crowd(this.host.field);
    this.crowds.add(crowd);
    this.profiles.adopt(crowd, this.host);
    return crowd;
  }

  takeBack(crowd: Crowd): void {
    if (crowd === this.host) {
      for (const agent of crowd.agents) crowd.removeAgent(agent);
      this.isHostLent = false;
    } else {
      this.crowds.delete(crowd);
      this.outdated.delete(crowd);
      crowd.dispose();
    }
  }

  addObstacle(obstacle: IObstacle, shape: Shape, shouldWait: boolean): IObstacle {
    const name = `plugin obstacle ${++this.obstaclesAdded}`;
    for (const crowd of this.crowds) crowd.addObstacle({ ...shape, name, clearance: this.obstacleClearance });
    // The tile cache gets a copy, for the sake of saved data and of the game's own Detour queries.
    const { tileCache } = this.detour;
    const added =
      obstacle.type === "box"
        ? tileCache?.addBoxObstacle(obstacle.position, obstacle.halfExtents, obstacle.angle)
        : tileCache?.addCylinderObstacle(obstacle.position, obstacle.radius, obstacle.height);
    obstacle.ref = added?.obstacle?.ref ?? name;
    this.obstacles.set(obstacle, { name, cached: added?.obstacle });
    this.noteChange(shouldWait);
    return obstacle;
  }

  removeObstacle(obstacle: IObstacle, shouldWait: boolean): void {
    const entry = this.obstacles.get(obstacle);
    if (!entry) return;
    this.obstacles.delete(obstacle);
    for (const crowd of this.crowds) crowd.obstacles.find(({ name }) => name === entry.name)?.remove();
    if (entry.cached) this.detour.tileCache?.removeObstacle(entry.cached);
    this.noteChange(shouldWait);
  }

  /** A worker's result never reaches a loop that does not yield, such as a server's that catches up. */
  beforeUpdate(crowd: Crowd, dt: number): void {
    const seconds = this.outdated.get(crowd);
    if (seconds === undefined) return;
    if (seconds === 0) queueMicrotask(this.noteYield);
    if (seconds < PATIENCE) {
      this.outdated.set(crowd, seconds + dt);
    } else {
      this.outdated.delete(crowd);
      this.profiles.rebake(crowd);
    }
  }

  dispose(): void {
    for (const crowd of this.crowds) crowd.dispose();
  }

  private waitForObstacles(): void {
    if (!this.mustQueriesWait) return;
    // Cleared first, so that a re-bake that fails is not tried again by every query.
    this.mustQueriesWait = false;
    this.profiles.rebake(this.host);
  }

  private readonly noteYield = (): void => {
    for (const crowd of this.outdated.keys()) this.outdated.set(crowd, 0);
  };

  private noteChange(shouldWait: boolean): void {
    for (const crowd of this.crowds) this.outdated.set(crowd, this.outdated.get(crowd) ?? 0);
    this.mustQueriesWait ||= shouldWait;
    const { tileCache, navMesh } = this.detour;
    while (tileCache && !tileCache.update(navMesh).upToDate);
    this.survey.noteRebuiltTiles();
  }
}
