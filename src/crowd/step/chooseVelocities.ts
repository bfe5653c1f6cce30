import { Ground } from "../../mesh/meshTables.js";
import { groundOf } from "../../mesh/walk.js";
import { Way } from "../../steering/course.js";
import {
  AGENT_INTS,
  AGENT_REALS,
  AgentFlag,
  AgentInt,
  AgentMode,
  AgentReal,
  GOAL_INTS,
  GOAL_REALS,
  GoalInt,
  GoalKind,
  GoalReal,
  State,
} from "../state/records.js";
import type { Roster } from "../state/roster.js";
import type { Slots } from "./slots.js";
import { LOTS, type Tick } from "./tick.js";

/** An agent brakes so as to stop at this share of its reach, safely inside it. */
export const STOP_SHARE = 0.8;
/** Agents that keep apart cannot come nearer than their two radii. So the reach is at least this many times those. */
export const TOUCH_REACH = 1.25;
/** It plans to brake with this share of its acceleration, and keeps the rest for steering. */
export const BRAKE_SHARE = 0.9;
/** The share of its speed that an agent keeps when it hangs back. */
export const HANG_BACK = 0.5;
/** It cruises while its waypoint, or a target in sight, is this many times as far as the gap can close until its next turn. */
export const Cruise = { toWaypoint: 1.25, toTarget: 8 } as const;

/** Sets each agent's wish: straight for its waypoint or target, as fast as it can still brake from. */
export function chooseVelocities(roster: Roster, { slots, count }: Slots, tick: Tick): void {
  const { reals, ints } = roster.agents;
  const goals = roster.goals.reals;
  const { dt, cruiseSpan } = tick;
  const mayCruise = tick.openLots >= LOTS;
  const { skin } = roster.tables;
  const { triangles } = roster.tables;
  const { hasGrounds } = roster;
  for (let i = 0; i < count; i++) {
    const slot = slots[i];
    const real = slot * AGENT_REALS;
    const int = slot * AGENT_INTS;
    const way = ints[int + AgentInt.way];
    reals[real + AgentReal.wishX] = reals[real + AgentReal.wishZ] = 0;
    const flags = (ints[int + AgentInt.flags] &= ~AgentFlag.cruising);
    if (way === Way.crossing || ints[int + AgentInt.modes] & AgentMode.paused) continue;
    if (way === Way.none) {
      if (roster.goals.ints[ints[int + AgentInt.goal] * GOAL_INTS + GoalInt.kind] === GoalKind.velocity)
        drive(roster, slot);
      continue;
    }

    const goal = ints[int + AgentInt.quarry] * GOAL_REALS;
    const seesGoal = way === Way.sight && (flags & (AgentFlag.stranded | AgentFlag.berthing)) === 0;
    const toX = (seesGoal ? goals[goal + GoalReal.x] : reals[real + AgentReal.wayX]) - reals[real + AgentReal.x];
    const toZ = (seesGoal ? goals[goal + GoalReal.z] : reals[real + AgentReal.wayZ]) - reals[real + AgentReal.z];
    const distance = Math.sqrt(toX * toX + toZ * toZ);
    const body = goals[goal + GoalReal.radius];
    const isCrowded = (flags & AgentFlag.crowded) !== 0;
    const touch = body > 0 || isCrowded ? TOUCH_REACH * (body + reals[real + AgentReal.radius]) : 0;
    const reach = Math.max(
      isCrowded ? 0 : reals[real + AgentReal.reachRadius],
      touch,
      goals[ints[int + AgentInt.goal] * GOAL_REALS + GoalReal.standOff],
    );
    let room = distance + (seesGoal ? -STOP_SHARE * reach : reals[real + AgentReal.runOut]);
    const asideX = seesGoal ? goals[goal + GoalReal.asideX] : 0;
    const asideZ = seesGoal ? goals[goal + GoalReal.asideZ] : 0;
    if (asideX !== 0 || asideZ !== 0)
      room = Math.min(Math.sqrt((toX + asideX) ** 2 + (toZ + asideZ) ** 2) - STOP_SHARE * reach, distance);
    if (room <= 0 || distance <= skin) continue;

    const braking = BRAKE_SHARE * reals[real + AgentReal.maxAcceleration];
    let maxSpeed = reals[real + AgentReal.maxSpeed];
    if (hasGrounds)
      maxSpeed *= triangles.floats[groundOf(triangles, ints[int + AgentInt.triangle]) + Ground.speedFactor];
    const isThere = ints[int + AgentInt.state] === State.arrived && !isCrowded;
    let speed = maxSpeed;
    if (isThere || 2 * braking * (room - maxSpeed * dt) < maxSpeed * maxSpeed) {
      // The root of v² / 2a + v · dt / 2 = room, in a form that subtracts nothing.
      speed = isThere ? 0 : (2 * room) / (dt / 2 + Math.sqrt((dt * dt) / 4 + (2 * room) / braking));
      // Braking is relative to the target. Otherwise one that walks away would never be caught.
      const flight = (goals[goal + GoalReal.velocityX] * toX + goals[goal + GoalReal.velocityZ] * toZ) / distance;
      speed = Math.min(speed + (seesGoal ? Math.max(flight, 0) : 0), room / dt, maxSpeed);
    }
    // Two who chase each other round a ring would stay opposite for ever, so one hangs back while they draw apart.
    const apartX = goals[goal + GoalReal.x] - reals[real + AgentReal.x];
    const apartZ = goals[goal + GoalReal.z] - reals[real + AgentReal.z];
    const drawsApart =
      toX * apartX + toZ * apartZ < 0 &&
      goals[goal + GoalReal.velocityX] * apartX + goals[goal + GoalReal.velocityZ] * apartZ > 0;
    if (drawsApart && isChasedBack(roster, slot)) speed *= HANG_BACK;
    const scale = speed / distance;
    reals[real + AgentReal.wishX] = scale * toX;
    reals[real + AgentReal.wishZ] = scale * toZ;

    // The most that the way can shorten before its next turn. A target in sight may come towards it.
    const flight = seesGoal
      ? Math.abs(goals[goal + GoalReal.velocityX]) + Math.abs(goals[goal + GoalReal.velocityZ])
      : 0;
    const travel = (maxSpeed + flight) * cruiseSpan;
    const isFar = distance > (seesGoal ? Cruise.toTarget : Cruise.toWaypoint) * travel;
    const keepsSpeed = speed === maxSpeed && 2 * braking * (room - travel - maxSpeed * dt) >= maxSpeed * maxSpeed;
    const isPlain = way <= Way.waypoint && (flags & AgentFlag.settled) === 0 && reals[real + AgentReal.depth] === 0;
    if (mayCruise && isFar && keepsSpeed && isPlain) ints[int + AgentInt.flags] |= AgentFlag.cruising;
  }
}

