import { Way } from "../../steering/course.js";
import { AGENT_INTS, AgentFlag, AgentInt } from "../state/records.js";
import type { Roster } from "../state/roster.js";
import { type Tick, TURN_BITS, TURNS } from "./tick.js";

/** Steps longer than this many seconds take two turns each, so that nobody waits much over a tenth of a second. */
export const LONG_STEP = 0.037;

/** Drops the outdated ways of those whose turn it is, who then aim in this step. `TURNS` steps come to everybody. */
export function renewWays({ agents: { ints, end } }: Roster, { dt, turn }: Tick): void {
  const mask = (dt > LONG_STEP ? TURNS / 2 : TURNS) - 1;
  for (let slot = 0; slot < end; slot++) {
    const int = slot * AGENT_INTS;
    if (((slot >> TURN_BITS) ^ turn) & mask || (ints[int + AgentInt.flags] & AgentFlag.outdated) === 0) continue;
    ints[int + AgentInt.flags] &= ~AgentFlag.outdated;
    ints[int + AgentInt.way] = Way.none;
  }
}
