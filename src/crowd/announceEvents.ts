import type { Agent } from "./agent.js";
import { Item, ITEM_WORDS } from "./state/newsList.js";
import { News } from "./state/records.js";
import type { Roster } from "./state/roster.js";

/** Hears the `News` of agents that have a slot but no `Agent`, as those of a swarm. */
export type SlotListener = (kind: number, slot: number, legOrLink: number, swaps: number) => void;

/**
 * Tells the game of changes of footing, the turns on links, and the arrivals and settlings that are due. A handler that
 * throws costs no other agent its event: the first error is thrown once all are told.
 */
export function announceEvents(
  roster: Roster,
  agentsBySlot: readonly (Agent | undefined)[],
  onSlotNews: SlotListener | null,
): void {
  let errors: unknown[] | undefined;
  const { hasFloorNews, linkLog, news } = roster;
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
  for (let at = 0; at < news.end; at += ITEM_WORDS) {
    const kind = news.words[at + Item.kind];
    const slot = news.words[at + Item.slot];
    const leg = news.words[at + Item.leg];
    if (roster.idOf(slot) !== news.words[at + Item.id]) continue;
    const agent = agentsBySlot[slot];
    try {
      if (agent === undefined) onSlotNews?.(kind, slot, leg, news.words[at + Item.swaps]);
      else if (agent.goal.leg !== leg) continue;
      else if (kind === News.arrival) agent.announceArrival();
      else if (kind === News.settling) agent.announceSettling();
    } catch (error) {
      (errors ??= []).push(error);
    }
  }
  news.end = 0;
  linkLog.forgetUpTo(shownSwaps);
  if (errors !== undefined) throw errors[0];
}
