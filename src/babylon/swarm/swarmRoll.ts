import type { Crowd } from "../../crowd/crowd.js";
import type { AllParameters } from "../../crowd/parameters.js";
import { AGENT_REALS, AgentInt, AgentReal } from "../../crowd/state/records.js";
import { describe } from "../../mesh/checks.js";
import type { Point } from "../../mesh/geometry.js";
import { NavError } from "../../mesh/navError.js";
import { SwarmGoals } from "./swarmGoals.js";
import type { SwarmMember } from "./swarmMember.js";
import { SwarmMembers } from "./swarmMembers.js";
import { SwarmSource } from "./swarmSource.js";

/** Who is in a swarm. It keeps the agents, their goals, their handles and the packs that seek them in step. */
export class SwarmRoll {
  /** What its members' records name the swarm by. */
  readonly number: number;
  readonly members: SwarmMembers;
  readonly goals: SwarmGoals;
  readonly source: SwarmSource;
  /** By index, for the members that the game has asked for. */
  readonly handles = new Map<number, SwarmMember>();
  isPaused = false;
  private hasOwnPauses = false;

  /** @param indices For the slot of each member of the crowd's swarms, its index. */
  constructor(
    private readonly core: Crowd,
    private readonly indices: number[],
    capacity: number,
    layer: number,
  ) {
    this.number = core.roster.nextSerial();
    this.members = new SwarmMembers(capacity);
    this.goals = new SwarmGoals(core, layer);
    this.source = new SwarmSource(core.roster, this.members);
  }

  slotOf(index: number, name = "The index"): number {
    if (this.members.has(index)) return this.members.slots[index];
    throw new NavError(
      `${name} must be that of a member of the swarm, but it is ${describe(index)}. Ask swarm.has(index) first.`,
    );
  }

  /** Returns the new member's index. */
  enlist(point: Point, parameters: AllParameters, layer: number): number {
    const { roster } = this.core;
    const slot = roster.addAgent(point, parameters, this.goals.shared.goalOn(layer).slot);
    roster.setMode(slot, "paused", this.isPaused);
    roster.setInt(slot, AgentInt.swarm, this.number);
    roster.agents.reals[slot * AGENT_REALS + AgentReal.scale] = 1;
    const index = (this.indices[slot] = this.members.add(slot));
    this.source.enlist(index);
    return index;
  }

  discharge(index: number): void {
    const slot = this.slotOf(index);
    this.handles.get(index)?.retire();
    this.handles.delete(index);
    this.source.discharge(index);
    this.goals.forget(slot);
    this.core.roster.removeAgent(slot);
    this.members.remove(index);
  }

  pauseOne(index: number, isPaused: boolean): void {
    this.core.roster.setMode(this.members.slots[index], "paused", isPaused);
    this.hasOwnPauses = true;
  }

  pauseAll(isPaused: boolean): void {
    if (isPaused === this.isPaused && !this.hasOwnPauses) return;
    this.hasOwnPauses = false;
    this.isPaused = isPaused;
    const { slots, end } = this.members;
    for (let i = 0; i < end; i++) if (slots[i] >= 0) this.core.roster.setMode(slots[i], "paused", isPaused);
  }

  dispose(): void {
    // Backwards, so that the next agents take the lowest slots first.
    for (let i = this.members.end - 1; i >= 0; i--) if (this.members.has(i)) this.discharge(i);
    this.goals.dispose();
  }
}
