import { Way } from "../../steering/course.js";
import { findFooting } from "../../mesh/nearestFloor.js";
import { Spot } from "../../mesh/spot.js";
import { look, REACHED } from "../../mesh/walk.js";
import { TRACKING_STEPS } from "./locateTargets.js";
import { AGENT_INTS, AGENT_REALS, AgentFlag, AgentInt, AgentMode, AgentReal } from "../state/records.js";
import { takeAgent } from "../state/recordSpots.js";
import type { Roster } from "../state/roster.js";
import type { Tick } from "./tick.js";
import { isUnderfoot } from "../world/footing.js";

/** A body that ends this share of a step from where it was steered has been jostled. */
export const BODY_SLACK = 0.5;

const body = new Spot();
const before = new Spot();
const found = new Spot();

/** Stands each agent that only steers on the floor under its body, or on the nearest. One whose floor has gone waits until its body is over floor. */
export function followBodies(roster: Roster, tick: Tick): void {
  const { reals, ints, end } = roster.agents;
  if (!roster.hasBodies || tick.subStep > 0) return;
  for (let slot = 0; slot < end; slot++) {
    const real = slot * AGENT_REALS;
    const int = slot * AGENT_INTS;
    if ((ints[int + AgentInt.modes] & AgentMode.steerOnly) === 0 || ints[int + AgentInt.way] === Way.crossing) continue;
    // Until the game has heard that a crossing is over, its body is still on the way.
    if (ints[int + AgentInt.linkTurns] >= ints[int + AgentInt.linkGate]) continue;
    body.x = reals[real + AgentReal.bodyX];
    body.y = reals[real + AgentReal.bodyY];
    body.z = reals[real + AgentReal.bodyZ];
    const tables = roster.tablesOf(slot);
    findFooting(tables, tables.root, body, found);
    if (!roster.isOnFloor(slot) && !isUnderfoot(tables, roster.agents, slot, body, found)) continue;
    roster.setOnFloor(slot, true);
    takeAgent(roster, slot, before);
    const slip = Math.sqrt((found.x - before.x) ** 2 + (found.z - before.z) ** 2);
    const step = reals[real + AgentReal.maxSpeed] * tick.elapsed;
    if (slip > BODY_SLACK * step) ints[int + AgentInt.flags] |= AgentFlag.jostled;
    const isThrown = slip > step + reals[real + AgentReal.radius];
    if (isThrown || look(tables.triangles, before, found, TRACKING_STEPS) !== REACHED)
      ints[int + AgentInt.way] = Way.none;
    reals[real + AgentReal.x] = found.x;
    reals[real + AgentReal.y] = found.y;
    reals[real + AgentReal.z] = found.z;
    reals[real + AgentReal.offX] = found.x - body.x;
    reals[real + AgentReal.offZ] = found.z - body.z;
    ints[int + AgentInt.triangle] = found.triangle;
  }
}
