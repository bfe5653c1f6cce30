import { NEW_WAY, NO_BEST, OLD_WAY, QUEUE_SHARE } from "../../../crowd/congestion/reconsiderWays.js";
import { TOLLS } from "../steering/tolls.js";
import { RECORDS } from "../step/records.js";
import { WALK } from "../walk.js";

// Mirrors crowd/congestion/reconsiderWays.ts.

const IS_AT_TARGET = /* wgsl */ `
fn isAtTarget(slot: i32) -> bool {
  let toTarget = aimedOf(slot) - positionOf(slot);
  return agents[slot].state == State_arrived || agents[slot].depth > ${QUEUE_SHARE} * length(toTarget);
}
`;

/** It needs `PILOT` and `RECORDS`. */
export const RENEW_PATIENCE = /* wgsl */ `${IS_AT_TARGET}
fn renewPatience(slot: i32) {
  if (distance(course.at, waypointOf(slot)) > ${NEW_WAY} * agents[slot].radius && !isAtTarget(slot)) { agents[slot].vain = 0; }
}
`;

export const RECONSIDER_WAYS = /* wgsl */ `${WALK}${RECORDS}${TOLLS}${IS_AT_TARGET}
fn run(slot: i32) {
  agents[slot].best = ${NO_BEST};
  if (agents[slot].way == Way_none || agents[slot].way == Way_crossing) { return; }
  if (agents[slot].aimAge < ${OLD_WAY} || isAtTarget(slot) || !leadsIntoJam(agentSpot(slot), waypointOf(slot))) { return; }
  agents[slot].aimAge = 0;
  agents[slot].flags |= AgentFlag_jostled;
}
`;
