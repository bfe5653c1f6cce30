import { AGENT_INTS, AGENT_REALS, AgentFlag, AgentInt, AgentReal, State } from "../state/records.js";
import type { Roster } from "../state/roster.js";

/** New tolls renew a way that is older than this many seconds. To renew every way each time would double an update. */
export const OLD_WAY = 2;
/** Above any KL, so that the next aim counts as progress. */
export const NO_BEST = 1e30;

/** After a change of tolls, KL that has risen is no stall. An old way is renewed as if jostled, so not all in one step. */
export function reconsiderWays({ agents: { reals, ints, end } }: Roster): void {
  for (let slot = 0; slot < end; slot++) {
    const real = slot * AGENT_REALS;
    const int = slot * AGENT_INTS;
    reals[real + AgentReal.best] = NO_BEST;
    if (ints[int + AgentInt.state] === State.arrived || reals[real + AgentReal.aimAge] < OLD_WAY) continue;
    reals[real + AgentReal.aimAge] = 0;
    ints[int + AgentInt.flags] |= AgentFlag.jostled;
  }
}
