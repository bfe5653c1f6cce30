import type { Point } from "harmonav/core";
import { Crowd, type CrowdAgent, init, NavMesh, Raw, UnsignedCharArray } from "recast-navigation";
import { encodeTile } from "../detour/encodeTile.js";
import type { AgentSettings, BenchCrowd, CrowdLibrary } from "./crowdLibrary.js";

/** Each agent asks for a new path to its quarry this often, in seconds. The requests are spread over the frames. */
const RETARGET_PERIOD = 0.25;

/** Detour at its fastest: no avoidance, separation, turn smoothing or path shortening, and no neighbours to collide with. */
const FASTEST = { updateFlags: 0, collisionQueryRange: 0, pathOptimizationRange: 0, separationWeight: 0, height: 2 };

/** DT_CROWDAGENT_TARGET_WAITING_FOR_QUEUE and DT_CROWDAGENT_TARGET_WAITING_FOR_PATH. */
const WAITING_STATES = [4, 5];

/** DetourCrowd, through recast-navigation. */
export const detour: CrowdLibrary = {
  name: "Detour",
  async load(geometry) {
    await init();
    const tile = encodeTile(geometry);
    const data = new UnsignedCharArray();
    data.copy(tile);
    const navMesh = new NavMesh();
    if (!navMesh.initSolo(data)) throw new Error("Detour refused the tile.");
    return {
      byteLength: tile.byteLength,
      createCrowd: (places, settings) => new DetourCrowd(navMesh, places, settings),
      dispose: () => navMesh.destroy(),
    };
  },
};

class DetourCrowd implements BenchCrowd {
  private readonly crowd: Crowd;
  private readonly agents: CrowdAgent[];
  private readonly quarries: (CrowdAgent | undefined)[];
  private readonly target = [0, 0, 0];
  private retargetsDue = 0;
  private retargetsDone = 0;

  constructor(navMesh: NavMesh, places: Point[], { radius, maxSpeed, maxAcceleration }: AgentSettings) {
    this.crowd = new Crowd(navMesh, { maxAgents: places.length, maxAgentRadius: radius });
    this.agents = places.map((place) => this.crowd.addAgent(place, { ...FASTEST, radius, maxSpeed, maxAcceleration }));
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
    this.retargetsDue += (this.agents.length * dt) / RETARGET_PERIOD;
    while (this.retargetsDone < this.retargetsDue) this.retarget(this.retargetsDone++ % this.agents.length);
    this.crowd.update(dt);
  }

  position(agent: number): Point {
    return this.agents[agent].position();
  }

  countWaiting(): number {
    return this.agents.filter(({ raw }) => WAITING_STATES.includes(raw.targetState)).length;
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
