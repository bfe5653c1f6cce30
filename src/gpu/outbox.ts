import { News } from "../crowd/state/records.js";
import { constants } from "./shaders/wgsl.js";

export const OUTBOX_HEADER_WORDS = 3;
export const OUTBOX_ENTRY_WORDS = 4;

/**
 * The bits of an entry beside those of `News`: an exit that follows the entry, whether the slot stands in the list, and
 * whether its agent is watched.
 */
export const Mail = { laterExit: 16, listed: 32, watched: 64 } as const;

/**
 * Each slot keeps its own news until that is collected, and stands in the list at most once. So the list needs no more
 * entries than there are slots. A later leg replaces an earlier one, whose events would be stale. An agent enters no link
 * while an entry waits here, so none is lost.
 */
export const OUTBOX = /* wgsl */ `
${constants({ Mail, News })}
struct OutboxEntry { bits: i32, leg: i32, arrivals: i32, listedSlot: i32 }
struct Outbox { listed: atomic<i32>, trips: atomic<i32>, stalledTrips: atomic<i32>, entries: array<OutboxEntry> }

fn hasNews(slot: i32, kind: i32) -> bool { return (outbox.entries[slot].bits & kind) != 0; }

fn noteNews(slot: i32, kind: i32) {
  if ((kind & select(frame.heardOfMembers, News_arrival | News_settling, hasNews(slot, Mail_watched))) == 0) { return; }
  let entry = &outbox.entries[slot];
  if (!hasNews(slot, Mail_listed)) { outbox.entries[atomicAdd(&outbox.listed, 1)].listedSlot = slot; }
  if ((*entry).leg != agents[slot].leg) { forgetLeg(slot); }
  (*entry).leg = agents[slot].leg;
  (*entry).arrivals += i32(kind == News_arrival);
  (*entry).bits |= Mail_listed | select(kind, Mail_laterExit, kind == News_exit && hasNews(slot, News_entry));
}

fn forgetLeg(slot: i32) {
  outbox.entries[slot].bits &= ~(News_arrival | News_settling);
  outbox.entries[slot].arrivals = 0;
}

/** Call before the game replaces a record. A teleport ends a crossing, and a new agent in the slot inherits nothing. */
fn forgetNews(slot: i32, newId: i32) {
  if (agents[slot].id != newId) { forgetLeg(slot); }
  outbox.entries[slot].bits &= ~(News_entry | News_exit | Mail_laterExit);
}

fn countTrip() { atomicAdd(&outbox.trips, 1); }
fn countStalledTrip() { atomicAdd(&outbox.stalledTrips, 1); }
`;
