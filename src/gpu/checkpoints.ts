import { AGENT_INTS, AGENT_REALS, AgentFlag, AgentInt, AgentReal } from "../crowd/state/records.js";
import type { SlotTable } from "../crowd/state/slotTable.js";
import { Way } from "../steering/course.js";
import type { Words } from "../mesh/words.js";
import { TERRAIN } from "./shaders/steering/terrain.js";
import { WALK } from "./shaders/walk.js";

// A checkpoint is the least of a record from which the CPU can carry on with a swarm's member, should the device be lost.

const REALS = ["x", "y", "z", "metX", "metZ"] as const;
const INTS = ["leg", "state", "flags", "quarry", "choice"] as const;
const REAL_PLACES = REALS.map((name) => AgentReal[name]);
const INT_PLACES = INTS.map((name) => AgentInt[name]);

export const CHECKPOINT_WORDS = REALS.length + INTS.length;
/** Each report has the checkpoints of the next so many slots, whatever the crowd's size. */
export const CHECKPOINT_SLICE = 1024;

export const CHECKPOINTS = /* wgsl */ `${WALK}${TERRAIN}
struct Checkpoint { ${[...REALS.map((name) => `${name}: f32`), ...INTS.map((name) => `${name}: i32`)].join(", ")} }

/** An arrival that still waits in the outbox would be lost with it, and so does not count as reported. */
fn heardFlags(slot: i32) -> i32 {
  return agents[slot].flags & ~select(0, ${AgentFlag.reported}, outbox.entries[slot].times > 0);
}

fn checkpointOf(slot: i32) -> Checkpoint {
  var kept = Checkpoint(${[...REALS, ...INTS].map((name) => `agents[slot].${name}`).join(", ")});
  kept.flags = heardFlags(slot) & ${AgentFlag.reported};
  if (agents[slot].way == ${Way.crossing}) {
    enterLayer(agents[slot].layer);
    let exit = linkEnd(agents[slot].lastLink, Link_exit);
    kept.x = exit.at.x;
    kept.y = exit.y;
    kept.z = exit.at.y;
  }
  return kept;
}
`;

/** Copies the checkpoint that starts at word `at` into a record. */
export function keepCheckpoint({ floats, ints }: Words, at: number, agents: SlotTable, slot: number): void {
  for (let i = 0; i < REALS.length; i++) agents.reals[slot * AGENT_REALS + REAL_PLACES[i]] = floats[at + i];
  for (let i = 0; i < INTS.length; i++) agents.ints[slot * AGENT_INTS + INT_PLACES[i]] = ints[at + REALS.length + i];
}
