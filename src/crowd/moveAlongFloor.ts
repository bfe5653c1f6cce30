import { Spot } from "../mesh/spot.js";
import { slide } from "../mesh/walk.js";
import { takeAgent } from "./aimDownField.js";
import { AGENT_INTS, AGENT_REALS, AgentFlag, AgentInt, AgentReal } from "./records.js";
import type { Roster } from "./roster.js";
import type { Tick } from "./tick.js";

/** A move that would cross more triangles than this in one step is halved. */
export const MOVE_STEPS = 256;

const here = new Spot();
const there = new Spot();

/** Turns each agent's velocity towards its wish, within its limits, and moves it over the floor. */
export function moveAlongFloor(roster: Roster, tick: Tick): void {
  const { reals, ints, end } = roster.agents;
  const { dt } = tick;
  for (let slot = 0; slot < end; slot++) {
    const real = slot * AGENT_REALS;
    const int = slot * AGENT_INTS;
    const changeX = reals[real + AgentReal.wishX] - reals[real + AgentReal.velocityX];
    const changeZ = reals[real + AgentReal.wishZ] - reals[real + AgentReal.velocityZ];
    const change = changeX * changeX + changeZ * changeZ;
    const mostChange = reals[real + AgentReal.maxAcceleration] * dt;
    const unmet = change > mostChange * mostChange ? 1 - mostChange / Math.sqrt(change) : 0;
    let velocityX = reals[real + AgentReal.wishX] - unmet * changeX;
    let velocityZ = reals[real + AgentReal.wishZ] - unmet * changeZ;
    const speed = velocityX * velocityX + velocityZ * velocityZ;
    const maxSpeed = reals[real + AgentReal.maxSpeed];
    if (speed > maxSpeed * maxSpeed) {
      velocityX *= maxSpeed / Math.sqrt(speed);
      velocityZ *= maxSpeed / Math.sqrt(speed);
    }

    if (speed > 0) {
      takeAgent(roster, slot, here);
      there.x = here.x + velocityX * dt;
      there.z = here.z + velocityZ * dt;
      if (slide(roster.tables, here, there, MOVE_STEPS) >= 0) {
        velocityX = (here.x - reals[real + AgentReal.x]) / dt;
        velocityZ = (here.z - reals[real + AgentReal.z]) / dt;
        ints[int + AgentInt.flags] |= AgentFlag.blocked;
      }
      reals[real + AgentReal.x] = here.x;
      reals[real + AgentReal.y] = here.y;
      reals[real + AgentReal.z] = here.z;
      ints[int + AgentInt.triangle] = here.triangle;
    }
    reals[real + AgentReal.velocityX] = velocityX;
    reals[real + AgentReal.velocityZ] = velocityZ;
  }
}
