import { Link, LINK_WORDS } from "../../kernel/terrainTables.js";
import { Spot } from "../../mesh/spot.js";
import { Way } from "../../steering/course.js";
import { takeLinkEnd } from "../../steering/terrain.js";
import { AGENT_INTS, AGENT_REALS, AgentFlag, AgentInt, AgentReal, GOAL_INTS, GoalInt } from "../state/records.js";
import type { Roster } from "../state/roster.js";
import { restandAgent, setDown } from "./restand.js";

/** The flags that tell of a way over the old layer. */
export const OF_OLD_LAYER = AgentFlag.stranded | AgentFlag.berthing | AgentFlag.outdated | AgentFlag.patient;

const exit = new Spot();

/** Stands each agent that has been given another profile on that profile's floor. It keeps its leg. */
export function changeLayers(roster: Roster): void {
  const { ints, end } = roster.agents;
  for (let slot = 0; slot < end; slot++) {
    if (ints[slot * AGENT_INTS + AgentInt.layer] !== ints[slot * AGENT_INTS + AgentInt.profile])
      changeLayer(roster, slot);
  }
}

function changeLayer(roster: Roster, slot: number): void {
  const { reals, ints } = roster.agents;
  const int = slot * AGENT_INTS;
  const old = roster.tablesOf(slot);
  ints[int + AgentInt.layer] = ints[int + AgentInt.profile];
  const link = ints[int + AgentInt.lastLink];
  if (ints[int + AgentInt.way] !== Way.crossing) {
    ints[int + AgentInt.way] = Way.none;
  } else if (roster.tablesOf(slot).links.ints[link * LINK_WORDS + Link.source] < 0) {
    takeLinkEnd(old, link, Link.exit, exit);
    setDown(roster, slot, exit);
  }
  restandAgent(roster, slot, old);
  ints[int + AgentInt.home] = ints[int + AgentInt.guide] = -1;
  ints[int + AgentInt.strikes] = ints[int + AgentInt.climbSteps] = 0;
  ints[int + AgentInt.flags] &= ~OF_OLD_LAYER;
  reals[slot * AGENT_REALS + AgentReal.searchLeft] = 0;

  // A swarm's member has a new goal too, with a chain of its own for an order.
  const goals = roster.goals.ints;
  const order = ints[int + AgentInt.goal] * GOAL_INTS;
  const first = goals[order + GoalInt.next];
  const isCurrent = ints[int + AgentInt.leg] === goals[order + GoalInt.leg];
  if (first >= 0) ints[int + AgentInt.quarry] = first + (isCurrent ? ints[int + AgentInt.choice] : 0);
}
