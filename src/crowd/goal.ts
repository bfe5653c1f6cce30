import { checkPoint, isCoordinate } from "../mesh/checks.js";
import type { Point } from "../mesh/geometry.js";
import { isSwarm, type Order } from "./order.js";
import { Orders } from "./step/orderRules.js";
import { GOAL_INTS, GOAL_REALS, GoalInt, GoalKind, GoalReal, OrderKind } from "./state/records.js";
import type { Roster } from "./state/roster.js";
import { Edit } from "./state/slotTable.js";
import { OrderSource, TargetSource } from "./targetSources.js";

/** The goals whose targets are read before each update. */
export class LiveGoals {
  private readonly goals: Goal[] = [];

  add(goal: Goal): void {
    if (goal.liveIndex < 0) goal.liveIndex = this.goals.push(goal) - 1;
  }

  remove(goal: Goal): void {
    if (goal.liveIndex < 0) return;
    const last = this.goals.pop()!;
    if (last !== goal) this.goals[(last.liveIndex = goal.liveIndex)] = last;
    goal.liveIndex = -1;
  }

  poll(): void {
    // Backwards, because a goal whose target is gone takes itself off the list.
    for (let i = this.goals.length - 1; i >= 0; i--) this.goals[i].poll();
  }
}

/** The game's side of a goal record: what it points at, and when a new leg begins. */
export class Goal {
  readonly slot: number;
  liveIndex = -1;
  private point: Point | null = null;
  private source: TargetSource | null = null;
  /** The goals of an order's targets, in a row of slots. */
  private chain: Goal[] = [];
  /** Whether they are so many that they make a pack of their own. */
  private isPacked = false;

  constructor(
    readonly roster: Roster,
    private readonly liveGoals: LiveGoals,
    layer: number,
  ) {
    this.slot = roster.addGoal(layer);
  }

  get layer(): number {
    return this.roster.goals.ints[this.slot * GOAL_INTS + GoalInt.layer];
  }

  /** The next step finds its place there afresh. */
  set layer(layer: number) {
    if (layer === this.layer) return;
    this.write(GoalInt.layer, layer);
    this.write(GoalInt.triangle, -1);
    this.roster.goals.markEdited(this.slot, Edit.whole);
    for (const goal of this.chain) goal.layer = layer;
  }

  get leg(): number {
    return this.roster.goals.ints[this.slot * GOAL_INTS + GoalInt.leg];
  }

  /** The index among an order's targets of a place in the chain, which begins at the order's start. */
  targetIndexOf(place: number): number {
    return this.source instanceof OrderSource ? (this.source.order.start + place) % this.source.targets.length : 0;
  }

  private get hasOrder(): boolean {
    return this.chain.length > 0;
  }

  /** Follows a point or a source live. With null, the goal keeps what `moveTo` or `followAgent` last gave it. */
  watch(target: Point | TargetSource | null): void {
    if (target !== this.source && (target instanceof OrderSource || this.hasOrder)) {
      this.obey(target instanceof OrderSource ? target : null);
    }
    this.source = target instanceof TargetSource ? target : null;
    this.point = target instanceof TargetSource ? null : target;
    if (target === null) this.liveGoals.remove(this);
    else this.liveGoals.add(this);
    this.poll();
  }

  poll(): void {
    if (this.point !== null) this.moveTo(this.point);
    else this.source?.poll(this);
  }

  /** Whether the goal is a point at exactly this place. */
  isAt(point: Point): boolean {
    const { reals, ints } = this.roster.goals;
    const { origin } = this.roster.tables;
    const real = this.slot * GOAL_REALS;
    return (
      ints[this.slot * GOAL_INTS + GoalInt.kind] === GoalKind.point &&
      reals[real + GoalReal.sourceX] === point.x - origin.x &&
      reals[real + GoalReal.sourceY] === point.y - origin.y &&
      reals[real + GoalReal.sourceZ] === point.z - origin.z
    );
  }

  /** A copy of the point that it was last moved to, if it is a point. */
  get fixedPoint(): Point | null {
    const { reals, ints } = this.roster.goals;
    const { x, y, z } = this.roster.tables.origin;
    const at = this.slot * GOAL_REALS + GoalReal.sourceX;
    if (ints[this.slot * GOAL_INTS + GoalInt.kind] !== GoalKind.point) return null;
    return { x: reals[at] + x, y: reals[at + 1] + y, z: reals[at + 2] + z };
  }

  /** Whether the goal is the agent in this slot. */
  follows(slot: number): boolean {
    const { ints } = this.roster.goals;
    const int = this.slot * GOAL_INTS;
    return ints[int + GoalInt.kind] === GoalKind.agent && ints[int + GoalInt.agent] === slot;
  }

  moveTo(point: Point): void {
    if (this.isAt(point)) return;
    if (!isCoordinate(point.x) || !isCoordinate(point.y) || !isCoordinate(point.z)) checkPoint("A target", point);
    const { reals } = this.roster.goals;
    const { origin } = this.roster.tables;
    const real = this.slot * GOAL_REALS;
    reals[real + GoalReal.sourceX] = point.x - origin.x;
    reals[real + GoalReal.sourceY] = point.y - origin.y;
    reals[real + GoalReal.sourceZ] = point.z - origin.z;
    this.write(GoalInt.kind, GoalKind.point);
    this.roster.goals.markEdited(this.slot, Edit.settings);
  }

