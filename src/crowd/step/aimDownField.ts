import { Course, Way } from "../../steering/course.js";
import { canReach, terrainOf } from "../../steering/terrain.js";
import { findShore } from "../../steering/shore.js";
import { Spot } from "../../mesh/spot.js";
import {
  AGENT_INTS,
  AGENT_REALS,
  AgentFlag,
  AgentInt,
  AgentReal,
  GOAL_INTS,
  GOAL_REALS,
  GoalInt,
  GoalReal,
  OrderKind,
  Standing,
  State,
} from "../state/records.js";
import { loadCourse, storeCourse, takeAgent, takeBerth, takeGoal } from "../state/recordSpots.js";
import type { Roster } from "../state/roster.js";
import type { Slots } from "./slots.js";
import { chooseBerth, isBerthOutOfReach } from "./chooseBerth.js";
import type { LayerGuides } from "./guides.js";
import { isBeyondReach } from "./reach.js";
import { type Tick, TURN_BITS, TURNS } from "./tick.js";

/** An agent aims again when its target has moved by this share of the distance between them… */
export const AIM_DRIFT = 0.2;
/** …or either has moved off its line at all, after this many seconds, which no usual frame time divides, so rounding decides nothing… */
export const AIM_PERIOD = 0.49;
/** (each of 16 slots waits this much longer than the last, so that a crowd does not aim in one frame)… */
export const AIM_STAGGER = 0.0301;
/** …or when a wall stops it, after this many. */
export const BLOCKED_PERIOD = 0.095;

export const KEPT_BY_AIM =
  AgentFlag.reported | AgentFlag.settleReported | AgentFlag.crowded | AgentFlag.held | AgentFlag.patient;

const here = new Spot();
const target = new Spot();
const destination = new Spot();
const course = new Course();

/** Gives a new course to each agent whose old one is used up or out of date. */
export function aimDownField(roster: Roster, { slots, count }: Slots, guides: LayerGuides, tick: Tick): void {
  const { reals, ints } = roster.agents;
  const { reals: goalReals, ints: goalInts } = roster.goals;
  const { avoidance } = roster;
  const { skin } = roster.tables;
  const { dt, turn } = tick;
  for (let i = 0; i < count; i++) {
    const slot = slots[i];
    const real = slot * AGENT_REALS;
    const int = slot * AGENT_INTS;
    if (ints[int + AgentInt.way] === Way.crossing) continue;
    const given = ints[int + AgentInt.goal];
    const order = goalInts[given * GOAL_INTS + GoalInt.order];
    if (order === OrderKind.none) ints[int + AgentInt.quarry] = given;
    const goal = ints[int + AgentInt.quarry];
    const goalTriangle = goalInts[goal * GOAL_INTS + GoalInt.triangle];
    const leg = goalInts[given * GOAL_INTS + GoalInt.leg];
    if (goalTriangle < 0) {
      ints[int + AgentInt.leg] = leg;
      ints[int + AgentInt.state] = State.idle;
      ints[int + AgentInt.flags] &= ~(AgentFlag.settled | AgentFlag.patient);
      ints[int + AgentInt.way] = Way.none;
      continue;
    }
    if (ints[int + AgentInt.leg] !== leg || ints[int + AgentInt.state] === State.idle) beginLeg(roster, slot, given);
    const flags = ints[int + AgentInt.flags];
    if (flags & AgentFlag.offFloor) {
      ints[int + AgentInt.state] = State.unreachable;
      continue;
    }

    const age = (reals[real + AgentReal.aimAge] += dt);
    const way = ints[int + AgentInt.way];
    if (order === OrderKind.flee || (order === OrderKind.keepDistance && way === Way.away)) continue;
    const isGoalElsewhere = goalInts[goal * GOAL_INTS + GoalInt.standing] !== Standing.on;
    const isGoalOffFloor = isGoalElsewhere && isBeyondReach(roster, slot, goal);
    const isBerthing = (flags & AgentFlag.berthing) !== 0;
    const isStranded = (flags & AgentFlag.stranded) !== 0;
    // Within one triangle, an aim could only find the target in sight again. Neighbours need it for where the target is.
    const isBeside = way === Way.sight && goalTriangle === ints[int + AgentInt.triangle];
    if (isBeside && !avoidance && !isStranded && !isGoalOffFloor && !isBerthing) continue;
    const x = reals[real + AgentReal.x];
    const z = reals[real + AgentReal.z];
    const ahead =
      (reals[real + AgentReal.wayX] - x) * reals[real + AgentReal.headingX] +
      (reals[real + AgentReal.wayZ] - z) * reals[real + AgentReal.headingZ];
    const isSpent =
      (way === Way.waypoint && ahead <= skin) || ((flags & AgentFlag.blocked) !== 0 && age >= BLOCKED_PERIOD);

    const goalX = goalReals[goal * GOAL_REALS + GoalReal.x];
    const goalZ = goalReals[goal * GOAL_REALS + GoalReal.z];
    const driftX = goalX - reals[real + AgentReal.aimedX];
    const driftY = goalReals[goal * GOAL_REALS + GoalReal.y] - reals[real + AgentReal.aimedY];
    const driftZ = goalZ - reals[real + AgentReal.aimedZ];
    const drift = driftX * driftX + driftY * driftY + driftZ * driftZ;
    const range = (goalX - x) * (goalX - x) + (goalZ - z) * (goalZ - z);
    const period = AIM_PERIOD + (slot & 15) * AIM_STAGGER;
    // A target out of sight is dear to aim at, so its share falls with time instead of all at once.
    const share = age < period ? AIM_DRIFT : way === Way.waypoint ? (AIM_DRIFT * period) / age : 0;
    const isStale =
      way === Way.none ||
      way === Way.away ||
      (isGoalOffFloor && !isStranded) ||
      (isBerthing && isBerthOutOfReach(roster, slot)) ||
      drift > share * share * range ||
      (age >= period && (flags & AgentFlag.jostled) !== 0) ||
      // A target seldom hops to another island close by, so each agent asks in one step of four.
      ((((slot >> TURN_BITS) ^ turn) & (TURNS - 1)) === 0 &&
        (drift > 0 || isGoalElsewhere) &&
        !isGoalOffFloor &&
        canReach(roster.tablesOf(slot), ints[int + AgentInt.triangle], goalTriangle) === isStranded);
    // It is not the field's fault if an agent that others have pushed about makes no progress.
    if (isSpent || (isStale && tick.isLotOpen(slot)))
      aim(roster, guides, slot, goal, isSpent && (flags & AgentFlag.jostled) === 0);
  }
}

