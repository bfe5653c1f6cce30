import type { NavGeometry, Point } from "harmonav/core";
import { Crowd, type CrowdAgent, init, NavMesh, Raw, UnsignedCharArray } from "recast-navigation";
import { encodeTile } from "../detour/encodeTile.js";
import type { AgentSettings, BenchCrowd, CrowdLibrary } from "./crowdLibrary.js";
import { peerParameters, RetargetClock, SAMPLING } from "./peerSettings.js";

/** DT_CROWDAGENT_TARGET_VALID. */
const HAS_PATH = 2;

/** DetourCrowd, through recast-navigation. */
export const detour = detourWith("Detour", SAMPLING);
/** The same with its default sampling of velocities, which takes longer. */
export const thoroughDetour = detourWith("Detour, default sampling", {});

function detourWith(name: string, sampling: object): CrowdLibrary {
  return {
    name,
    // Its neighbour grid takes up to four entries for each agent, and links them by 16-bit numbers.
    mostAgents: 16_383,
    async load(geometry) {
      const { navMesh, byteLength } = await loadNavMesh(geometry);
      return {
        byteLength,
        createCrowd: (places, settings, avoidance = false) =>
          new DetourCrowd(navMesh, places, settings, avoidance, sampling),
        dispose: () => navMesh.destroy(),
      };
    },
  };
}

export async function loadNavMesh(geometry: NavGeometry): Promise<{ navMesh: NavMesh; byteLength: number }> {
  await init();
  const tile = encodeTile(geometry);
  const data = new UnsignedCharArray();
  data.copy(tile);
  const navMesh = new NavMesh();
  if (!navMesh.initSolo(data)) throw new Error("Detour refused the tile.");
  return { navMesh, byteLength: tile.byteLength };
}

class DetourCrowd implements BenchCrowd {
  private readonly crowd: Crowd;
  private readonly agents: CrowdAgent[];
  private readonly quarries: (CrowdAgent | undefined)[];
  private readonly target = [0, 0, 0];
  private readonly clock = new RetargetClock((agent) => this.retarget(agent));

  constructor(navMesh: NavMesh, places: Point[], settings: AgentSettings, avoidance: boolean, sampling: object) {
    this.crowd = new Crowd(navMesh, { maxAgents: places.length, maxAgentRadius: settings.radius });
    const parameters = Object.assign(this.crowd.raw.getObstacleAvoidanceParams(0), sampling);
    this.crowd.raw.setObstacleAvoidanceParams(0, parameters);
    this.agents = places.map((place) => this.crowd.addAgent(place, peerParameters(settings, avoidance)));
    this.quarries = places.map(() => undefined);
    const lost = this.agents.findIndex((agent) => agent.state() === 0);
    if (lost >= 0) throw new Error(`Detour found no floor at ${JSON.stringify(places[lost])}.`);
  }

  goTo(agent: number, point: Point): void {
    this.quarries[agent] = undefined;
    this.agents[agent].requestMoveTarget(point);
  }

  chase(agent: number, quarry: number): void {
    this.quarries[agent] = this.agents[quarry];
    this.retarget(agent);
  }

  update(dt: number): void {
    this.clock.advance(dt, this.agents.length);
    this.crowd.update(dt);
  }

  position(agent: number): Point {
    return this.agents[agent].position();
  }

  setMaxSpeed(agent: number, speed: number): void {
    this.agents[agent].maxSpeed = speed;
  }

  hasRoute(agent: number): boolean {
    return this.agents[agent].raw.targetState === HAS_PATH;
  }

  dispose(): void {
    this.crowd.destroy();
  }

  /** The quarry knows its own polygon, which spares the search that `requestMoveTarget` would make. */
  private retarget(agent: number): void {
    const quarry = this.quarries[agent]?.raw;
    if (!quarry) return;
    for (let axis = 0; axis < 3; axis++) this.target[axis] = quarry.get_npos(axis);
    this.crowd.raw.requestMoveTarget(agent, polygonUnder(quarry), this.target);
  }
}

/** The binding lacks dtPathCorridor::getFirstPoly. The pointer to the path follows the corridor's six floats. */
function polygonUnder(agent: CrowdAgent["raw"]): number {
  const words = Raw.Module.HEAPU32;
  return words[words[Raw.Module.getPointer(agent.corridor) / 4 + 6] / 4];
}
