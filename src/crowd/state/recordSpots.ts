import type { Course } from "../../steering/course.js";
import type { Spot } from "../../mesh/spot.js";
import { takeHeight } from "../../mesh/walk.js";
import { renewPatience } from "../congestion/reconsiderWays.js";
import { AGENT_INTS, AGENT_REALS, AgentInt, AgentReal, GOAL_INTS, GOAL_REALS, GoalInt, GoalReal } from "./records.js";
import type { Roster } from "./roster.js";

export function takeAgent({ agents }: Roster, slot: number, spot: Spot): void {
  spot.triangle = agents.ints[slot * AGENT_INTS + AgentInt.triangle];
  spot.x = agents.reals[slot * AGENT_REALS + AgentReal.x];
  spot.z = agents.reals[slot * AGENT_REALS + AgentReal.z];
}

/** As `takeAgent`, with the height. */
export function takeFeet(roster: Roster, slot: number, spot: Spot): void {
  takeAgent(roster, slot, spot);
  spot.y = roster.agents.reals[slot * AGENT_REALS + AgentReal.y];
}

/** The exit of the link that an agent is on, if the roster has only its checkpoint. It sets no triangle. */
export function takeCheckpointExit({ agents: { reals } }: Roster, slot: number, spot: Spot): void {
  spot.x = reals[slot * AGENT_REALS + AgentReal.bodyX];
  spot.y = reals[slot * AGENT_REALS + AgentReal.bodyY];
  spot.z = reals[slot * AGENT_REALS + AgentReal.bodyZ];
}

export function putAgent({ agents }: Roster, slot: number, spot: Spot): void {
  agents.ints[slot * AGENT_INTS + AgentInt.triangle] = spot.triangle;
  agents.reals[slot * AGENT_REALS + AgentReal.x] = spot.x;
  agents.reals[slot * AGENT_REALS + AgentReal.y] = spot.y;
  agents.reals[slot * AGENT_REALS + AgentReal.z] = spot.z;
}

export function takeGoal({ goals }: Roster, goal: number, spot: Spot): void {
  spot.triangle = goals.ints[goal * GOAL_INTS + GoalInt.triangle];
  spot.x = goals.reals[goal * GOAL_REALS + GoalReal.x];
  spot.y = goals.reals[goal * GOAL_REALS + GoalReal.y];
  spot.z = goals.reals[goal * GOAL_REALS + GoalReal.z];
}

export function putGoal({ goals }: Roster, goal: number, spot: Spot): void {
  goals.ints[goal * GOAL_INTS + GoalInt.triangle] = spot.triangle;
  goals.reals[goal * GOAL_REALS + GoalReal.x] = spot.x;
  goals.reals[goal * GOAL_REALS + GoalReal.y] = spot.y;
  goals.reals[goal * GOAL_REALS + GoalReal.z] = spot.z;
}

export function takeBerth({ agents, tables }: Roster, slot: number, spot: Spot): void {
  spot.triangle = agents.ints[slot * AGENT_INTS + AgentInt.berthTriangle];
  spot.x = agents.reals[slot * AGENT_REALS + AgentReal.berthX];
  spot.z = agents.reals[slot * AGENT_REALS + AgentReal.berthZ];
  takeHeight(tables.triangles, spot);
}

export function loadCourse({ agents: { reals, ints } }: Roster, slot: number, course: Course): void {
  const int = slot * AGENT_INTS;
  course.radius = reals[slot * AGENT_REALS + AgentReal.radius];
  course.best = reals[slot * AGENT_REALS + AgentReal.best];
  course.home = ints[int + AgentInt.home];
  course.sum = ints[int + AgentInt.sum];
  course.strikes = ints[int + AgentInt.strikes];
  course.guide = ints[int + AgentInt.guide];
  course.climbSteps = ints[int + AgentInt.climbSteps];
  course.stalls = ints[int + AgentInt.stalls];
}

export function storeCourse(roster: Roster, slot: number, course: Course): void {
  if (roster.tables.hasTolls) renewPatience(roster, slot, course);
  const { reals, ints } = roster.agents;
  const real = slot * AGENT_REALS;
  const int = slot * AGENT_INTS;
  const toX = course.x - reals[real + AgentReal.x];
  const toZ = course.z - reals[real + AgentReal.z];
  const distance = Math.max(Math.sqrt(toX * toX + toZ * toZ), 1e-30);
  reals[real + AgentReal.wayX] = course.x;
  reals[real + AgentReal.wayZ] = course.z;
  reals[real + AgentReal.headingX] = toX / distance;
  reals[real + AgentReal.headingZ] = toZ / distance;
  reals[real + AgentReal.runOut] = course.runOut;
  reals[real + AgentReal.best] = course.best;
  ints[int + AgentInt.way] = course.way;
  ints[int + AgentInt.link] = course.link;
  ints[int + AgentInt.home] = course.home;
  ints[int + AgentInt.sum] = course.sum;
  ints[int + AgentInt.strikes] = course.strikes;
  ints[int + AgentInt.guide] = course.guide;
  ints[int + AgentInt.climbSteps] = course.climbSteps;
  ints[int + AgentInt.stalls] = course.stalls;
}