  /** Points at nothing, and has its agents walk at a velocity. */
  drive({ x, z }: Point): void {
    const { reals } = this.roster.goals;
    this.watch(null);
    reals[this.slot * GOAL_REALS + GoalReal.sourceX] = x;
    reals[this.slot * GOAL_REALS + GoalReal.sourceZ] = z;
    this.write(GoalInt.kind, GoalKind.velocity);
    this.roster.goals.markEdited(this.slot, Edit.settings);
  }

  /** Whether it has its agents walk at a velocity that is not 0. */
  get isDriving(): boolean {
    const { reals, ints } = this.roster.goals;
    const real = this.slot * GOAL_REALS;
    const isZero = reals[real + GoalReal.sourceX] === 0 && reals[real + GoalReal.sourceZ] === 0;
    return ints[this.slot * GOAL_INTS + GoalInt.kind] === GoalKind.velocity && !isZero;
  }

  followAgent(slot: number): void {
    this.write(GoalInt.kind, GoalKind.agent);
    this.write(GoalInt.agent, slot);
    this.write(GoalInt.agentId, this.roster.idOf(slot));
  }

  /** Stands for every goal of a pack. Only a goal in the chain of an order may. */
  followPack(pack: number): void {
    this.write(GoalInt.kind, GoalKind.pack);
    this.write(GoalInt.pack, pack);
  }

  /** Points at nothing, and stops watching. */
  clear(): void {
    this.watch(null);
    this.pause();
  }

  /** Points at nothing for now, and goes on watching. */
  pause(): void {
    this.write(GoalInt.kind, GoalKind.none);
  }

  /** Whether there is anything to go to. A followed agent may have been removed. */
  get isActive(): boolean {
    const { ints } = this.roster.goals;
    const int = this.slot * GOAL_INTS;
    if (this.hasOrder) return this.chain.some((goal) => goal.isActive);
    const kind = ints[int + GoalInt.kind];
    if (kind !== GoalKind.agent) return kind === GoalKind.point || kind === GoalKind.pack;
    return this.roster.idOf(ints[int + GoalInt.agent]) === ints[int + GoalInt.agentId];
  }

  /** Has every agent with this goal aim afresh, and report its next arrival. */
  beginLeg(leg = this.roster.nextSerial()): void {
    this.write(GoalInt.leg, leg);
    this.roster.departures++;
  }

  dispose(): void {
    this.watch(null);
    this.roster.goals.release(this.slot);
  }

  private obey(source: OrderSource | null): void {
    const { kind = OrderKind.none, amount = 0, start = 0 } = source?.order ?? {};
    const given = source?.targets ?? [];
    const targets = [...given.slice(start), ...(kind === OrderKind.circuit ? given.slice(0, start) : [])];
    this.roster.orderCount += Number(source !== null) - Number(this.hasOrder);
    this.dropChain();
    if (source !== null) this.makeChain(source.order, targets);
    const { reals } = this.roster.goals;
    reals[this.slot * GOAL_REALS + GoalReal.amount] = kind === OrderKind.nearest ? targets.length : amount;
    reals[this.slot * GOAL_REALS + GoalReal.standOff] =
      kind === OrderKind.keepDistance ? Orders.nearEnough * amount : 0;
    this.pause();
    this.write(GoalInt.order, kind);
    this.write(GoalInt.next, this.chain[0]?.slot ?? -1);
    this.roster.goals.markEdited(this.slot, Edit.settings);
  }

  private dropChain(): void {
    const { roster, chain } = this;
    for (const goal of chain) goal.watch(null);
    if (this.hasOrder) roster.goals.release(chain[0].slot, chain.length);
    if (this.isPacked) roster.packs.size -= chain.length;
    this.chain = [];
    this.isPacked = false;
  }

  /** In a packed chain, `next` leads from the first goal only to the swarms, since the pack cannot hold those. */
  private makeChain(order: Order<unknown>, targets: readonly (Point | TargetSource)[]): void {
    const { roster } = this;
    roster.createOrderPhase = order.createPhase;
    roster.goals.lineUp(targets.length);
    this.chain = targets.map(() => new Goal(roster, this.liveGoals, this.layer));
    this.isPacked = order.kind === OrderKind.nearest && targets.length > Orders.fewTargets;
    if (this.isPacked) roster.packs.addWhole(targets.length);
    let last = this.chain[0];
    this.chain.forEach((goal, place) => {
      goal.write(GoalInt.agent, -1);
      if (this.isPacked) goal.write(GoalInt.pack, ~this.chain[0].slot);
      goal.watch(targets[place]);
      if (place === 0 || (this.isPacked && !isSwarm(order.targets[place]))) return;
      last.write(GoalInt.next, goal.slot);
      last = goal;
    });
  }

  private write(field: number, value: number): void {
    const { goals } = this.roster;
    if (goals.ints[this.slot * GOAL_INTS + field] === value) return;
    goals.ints[this.slot * GOAL_INTS + field] = value;
    goals.markEdited(this.slot, Edit.settings);
  }
}
