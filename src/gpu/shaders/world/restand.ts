import { MOTION } from "../../../crowd/state/halt.js";
import { NEAREST_FLOOR } from "../nearestFloor.js";
import { RECORDS } from "../step/records.js";
import type { StepPass } from "../steps.js";
import { WALK } from "../walk.js";
import { CHANGED_PLACES } from "./changedPlaces.js";
import { FOOTING } from "./footing.js";
import { OUTDATE_WAY } from "./outdateWay.js";
import { RESTAND_GOAL } from "./restandGoals.js";

// These passes mirror crowd/world/restand.ts.

const GOALS = `${WALK}${RECORDS}${NEAREST_FLOOR}${CHANGED_PLACES}${RESTAND_GOAL}`;

/** It reads where the goals were, so it runs before `RESTAND_GOALS`. */
export const RESTAND_AGENTS: StepPass = {
  name: "restandAgents",
  over: "agents",
  code: /* wgsl */ `${GOALS}${FOOTING}${OUTDATE_WAY}
fn run(slot: i32) {
  if (agents[slot].id == 0) { return; }
  if (agents[slot].way == Way_crossing) { leaveGoneLink(slot); }
  let isElsewhere = agents[slot].triangle < 0 || agents[slot].way == Way_crossing || hasFlag(slot, AgentFlag_offFloor);
  if (isElsewhere || isInPlaces(positionOf(slot))) { restandAgent(slot); }
  outdateWay(slot);
  keepArrival(slot);
}

fn restandAgent(slot: i32) {
  let found = findFooting(ALL_ISLANDS, feetOf(slot));
  agents[slot].triangle = found.triangle;
  if (agents[slot].way == Way_crossing) { return; }
  let hasFloor = isUnderfoot(slot, feetOf(slot), found);
  if (hasFloor) { putAgent(slot, found); } else { halt(slot); }
  agents[slot].flags = (agents[slot].flags & ~AgentFlag_offFloor) | select(AgentFlag_offFloor, 0, hasFloor);
}

/** A link that goes keeps its record for one more field, with the places of its ends. */
fn leaveGoneLink(slot: i32) {
  if (linkWord(agents[slot].lastLink, Link_source) >= 0) { return; }
  let exit = linkEnd(agents[slot].lastLink, Link_exit);
  putAgent(slot, Spot(exit.at, exit.y, -1));
  halt(slot);
  agents[slot].linkTurns++;
}

fn halt(slot: i32) { ${[...MOTION.reals, ...MOTION.ints].map((name) => `agents[slot].${name} = 0;`).join(" ")} }`,
};

export const RESTAND_GOALS: StepPass = {
  name: "restandGoals",
  over: "goals",
  code: `${GOALS}
fn run(slot: i32) { restandGoal(slot); }`,
};
