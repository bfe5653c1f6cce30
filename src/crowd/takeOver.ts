import { Spot } from "../mesh/spot.js";
import { Way } from "../steering/course.js";
import { AGENT_INTS, AGENT_REALS, AgentFlag, AgentInt, AgentReal, State } from "./state/records.js";
import { takeCheckpointExit } from "./state/recordSpots.js";
import { MOST_AGENTS, type Roster } from "./state/roster.js";
import { CpuBackend } from "./step/cpuBackend.js";
import { setDown } from "./world/restand.js";

/** A CPU back end that carries on from what another has last reported. Goals are located afresh by its first step. */
export function takeOverOnCpu(roster: Roster): CpuBackend {
  const { agents, layers } = roster;
  const { reals, ints } = agents;
  const exit = new Spot();
  const backend = new CpuBackend(roster);
  for (let slot = 0; slot < agents.end; slot++) {
    if (roster.watched.has(slot) || ints[slot * AGENT_INTS + AgentInt.way] !== Way.crossing) continue;
    takeCheckpointExit(roster, slot, exit);
    setDown(roster, slot, exit);
  }
  // Any record may have been reported on an earlier floor, or for an earlier profile.
  backend.swapTables({ layers, written: null, rects: [] });
  for (let slot = 0; slot < agents.end; slot++) {
    const int = slot * AGENT_INTS;
    ints[int + AgentInt.neighbourCount] = reals[slot * AGENT_REALS + AgentReal.searchLeft] = 0;
    const isUnheard = (ints[int + AgentInt.flags] & AgentFlag.reported) === 0;
    if (isUnheard && ints[int + AgentInt.state] === State.arrived) ints[int + AgentInt.state] = State.moving;
  }
  roster.hasProfileNews = true;
  roster.mostAgents = MOST_AGENTS;
  return backend;
}
