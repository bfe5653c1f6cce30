import { CpuBackend } from "./step/cpuBackend.js";
import { AGENT_INTS, AGENT_REALS, AgentFlag, AgentInt, AgentReal, State } from "./state/records.js";
import { MOST_AGENTS, type Roster } from "./state/roster.js";
import { restandAgent } from "./world/restand.js";

/** A CPU back end that carries on from what another has last reported. Goals are located afresh by its first step. */
export function takeOverOnCpu(roster: Roster): CpuBackend {
  const { agents, tables } = roster;
  const { reals, ints } = agents;
  const sameFloor = { to: tables };
  for (let slot = 0; slot < agents.end; slot++) {
    const int = slot * AGENT_INTS;
    if (ints[int + AgentInt.id] === 0) continue;
    // A swarm's member may have been reported on an earlier floor.
    restandAgent(roster, slot, sameFloor);
    ints[int + AgentInt.neighbourCount] = reals[slot * AGENT_REALS + AgentReal.searchLeft] = 0;
    const isUnheard = (ints[int + AgentInt.flags] & AgentFlag.reported) === 0;
    if (isUnheard && ints[int + AgentInt.state] === State.arrived) ints[int + AgentInt.state] = State.moving;
  }
  roster.mostAgents = MOST_AGENTS;
  return new CpuBackend(roster);
}
