import { NEW_WAY, NO_BEST, OLD_WAY, QUEUE_SHARE } from "../../../crowd/congestion/reconsiderWays.js";
import { AgentFlag, State } from "../../../crowd/state/records.js";

// Mirrors crowd/congestion/reconsiderWays.ts.

const IS_AT_TARGET = /* wgsl */ `
fn isAtTarget(slot: i32) -> bool {
  let toTarget = vec2f(agents[slot].aimedX - agents[slot].x, agents[slot].aimedZ - agents[slot].z);
  return agents[slot].state == ${State.arrived} || agents[slot].depth > ${QUEUE_SHARE} * length(toTarget);
}
`;

/** It needs `PILOT` and `RECORDS`. */
export const RENEW_PATIENCE = /* wgsl */ `${IS_AT_TARGET}
fn renewPatience(slot: i32) {
  if (distance(course.at, waypointOf(slot)) > ${NEW_WAY} * agents[slot].radius && !isAtTarget(slot)) { agents[slot].vain = 0; }
}
`;

export const RECONSIDER_WAYS = /* wgsl */ `${IS_AT_TARGET}
fn run(slot: i32) {
  agents[slot].best = ${NO_BEST};
  if (agents[slot].aimAge < ${OLD_WAY} || isAtTarget(slot)) { return; }
  agents[slot].aimAge = 0;
  agents[slot].flags |= ${AgentFlag.jostled};
}
`;
