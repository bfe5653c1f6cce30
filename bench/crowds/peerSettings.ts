import type { AgentSettings } from "./crowdLibrary.js";

// navcat's crowd follows Detour's design, so the two take the same settings.

/** Each agent asks for a new path to its quarry this often, in seconds. */
const RETARGET_PERIOD = 0.25;
const OBSTACLE_AVOIDANCE = 2;
const SEPARATION = 4;
/** How far an agent looks for neighbours, in radii, as with recast-navigation's default agent. */
const NEIGHBOUR_RANGE = 5;

/** One round of 11 velocities, where the default is five rounds of 15. */
export const SAMPLING = { velBias: 0.5, adaptiveDivs: 5, adaptiveRings: 2, adaptiveDepth: 1 };

/** Turn smoothing and path shortening are always off. Without avoidance there are no neighbours to collide with. */
export function peerParameters({ radius, maxSpeed, maxAcceleration }: AgentSettings, avoidance: boolean) {
  return {
    radius,
    maxSpeed,
    maxAcceleration,
    height: 2,
    pathOptimizationRange: 0,
    updateFlags: avoidance ? OBSTACLE_AVOIDANCE | SEPARATION : 0,
    collisionQueryRange: avoidance ? NEIGHBOUR_RANGE * radius : 0,
    separationWeight: avoidance ? 1 : 0,
  };
}

/** Spreads the requests for new paths evenly over the frames. */
export class RetargetClock {
  private due = 0;
  private done = 0;

  constructor(private readonly retarget: (agent: number) => void) {}

  advance(dt: number, agentCount: number): void {
    this.due += (agentCount * dt) / RETARGET_PERIOD;
    while (this.done < this.due) this.retarget(this.done++ % agentCount);
  }
}
