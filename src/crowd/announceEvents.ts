import type { Agent } from "./agent.js";
import { AGENT_INTS, AgentInt } from "./state/records.js";
import type { Roster } from "./state/roster.js";

/** Hears the arrivals of agents that have a slot but no `Agent`, as those of a swarm. */
export type SlotListener = (slot: number, leg: number) => void;

/**
 * Tells the game of changes of footing, the turns on links, and the arrivals and settlings that are due. A handler that
 * throws costs no other agent its event: the first error is thrown once all are told.
 */
export function announceEvents(
  roster: Roster,
  agentsBySlot: readonly (Agent | undefined)[],
  onSlotArrival: SlotListener | null,
): void {
  let errors: unknown[] | undefined;
  const { hasFloorNews, linkLog } = roster;
  const { shownSwaps } = linkLog;
  roster.hasFloorNews = false;
  for (let slot = 0; hasFloorNews && slot < agentsBySlot.length; slot++) {
    try {
      agentsBySlot[slot]?.announceFloor();
    } catch (error) {
      (errors ??= []).push(error);
    }
  }
  const mayHaveTurns = roster.tables.links.ints.length > 0 || !linkLog.isEmpty;
  for (let slot = 0; mayHaveTurns && slot < agentsBySlot.length; slot++) {
    const watch = agentsBySlot[slot]?.linkWatch;
    while (watch?.hasNews) {
      try {
        watch.announce();
      } catch (error) {
        (errors ??= []).push(error);
      }
    }
  }
  linkLog.forgetUpTo(shownSwaps);
  for (let i = 0; i < roster.arrivalCount; i++) {
    const slot = roster.arrivals[3 * i];
    const leg = roster.arrivals[3 * i + 2];
    if (roster.idOf(slot) !== roster.arrivals[3 * i + 1]) continue;
    const agent = agentsBySlot[slot];
    try {
      if (agent === undefined) onSlotArrival?.(slot, leg);
      else if (agent.goal.leg === leg) agent.announceArrival();
    } catch (error) {
      (errors ??= []).push(error);
    }
  }
  roster.arrivalCount = 0;
  for (let slot = 0; slot < agentsBySlot.length; slot++) {
    if (roster.agents.ints[slot * AGENT_INTS + AgentInt.settles] === 0) continue;
    try {
      agentsBySlot[slot]?.announceSettling();
    } catch (error) {
      (errors ??= []).push(error);
    }
  }
  if (errors !== undefined) throw errors[0];
}
