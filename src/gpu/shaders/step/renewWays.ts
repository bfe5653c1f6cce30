import { AgentFlag } from "../../../crowd/state/records.js";
import { LONG_STEP } from "../../../crowd/step/renewWays.js";
import { TURN_BITS, TURNS } from "../../../crowd/step/tick.js";
import { Way } from "../../../steering/course.js";
import { constants } from "../wgsl.js";

/** Mirrors crowd/step/renewWays.ts. */
export const RENEW_WAYS = /* wgsl */ `
${constants({ AgentFlag, LONG_STEP, TURN_BITS, TURNS, Way })}

fn run(slot: i32) {
  let mask = select(TURNS, TURNS / 2, frame.dt > LONG_STEP) - 1;
  if ((((slot >> TURN_BITS) ^ frame.turn) & mask) != 0 || (agents[slot].flags & AgentFlag_outdated) == 0) { return; }
  agents[slot].flags &= ~AgentFlag_outdated;
  agents[slot].way = Way_none;
}
`;
