import { AGENT_INTS, AGENT_REALS, AgentFlag, AgentInt, AgentReal } from "../crowd/state/records.js";
import type { SlotTable } from "../crowd/state/slotTable.js";
import { Way } from "../steering/course.js";
import type { Words } from "../mesh/words.js";
import { RECORDS } from "./shaders/step/records.js";
import { WALK } from "./shaders/walk.js";

// A checkpoint is what the game can read of a swarm's member, and enough for the CPU to carry on should the device be lost.

/**
 * `aimed` is where its way ends now. A member has no body, so `body` is free to hold the exit of the link that it is on,
 * or else the place of its goal.
 */
const REALS = [
  "x",
  "y",
  "z",
  "velocityX",
  "velocityZ",
  "aimedX",
  "aimedY",
  "aimedZ",
  "bodyX",
  "bodyY",
  "bodyZ",
] as const;
const REAL_PLACES = REALS.map((name) => AgentReal[name]);
/** Small fields share a word. These are the lowest bits of each: `flags` and `quarry` begin at 0. */
const Bit = { state: 13, isCrossing: 15, layer: 16, choice: 22 } as const;
const KEPT_FLAGS = AgentFlag.reported | AgentFlag.settled | AgentFlag.settleReported | AgentFlag.offFloor;

export const CHECKPOINT_WORDS = REALS.length + 4;
/** Each report has the checkpoints of the next so many slots, whatever the crowd's size. */
export const CHECKPOINT_SLICE = 1024;

export const CHECKPOINTS = /* wgsl */ `${WALK}${RECORDS}
struct Checkpoint { ${REALS.map((name) => `${name}: f32`).join(", ")}, leg: i32, prey: i32, status: i32, chase: i32 }

/** News that still waits in the outbox would be lost with it, and so does not count as reported. */
fn heardFlags(slot: i32) -> i32 {
  let unheard = select(0, AgentFlag_reported, hasNews(slot, News_arrival)) | select(0, AgentFlag_settleReported, hasNews(slot, News_settling));
  return agents[slot].flags & ~unheard;
}

fn checkpointOf(slot: i32) -> Checkpoint {
  let isCrossing = agents[slot].way == Way_crossing;
  var mark = goalSpot(agents[slot].quarry);
  var end = mark;
  if (hasFlag(slot, AgentFlag_berthing)) { end = berthOf(slot); }
  if (isCrossing) {
    enterLayer(agents[slot].layer);
    mark = linkEnd(agents[slot].lastLink, Link_exit);
  }
  let status = (heardFlags(slot) & ${KEPT_FLAGS}) | (agents[slot].state << ${Bit.state}) | (i32(isCrossing) << ${Bit.isCrossing}) | (agents[slot].layer << ${Bit.layer});
  return Checkpoint(agents[slot].x, agents[slot].y, agents[slot].z, agents[slot].velocityX, agents[slot].velocityZ, end.at.x, end.y, end.at.y,
    mark.at.x, mark.y, mark.at.y, agents[slot].leg, agents[slot].prey, status, agents[slot].quarry | (agents[slot].choice << ${Bit.choice}));
}
`;

/** Copies the checkpoint that starts at word `at` into a record. */
export function keepCheckpoint(content: Words, at: number, { reals, ints }: SlotTable, slot: number): void {
  const real = slot * AGENT_REALS;
  const int = slot * AGENT_INTS;
  for (let i = 0; i < REALS.length; i++) reals[real + REAL_PLACES[i]] = content.floats[at++];
  // Its last arrival and settling count as having been at the goal's present place.
  reals[real + AgentReal.metX] = reals[real + AgentReal.settledX] = reals[real + AgentReal.bodyX];
  reals[real + AgentReal.metZ] = reals[real + AgentReal.settledZ] = reals[real + AgentReal.bodyZ];
  ints[int + AgentInt.leg] = content.ints[at++];
  ints[int + AgentInt.prey] = content.ints[at++];
  const status = content.ints[at++];
  ints[int + AgentInt.flags] = status & KEPT_FLAGS;
  ints[int + AgentInt.state] = (status >> Bit.state) & 3;
  ints[int + AgentInt.way] = (status >> Bit.isCrossing) & 1 ? Way.crossing : Way.none;
  ints[int + AgentInt.layer] = status >> Bit.layer;
  ints[int + AgentInt.quarry] = content.ints[at] & ((1 << Bit.choice) - 1);
  ints[int + AgentInt.choice] = content.ints[at] >>> Bit.choice;
}
