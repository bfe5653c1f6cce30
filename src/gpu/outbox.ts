export const OUTBOX_HEADER_WORDS = 3;
export const OUTBOX_ENTRY_WORDS = 5;

/**
 * Each slot keeps its own arrivals until they are collected, and stands in the list at most once. So the list needs
 * no more entries than there are slots. A later leg replaces an earlier one, whose event would be stale.
 */
export const OUTBOX = /* wgsl */ `
struct OutboxEntry { id: i32, leg: i32, times: i32, isWatched: i32, listedSlot: i32 }
struct Outbox { listed: atomic<i32>, trips: atomic<i32>, stalledTrips: atomic<i32>, entries: array<OutboxEntry> }

fn noteArrival(slot: i32, id: i32, leg: i32) {
  let entry = &outbox.entries[slot];
  if ((*entry).isWatched == 0 && frame.heardOfMembers == 0) { return; }
  let times = (*entry).times;
  if (times == 0) { outbox.entries[atomicAdd(&outbox.listed, 1)].listedSlot = slot; }
  (*entry).times = select(1, times + 1, (*entry).id == id && (*entry).leg == leg);
  (*entry).id = id;
  (*entry).leg = leg;
}

fn countTrip() { atomicAdd(&outbox.trips, 1); }
fn countStalledTrip() { atomicAdd(&outbox.stalledTrips, 1); }
`;
