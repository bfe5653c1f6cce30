import { Way } from "../../steering/course.js";
import { terrainOf } from "../../steering/terrain.js";
import { Spot } from "../../mesh/spot.js";
import { look, REACHED } from "../../mesh/walk.js";
import { takeAgent, takeBerth, takeGoal } from "../state/recordSpots.js";
import { isBlockerBetween } from "../world/slideAmongBlockers.js";
import { isBerthCurrent } from "./chooseBerth.js";
import { TOUCH_REACH } from "./chooseVelocities.js";
import { MOVE_STEPS } from "./moveAlongFloor.js";
import { reportSettling } from "./reportSettling.js";
import {
  AGENT_INTS,
  AGENT_REALS,
  AgentFlag,
  AgentInt,
  AgentMode,
  AgentReal,
  CRUISE_FLAGS,
  GOAL_REALS,
  GoalReal,
  News,
  State,
} from "../state/records.js";
import type { Roster } from "../state/roster.js";
import type { Slots } from "./slots.js";
import { type Tick, TURN_BITS } from "./tick.js";

/** An agent stays arrived until it is this share of its reach further off. A target that moves as far starts a new leg. */
export const REACH_SLACK = 0.25;
/** No reach is less than this many skins, which float32 can always resolve. */
export const LEAST_REACH = 4;

const here = new Spot();
const target = new Spot();

/** Notes each agent that has come within reach of its goal, once a leg, and each that has settled. */
export function reportArrivals(roster: Roster, { slots, count }: Slots, { turn, cruiseMask }: Tick): void {
  const { reals, ints } = roster.agents;
  const goals = roster.goals.reals;
  const leastReach = LEAST_REACH * roster.tables.skin;
  for (let i = 0; i < count; i++) {
    const slot = slots[i];
    const real = slot * AGENT_REALS;
    const int = slot * AGENT_INTS;
    const state = ints[int + AgentInt.state];
    const waitsForTurn =
      (ints[int + AgentInt.flags] & CRUISE_FLAGS) === AgentFlag.cruising && ((slot >> TURN_BITS) ^ turn) & cruiseMask;
    if (state === State.idle || waitsForTurn) continue;
    const isStill = reals[real + AgentReal.velocityX] === 0 && reals[real + AgentReal.velocityZ] === 0;
    if (isStill || ints[int + AgentInt.flags] & (AgentFlag.settled | AgentFlag.settleReported))
      reportSettling(roster, slot);
    if (state === State.unreachable || ints[int + AgentInt.way] === Way.none) continue;
    const goal = ints[int + AgentInt.quarry] * GOAL_REALS;
    const body = goals[goal + GoalReal.radius];
    const touch = body > 0 ? TOUCH_REACH * (body + reals[real + AgentReal.radius]) : leastReach;
    const reach = Math.max(
      reals[real + AgentReal.reachRadius],
      touch,
      goals[ints[int + AgentInt.goal] * GOAL_REALS + GoalReal.standOff],
    );
    const isBerthing = (ints[int + AgentInt.flags] & AgentFlag.berthing) !== 0;
    const toX =
      goals[goal + (isBerthing ? GoalReal.seenX : GoalReal.x)] +
      goals[goal + GoalReal.asideX] -
      reals[real + AgentReal.x];
    const toZ =
      goals[goal + (isBerthing ? GoalReal.seenZ : GoalReal.z)] +
      goals[goal + GoalReal.asideZ] -
      reals[real + AgentReal.z];
    const distance = toX * toX + toZ * toZ;
    if (state === State.arrived) {
      if (distance > (reach * (1 + REACH_SLACK)) ** 2 || isShutOut(roster, slot))
        ints[int + AgentInt.state] = State.moving;
      continue;
    }
    if (ints[int + AgentInt.flags] & AgentFlag.reported) {
      const leftX = goals[goal + GoalReal.x] - reals[real + AgentReal.metX];
      const leftZ = goals[goal + GoalReal.z] - reals[real + AgentReal.metZ];
      if (leftX * leftX + leftZ * leftZ > (reach * REACH_SLACK) ** 2) ints[int + AgentInt.flags] &= ~AgentFlag.reported;
    }
    if (distance > reach * reach || !maySeeGoal(roster, slot) || isShutOut(roster, slot)) continue;
    const off = reals[real + AgentReal.offX] ** 2 + reals[real + AgentReal.offZ] ** 2;
    const hasBody = (ints[int + AgentInt.modes] & AgentMode.steerOnly) !== 0;
    if (!hasBody || off <= (reach + reals[real + AgentReal.radius]) ** 2) arrive(roster, slot);
  }
}

/** Among areas and links, an agent may be going round by a cheaper way though it sees its goal. */
function maySeeGoal(roster: Roster, slot: number): boolean {
  const { ints } = roster.agents;
  const way = ints[slot * AGENT_INTS + AgentInt.way];
  if (way !== Way.waypoint && way !== Way.link) return way === Way.sight;
  return terrainOf(roster.tablesOf(slot), ints[slot * AGENT_INTS + AgentInt.triangle]) >= 0;
}

/** Whether an obstacle that the field does not hold yet is in the way. */
function isShutOut(roster: Roster, slot: number): boolean {
  const blockers = roster.blockersOf(slot);
  if (blockers === null) return false;
  takeSightLine(roster, slot);
  return isBlockerBetween(roster.tablesOf(slot), blockers, here, target, MOVE_STEPS);
}

/** Sets `here`, and `target` to the place that the agent must see: its berth, or else its goal. */
function takeSightLine(roster: Roster, slot: number): void {
  const { ints } = roster.agents;
  takeAgent(roster, slot, here);
  if (ints[slot * AGENT_INTS + AgentInt.flags] & AgentFlag.berthing) takeBerth(roster, slot, target);
  else takeGoal(roster, ints[slot * AGENT_INTS + AgentInt.quarry], target);
}

function arrive(roster: Roster, slot: number): void {
  const { reals, ints } = roster.agents;
  const int = slot * AGENT_INTS;
  if (ints[int + AgentInt.flags] & AgentFlag.berthing && !isBerthCurrent(roster, slot)) {
    // The target may have left the building, so the agent aims again first.
    ints[int + AgentInt.flags] |= AgentFlag.blocked;
    return;
  }
  takeSightLine(roster, slot);
  const wall = look(roster.tablesOf(slot).triangles, here, target, MOVE_STEPS);
  if (ints[int + AgentInt.way] !== Way.sight) {
    if (wall !== REACHED) return;
    ints[int + AgentInt.way] = Way.sight;
    reals[slot * AGENT_REALS + AgentReal.wayX] = target.x;
    reals[slot * AGENT_REALS + AgentReal.wayZ] = target.z;
  } else if (wall >= 0) {
    // Either may have stepped behind a wall since the last aim.
    ints[int + AgentInt.flags] |= AgentFlag.blocked;
    if (reals[slot * AGENT_REALS + AgentReal.aimAge] > 0) return;
  }
  ints[int + AgentInt.state] = State.arrived;
  takeGoal(roster, ints[int + AgentInt.quarry], target);
  reals[slot * AGENT_REALS + AgentReal.metX] = target.x;
  reals[slot * AGENT_REALS + AgentReal.metZ] = target.z;
  if (ints[int + AgentInt.flags] & AgentFlag.reported) return;
  ints[int + AgentInt.flags] |= AgentFlag.reported;
  roster.noteNews(slot, News.arrival);
}