/** True for just one of two agents that chase each other. */
function isChasedBack({ agents, goals: { ints } }: Roster, slot: number): boolean {
  const own = agents.ints[slot * AGENT_INTS + AgentInt.quarry] * GOAL_INTS;
  const other = ints[own + GoalInt.agent];
  if (ints[own + GoalInt.kind] !== GoalKind.agent || other > slot) return false;
  const theirs = agents.ints[other * AGENT_INTS + AgentInt.quarry] * GOAL_INTS;
  return ints[theirs + GoalInt.kind] === GoalKind.agent && ints[theirs + GoalInt.agent] === slot;
}

function drive(roster: Roster, slot: number): void {
  const { reals, ints } = roster.agents;
  const { triangles } = roster.tables;
  const real = slot * AGENT_REALS;
  const goal = ints[slot * AGENT_INTS + AgentInt.goal] * GOAL_REALS;
  if (!roster.isOnFloor(slot)) return;
  const x = roster.goals.reals[goal + GoalReal.sourceX];
  const z = roster.goals.reals[goal + GoalReal.sourceZ];
  // Ground that slows an agent slows it at any pace.
  let scale = Math.min(reals[real + AgentReal.maxSpeed] / Math.max(Math.sqrt(x * x + z * z), 1e-30), 1);
  if (roster.hasGrounds)
    scale *= triangles.floats[groundOf(triangles, ints[slot * AGENT_INTS + AgentInt.triangle]) + Ground.speedFactor];
  reals[real + AgentReal.wishX] = scale * x;
  reals[real + AgentReal.wishZ] = scale * z;
}
