import { AGENT_INTS, AgentInt, GOAL_INTS, GoalInt, OrderKind } from "./records.js";
import type { Roster } from "./roster.js";

/** Whether an agent's quarry was of a swarm's pack, and has left it. Another goal may have its slot by now. */
export function isPreyGone({ agents: { ints }, goals }: Roster, slot: number): boolean {
  const int = slot * AGENT_INTS;
  const goal = ints[int + AgentInt.quarry] * GOAL_INTS;
  const prey = ints[int + AgentInt.prey];
  const isOfPack =
    goals.ints[goal + GoalInt.pack] > 0 && goals.ints[goal + GoalInt.layer] === ints[int + AgentInt.layer];
  return prey !== 0 && !(isOfPack && goals.ints[goal + GoalInt.agentId] === prey);
}

/** The goal that an agent heads for, between steps, or -1. */
export function quarryOf(roster: Roster, slot: number): number {
  const { ints } = roster.agents;
  const goals = roster.goals.ints;
  const given = ints[slot * AGENT_INTS + AgentInt.goal];
  if (goals[given * GOAL_INTS + GoalInt.order] === OrderKind.none) return given;
  const isCurrent = ints[slot * AGENT_INTS + AgentInt.leg] === goals[given * GOAL_INTS + GoalInt.leg];
  if (!isCurrent) return goals[given * GOAL_INTS + GoalInt.next];
  return isPreyGone(roster, slot) ? -1 : ints[slot * AGENT_INTS + AgentInt.quarry];
}