export function beginLeg({ agents, goals, counts }: Roster, slot: number, goal: number): void {
  const { reals, ints } = agents;
  const int = slot * AGENT_INTS;
  // An agent that was just placed has leg 0. Any other keeps its course, so that naming each step of a moving target costs no aim.
  if (ints[int + AgentInt.leg] === 0 || ints[int + AgentInt.state] === State.idle) {
    ints[int + AgentInt.way] = Way.none;
    ints[int + AgentInt.home] = -1;
    ints[int + AgentInt.strikes] = ints[int + AgentInt.climbSteps] = 0;
    reals[slot * AGENT_REALS + AgentReal.shortfall] = reals[slot * AGENT_REALS + AgentReal.vain] = 0;
  }
  ints[int + AgentInt.leg] = goals.ints[goal * GOAL_INTS + GoalInt.leg];
  ints[int + AgentInt.state] = ints[int + AgentInt.flags] & AgentFlag.stranded ? State.unreachable : State.moving;
  ints[int + AgentInt.flags] &= ~(AgentFlag.reported | AgentFlag.settled | AgentFlag.settleReported);
  ints[int + AgentInt.stalls] = 0;
  counts.trips++;
}

function aim(roster: Roster, guides: LayerGuides, slot: number, goal: number, isSpent: boolean): void {
  const { goals } = roster;
  const { reals, ints } = roster.agents;
  const real = slot * AGENT_REALS;
  const int = slot * AGENT_INTS;
  const { tables, pilot } = guides.of(ints[int + AgentInt.layer]);
  takeAgent(roster, slot, here);
  takeGoal(roster, goal, target);
  const isBerthing = chooseBerth(roster, slot);
  const isCutOff = !isBerthing && !canReach(tables, here.triangle, target.triangle);
  const isStranded = isCutOff || isBeyondReach(roster, slot, goal);
  if (isBerthing) takeBerth(roster, slot, destination);
  else if (isCutOff) findShore(tables, here, target, destination);
  else destination.copy(target);

  loadCourse(roster, slot, course);
  pilot.aim(here, destination, isSpent, course);
  if (course.stalls > 0 && ints[int + AgentInt.stalls] === 0) roster.counts.stalledTrips++;
  storeCourse(roster, slot, course);

  // A target that has moved may have made room.
  const drift = (target.x - reals[real + AgentReal.aimedX]) ** 2 + (target.z - reals[real + AgentReal.aimedZ]) ** 2;
  if (drift > reals[real + AgentReal.radius] ** 2) {
    reals[real + AgentReal.depth] = reals[real + AgentReal.nextDepth] = 0;
    reals[real + AgentReal.shortfall] = reals[real + AgentReal.vain] = 0;
  }
  reals[real + AgentReal.aimedX] = target.x;
  reals[real + AgentReal.aimedY] = goals.reals[goal * GOAL_REALS + GoalReal.y];
  reals[real + AgentReal.aimedZ] = target.z;
  reals[real + AgentReal.aimAge] = 0;
  ints[int + AgentInt.flags] =
    (ints[int + AgentInt.flags] & KEPT_BY_AIM) |
    (isStranded ? AgentFlag.stranded : 0) |
    (isBerthing ? AgentFlag.berthing : 0) |
    (terrainOf(tables, here.triangle) >= 0 ? AgentFlag.onTerrain : 0);
  if (isStranded) ints[int + AgentInt.state] = State.unreachable;
  else if (ints[int + AgentInt.state] !== State.arrived || course.way !== Way.sight)
    ints[int + AgentInt.state] = State.moving;
}
