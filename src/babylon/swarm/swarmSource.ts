import { GOAL_INTS, GoalInt, GoalKind } from "../../crowd/state/records.js";
import type { Roster } from "../../crowd/state/roster.js";
import { TargetSource, type Watcher } from "../../crowd/targetSources.js";
import type { SwarmMembers } from "./swarmMembers.js";

interface Pack {
  readonly number: number;
  readonly layer: number;
  /** The goal that follows the member at each index. */
  readonly goals: number[];
  isWanted: boolean;
}

/** A swarm as the target of an order. It keeps a pack on each layer from which it is sought, for as long as it is. */
export class SwarmSource extends TargetSource {
  private readonly packs: Pack[] = [];

  constructor(
    readonly roster: Roster,
    private readonly members: SwarmMembers,
  ) {
    super();
  }

  override poll(goal: Watcher): void {
    if (this.members.count === 0) return goal.pause();
    let place = 0;
    while (place < this.packs.length && this.packs[place].layer !== goal.layer) place++;
    const pack = this.packs[place] ?? this.addPack(goal.layer);
    pack.isWanted = true;
    goal.followPack(pack.number);
  }

  enlist(index: number): void {
    for (const pack of this.packs) this.addGoal(pack, index);
  }

  discharge(index: number): void {
    for (const pack of this.packs) this.removeGoal(pack, index);
  }

  /** Call after each update, in which every goal that wants a pack has polled. */
  dropUnwanted(): void {
    const { packs, members } = this;
    for (let place = packs.length - 1; place >= 0; place--) {
      const pack = packs[place];
      if (!pack.isWanted) {
        for (let index = members.end - 1; index >= 0; index--) if (members.has(index)) this.removeGoal(pack, index);
        packs.splice(place, 1);
      }
      pack.isWanted = false;
    }
  }

  private addPack(layer: number): Pack {
    const pack: Pack = { number: this.roster.nextSerial(), layer, goals: [], isWanted: true };
    for (let index = 0; index < this.members.end; index++) if (this.members.has(index)) this.addGoal(pack, index);
    this.packs.push(pack);
    return pack;
  }

  private addGoal({ number, layer, goals }: Pack, index: number): void {
    const { roster } = this;
    const slot = this.members.slots[index];
    const int = (goals[index] = roster.addGoal(layer)) * GOAL_INTS;
    const { ints } = roster.goals;
    ints[int + GoalInt.kind] = GoalKind.agent;
    ints[int + GoalInt.agent] = slot;
    ints[int + GoalInt.agentId] = roster.idOf(slot);
    ints[int + GoalInt.pack] = number;
    roster.packs.size++;
    roster.packs.newcomers++;
  }

  private removeGoal({ goals }: Pack, index: number): void {
    this.roster.goals.release(goals[index]);
    this.roster.packs.size--;
  }
}
