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

/** It needs `RECORDS` and `NEAREST_FLOOR`. */
export const RESTAND_AGENT = /* wgsl */ `${FOOTING}
fn restandAgent(slot: i32, via: i32) {
  let found = findFooting(layer.root, feetOf(slot));
  agents[slot].triangle = found.triangle;
  if (agents[slot].way == Way_crossing) { return; }
  let hasFloor = isUnderfoot(slot, feetOf(slot), found) || (via != layer.number && canStepOver(slot, via, found));
  if (hasFloor) { putAgent(slot, found); } else { halt(slot); }
  agents[slot].flags = (agents[slot].flags & ~AgentFlag_offFloor) | select(AgentFlag_offFloor, 0, hasFloor);
}

fn canStepOver(slot: i32, via: i32, found: Spot) -> bool {
  enterLayer(via);
  let start = findFooting(layer.root, feetOf(slot));
  let canStep = isUnderfoot(slot, feetOf(slot), start) && walkTo(start, found, ANY_DISTANCE) >= 0;
  enterLayer(agents[slot].layer);
  return canStep;
}

fn setDown(slot: i32, exit: Spot) {
  putAgent(slot, Spot(exit.at, exit.y, -1));
  halt(slot);
  agents[slot].linkTurns++;
  noteNews(slot, News_exit);
}

fn halt(slot: i32) { ${[...MOTION.reals, ...MOTION.ints].map((name) => `agents[slot].${name} = 0;`).join(" ")} }
`;

/** It reads where the goals were, so it runs before `RESTAND_GOALS`. */
export const RESTAND_AGENTS: StepPass = {
  name: "restandAgents",
  over: "agents",
  code: /* wgsl */ `${GOALS}${RESTAND_AGENT}${OUTDATE_WAY}
fn run(slot: i32) {
  if (agents[slot].id == 0) { return; }
  if (agents[slot].way == Way_crossing) { leaveGoneLink(slot); }
  let isElsewhere = agents[slot].triangle < 0 || agents[slot].way == Way_crossing || hasFlag(slot, AgentFlag_offFloor);
  if (isElsewhere || isInPlaces(positionOf(slot))) { restandAgent(slot, 0); }
  outdateWay(slot);
  keepArrival(slot);
}

/** A link that goes keeps its record for one more field, with the places of its ends. */
fn leaveGoneLink(slot: i32) {
  if (linkWord(agents[slot].lastLink, Link_source) < 0) { setDown(slot, linkEnd(agents[slot].lastLink, Link_exit)); }
}`,
};

export const RESTAND_GOALS: StepPass = {
  name: "restandGoals",
  over: "goals",
  code: `${GOALS}
fn run(slot: i32) { restandGoal(slot); }`,
};
