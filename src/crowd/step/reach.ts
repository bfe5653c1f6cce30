import {
  AGENT_INTS,
  AGENT_REALS,
  AgentInt,
  AgentReal,
  GOAL_INTS,
  GOAL_REALS,
  GoalInt,
  GoalReal,
  Standing,
} from "../state/records.js";
import type { Roster } from "../state/roster.js";
import { TOUCH_REACH } from "./chooseVelocities.js";

/** Whether a followed agent stands too far from the goal's floor for this pursuer to arrive. */
export function isBeyondReach({ agents, goals }: Roster, slot: number, goal: number): boolean {
  const standing = goals.ints[goal * GOAL_INTS + GoalInt.standing];
  if (standing !== Standing.aside) return standing === Standing.off;
  const real = goal * GOAL_REALS;
  const body = goals.reals[real + GoalReal.radius];
  const touch = body > 0 ? TOUCH_REACH * (body + agents.reals[slot * AGENT_REALS + AgentReal.radius]) : 0;
  const reach = Math.max(
    agents.reals[slot * AGENT_REALS + AgentReal.reachRadius],
    touch,
    goals.reals[agents.ints[slot * AGENT_INTS + AgentInt.goal] * GOAL_REALS + GoalReal.standOff],
  );
  return goals.reals[real + GoalReal.asideX] ** 2 + goals.reals[real + GoalReal.asideZ] ** 2 > reach * reach;
}
