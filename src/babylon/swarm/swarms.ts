import type { Scene } from "@babylonjs/core/scene.js";
import type { Crowd } from "../../crowd/crowd.js";
import type { Question } from "../../crowd/query/question.js";
import { quarryOf } from "../../crowd/state/quarry.js";
import { AGENT_INTS, AgentInt, GOAL_INTS, GoalInt, GoalKind } from "../../crowd/state/records.js";
import type { Targets } from "../targets.js";
import type { InstancesFactory } from "./swarmPose.js";

type NavSwarm = import("./navSwarm.js").NavSwarm;
type SwarmMember = import("./swarmMember.js").SwarmMember;
type Queries = import("./queries.js").Queries;

/** The swarms of one crowd, and what they share. */
export class Swarms {
  readonly all = new Set<NavSwarm>();
  readonly byNumber = new Map<number, NavSwarm>();
  /** For the slot of each member, its index. */
  readonly indices: number[] = [];
  private queries: Queries | null = null;
  private loading: Promise<Queries> | null = null;

  /** @param gpuInstances Null if the crowd starts on the CPU. */
  constructor(
    readonly scene: Scene,
    readonly core: Crowd,
    readonly targets: Targets,
    readonly gpuInstances: InstancesFactory | null,
  ) {
    core.onSlotNews = (kind, slot, legOrLink, swaps) =>
      this.swarmOf(slot)!.hear(kind, this.indices[slot], legOrLink, swaps);
  }

  beforeUpdate(): void {
    const { roster } = this.core;
    roster.heardOfMembers = 0;
    for (const swarm of this.all) roster.heardOfMembers |= swarm.wantedNews;
  }

  afterStep(elapsed: number): void {
    for (const { drawing, source } of this.all) {
      source.dropUnwanted();
      drawing.update(elapsed);
    }
    this.queries?.noteStep();
  }

  /** The member that an agent heads for or keeps away from, if any. */
  memberSoughtBy(agent: { readonly slot: number } | null): SwarmMember | null {
    return agent && this.followedBy(quarryOf(this.core.roster, agent.slot));
  }

  /** The member that a goal follows, if any. The goal may be -1. */
  followedBy(goal: number): SwarmMember | null {
    const { roster } = this.core;
    const { ints } = roster.goals;
    if (goal < 0 || ints[goal * GOAL_INTS + GoalInt.kind] !== GoalKind.agent) return null;
    const slot = ints[goal * GOAL_INTS + GoalInt.agent];
    return roster.idOf(slot) === ints[goal * GOAL_INTS + GoalInt.agentId] ? this.memberAt(slot) : null;
  }

  memberAt(slot: number): SwarmMember | null {
    return this.swarmOf(slot)?.member(this.indices[slot]) ?? null;
  }

  /** A game that asks nothing never loads the code that answers. The question must not change afterwards. */
  askAsync<Result>(question: Question, shape: (members: SwarmMember[]) => Result): Promise<Result> {
    return new Promise((resolve, reject) => {
      const asked = { question, reject, answer: (members: SwarmMember[]) => resolve(shape(members)) };
      if (this.queries !== null) return this.queries.add(asked);
      this.loading ??= import("./queries.js")
        .then(({ Queries }) => (this.queries = new Queries(this)))
        .finally(() => (this.loading = null));
      this.loading.then((queries) => queries.add(asked), reject);
    });
  }

  /** Call for a frame in which the crowd is not stepped. */
  showChanges(): void {
    for (const { drawing } of this.all) drawing.showChanges();
  }

  /** Babylon restores a buffer of thin instances empty, and a paused crowd would not fill it again. */
  afterRestore(): void {
    for (const { drawing } of this.all) drawing.update(0);
  }

  afterMoveToCpu(): void {
    for (const { drawing } of this.all) drawing.replaceInstances();
    this.queries?.dropFinder();
  }

  dispose(): void {
    for (const swarm of this.all) swarm.dispose();
    this.queries?.dispose();
  }

  private swarmOf(slot: number): NavSwarm | undefined {
    return this.byNumber.get(this.core.roster.agents.ints[slot * AGENT_INTS + AgentInt.swarm]);
  }
}
