import type { NavGeometry, Point } from "harmonav/core";
import * as nav from "navcat";
import { crowd as crowds } from "navcat/blocks";
import { boundsOf } from "../detour/encodeTile.js";
import { mergePolygons } from "../detour/mergePolygons.js";
import { weld } from "../polygons.js";
import type { AgentSettings, BenchCrowd, CrowdLibrary } from "./crowdLibrary.js";
import { peerParameters, RetargetClock, SAMPLING } from "./peerSettings.js";

/** Half the box in which a point's polygon is looked for. */
const SEARCH_BOX: [number, number, number] = [0.5, 1, 0.5];

export const navcat: CrowdLibrary = {
  name: "navcat",
  // Beyond this, a few frames would take longer than all the rest of a report.
  mostAgents: 10_000,
  async load(geometry) {
    const navMesh = buildNavMesh(geometry);
    return {
      createCrowd: (places, settings, avoidance = false) => new NavcatCrowd(navMesh, places, settings, avoidance),
      dispose() {},
    };
  },
};

/** One tile, of the same polygons as Detour's. */
function buildNavMesh(geometry: NavGeometry): nav.NavMesh {
  const mesh = weld(geometry);
  const { min, max } = boundsOf(mesh.vertices);
  const bounds = [...min, ...max] as nav.NavMeshTileParams["bounds"];
  const polygons = mergePolygons(mesh).map(({ corners }) => ({ vertices: corners, flags: 1, area: 0 }));
  const positions = mesh.vertices.flatMap(({ x, y, z }) => [x, y, z]);
  const tile = nav.polygonsToNavMeshTilePolys(polygons, positions, 0, bounds);
  const navMesh = nav.createNavMesh();
  navMesh.origin = [min[0], min[1], min[2]];
  navMesh.tileWidth = max[0] - min[0];
  navMesh.tileHeight = max[2] - min[2];
  const place = { bounds, tileX: 0, tileY: 0, tileLayer: 0 };
  const sizes = { cellSize: 0.1, cellHeight: 0.1, walkableHeight: 2, walkableRadius: 0, walkableClimb: 0.8 };
  nav.addTile(navMesh, nav.buildTile({ ...tile, ...nav.polysToTileDetailMesh(tile.polys), ...place, ...sizes }));
  return navMesh;
}

class NavcatCrowd implements BenchCrowd {
  private readonly crowd: crowds.Crowd;
  private readonly ids: string[];
  private readonly agents: crowds.Agent[];
  private readonly quarries: (crowds.Agent | undefined)[];
  private readonly clock = new RetargetClock((agent) => this.retarget(agent));

  constructor(
    private readonly navMesh: nav.NavMesh,
    places: Point[],
    settings: AgentSettings,
    avoidance: boolean,
  ) {
    this.crowd = crowds.create(settings.radius);
    this.crowd.agentPlacementHalfExtents = SEARCH_BOX;
    const parameters = {
      ...peerParameters(settings, avoidance),
      queryFilter: nav.DEFAULT_QUERY_FILTER,
      obstacleAvoidance: { ...crowds.DEFAULT_OBSTACLE_AVOIDANCE_PARAMS, ...SAMPLING },
    };
    this.ids = places.map(({ x, y, z }) => crowds.addAgent(this.crowd, navMesh, [x, y, z], parameters));
    this.agents = this.ids.map((id) => this.crowd.agents[id]);
    this.quarries = places.map(() => undefined);
    const lost = this.agents.findIndex(({ state }) => state === crowds.AgentState.INVALID);
    if (lost >= 0) throw new Error(`navcat found no floor at ${JSON.stringify(places[lost])}.`);
  }

  goTo(agent: number, { x, y, z }: Point): void {
    const found = nav.createFindNearestPolyResult();
    nav.findNearestPoly(found, this.navMesh, [x, y, z], SEARCH_BOX, nav.DEFAULT_QUERY_FILTER);
    this.quarries[agent] = undefined;
    crowds.requestMoveTarget(this.crowd, this.ids[agent], found.nodeRef, found.position);
  }

  chase(agent: number, quarry: number): void {
    this.quarries[agent] = this.agents[quarry];
    this.retarget(agent);
  }

  update(dt: number): void {
    this.clock.advance(dt, this.agents.length);
    crowds.update(this.crowd, this.navMesh, dt);
  }

  position(agent: number): Point {
    const [x, y, z] = this.agents[agent].position;
    return { x, y, z };
  }

  setMaxSpeed(agent: number, speed: number): void {
    this.agents[agent].maxSpeed = speed;
  }

  hasRoute(agent: number): boolean {
    return this.agents[agent].targetState === crowds.AgentTargetState.VALID;
  }

  dispose(): void {}

  /** The quarry knows its own polygon, which spares a search for it. */
  private retarget(agent: number): void {
    const quarry = this.quarries[agent];
    if (quarry) crowds.requestMoveTarget(this.crowd, this.ids[agent], quarry.corridor.path[0], quarry.position);
  }
}
