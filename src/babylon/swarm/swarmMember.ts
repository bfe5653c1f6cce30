import { type AgentParameters, isIntParameter } from "../../crowd/parameters.js";
import { AGENT_INTS, AGENT_REALS, AgentInt, AgentReal } from "../../crowd/state/records.js";
import type { Roster } from "../../crowd/state/roster.js";
import { NavError } from "../../mesh/navError.js";
import { DrawnMember } from "./drawnMember.js";
import type { SwarmMesh } from "./swarmMesh.js";

type NavSwarm = import("./navSwarm.js").NavSwarm;

/** One member of a swarm. It never names a later member that has the same index. */
export class SwarmMember extends DrawnMember {
  private readonly id: number;

  /** @internal */
  constructor(
    readonly swarm: NavSwarm,
    readonly index: number,
    private readonly roster: Roster,
    private readonly slot: number,
  ) {
    super();
    this.id = roster.idOf(slot);
  }

  get isRemoved(): boolean {
    return this.roster.idOf(this.slot) !== this.id;
  }

  remove(): void {
    if (!this.isRemoved) this.swarm.remove(this.index);
  }

  /** @internal */
  protected override get drawing(): SwarmMesh {
    if (this.isRemoved) throw new NavError("This member has been removed from its swarm.");
    return this.swarm.drawing;
  }

  /** @internal */
  protected override noteScale(): void {}

  /** @internal */
  protected override readParameter(name: keyof AgentParameters): number {
    const { ints, reals } = this.roster.agents;
    if (isIntParameter(name)) return ints[this.slot * AGENT_INTS + AgentInt[name]];
    return reals[this.slot * AGENT_REALS + AgentReal[name]];
  }

  /** @internal */
  protected override writeParameter(name: keyof AgentParameters, value: number | boolean): void {
    this.roster.setParameter(this.slot, name, value);
  }
}
