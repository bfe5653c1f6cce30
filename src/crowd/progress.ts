import type { Goal } from "./goal.js";
import { AGENT_INTS, AgentFlag, AgentInt, State } from "./state/records.js";

// How far an agent has got with its goal. Its record may still speak of an earlier leg.

export type AgentState = "idle" | "moving" | "arrived" | "unreachable";

const STATE_NAMES = Object.keys(State) as AgentState[];

/** @internal */
export function stateOf(goal: Goal, slot: number): AgentState {
  if (!goal.isActive) return goal.isDriving ? "moving" : "idle";
  if (!goal.roster.isOnFloor(slot)) return "unreachable";
  return STATE_NAMES[readCurrent(goal, slot, AgentInt.state, State.moving)];
}

/** @internal */
export function isSettled(goal: Goal, slot: number): boolean {
  return (readCurrent(goal, slot, AgentInt.flags, 0) & AgentFlag.settled) !== 0 && goal.isActive;
}

/** @internal */
export function targetIndexOf(goal: Goal, slot: number): number {
  return goal.targetIndexOf(readCurrent(goal, slot, AgentInt.choice, 0));
}

function readCurrent(goal: Goal, slot: number, field: number, otherwise: number): number {
  const { ints } = goal.roster.agents;
  return ints[slot * AGENT_INTS + AgentInt.leg] === goal.leg ? ints[slot * AGENT_INTS + field] : otherwise;
}
