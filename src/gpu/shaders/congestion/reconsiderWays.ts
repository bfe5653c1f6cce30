import { NO_BEST, OLD_WAY } from "../../../crowd/congestion/reconsiderWays.js";
import { AgentFlag, State } from "../../../crowd/state/records.js";

/** Mirrors crowd/congestion/reconsiderWays.ts. */
export const RECONSIDER_WAYS = /* wgsl */ `
fn run(slot: i32) {
  agents[slot].best = ${NO_BEST};
  if (agents[slot].state == ${State.arrived} || agents[slot].aimAge < ${OLD_WAY}) { return; }
  agents[slot].aimAge = 0;
  agents[slot].flags |= ${AgentFlag.jostled};
}
`;
