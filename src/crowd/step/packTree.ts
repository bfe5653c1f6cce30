import { type FieldTables, islandOf } from "../../kernel/tables.js";
import type { Spot } from "../../mesh/spot.js";
import { leadsTo } from "../../steering/terrain.js";
import { TREE_DEPTH, TreeHead } from "../state/packs.js";
import { GOAL_INTS, GOAL_REALS, GoalInt, GoalReal } from "../state/records.js";
import type { Roster } from "../state/roster.js";
import { Orders } from "./orderRules.js";

export const Tree = {
  /** A search passes over a node that cannot have a goal under this share of the last one's range. */
  slack: 0.9,
  /** It opens at most so many nodes for each goal that it wants, and looks at so many goals of a leaf. */
  mostNodes: 48,
  mostInLeaf: 32,
  /**
   * A node's word has a bit for each of its four children, and then the islands of its goals and their complements, each
   * in so many bits, all joined by "or". So the two are disjoint only if all are on one island.
   */
  islandBits: 14,
} as const;
export const NODE_STACK = 3 * TREE_DEPTH + 1;
const ISLAND_MASK = (1 << Tree.islandBits) - 1;
const LAST_LEAF = (1 << TREE_DEPTH) - 1;

/** Nodes that share a word only cause some needless looks, since each goal is checked. */
export function hash(pack: number, node: number): number {
  const mixed = Math.imul(node ^ Math.imul(pack, 0x2c1b3c6d), 0x297a2d39);
  return Math.imul(mixed ^ (mixed >> 15), 0x2c1b3c6d) >> 7;
}

/** The goals of all packs, by where they are. A node is numbered by its level, row and column. */
export class PackTree {
  /** The result of the last `find`, nearest first. One more entry takes what drops off. */
  readonly goals = new Int32Array(Orders.fewTargets + 1);
  readonly ranges = new Float64Array(Orders.fewTargets + 1);
  count = 0;
  private wanted = 0;
  /** The nodes, then one more than the first goal of each leaf, and then the same for the goal after each goal. */
  private words = new Int32Array(0);
  private readonly stack = new Int32Array(NODE_STACK);

  fill(roster: Roster): void {
    const {
      packs,
      goals: { reals, ints, end },
    } = roster;
    if (!packs.isDue) return;
    if (this.words.length < packs.words) this.words = new Int32Array(packs.words + end);
    const { floats } = packs.head;
    const size = packs.head.ints[TreeHead.size];
    const chains = size + (size >> 2);
    const words = this.words.fill(0, 0, chains);
    for (let goal = 0; goal < end; goal++) {
      const pack = ints[goal * GOAL_INTS + GoalInt.pack];
      const triangle = ints[goal * GOAL_INTS + GoalInt.triangle];
      if (pack === 0 || triangle < 0) continue;
      const x = (reals[goal * GOAL_REALS + GoalReal.x] - floats[TreeHead.x]) * floats[TreeHead.scale];
      const z = (reals[goal * GOAL_REALS + GoalReal.z] - floats[TreeHead.z]) * floats[TreeHead.scale];
      let column = Math.min(Math.max(x, 0), LAST_LEAF) | 0;
      let row = Math.min(Math.max(z, 0), LAST_LEAF) | 0;
      const leaf = size + (hash(pack, (TREE_DEPTH << 24) | (row << 12) | column) & ((size >> 2) - 1));
      words[chains + goal] = words[leaf];
      words[leaf] = goal + 1;
      const island = islandOf(roster.tablesOfGoal(goal), triangle);
      const islands = island > ISLAND_MASK ? -16 : (island | (~island << Tree.islandBits)) << 4;
      for (let level = TREE_DEPTH - 1; level >= 0; level--) {
        const child = (column & 1) | ((row & 1) << 1);
        words[hash(pack, (level << 24) | ((row >>= 1) << 12) | (column >>= 1)) & (size - 1)] |= islands | (1 << child);
      }
    }
  }

  /**
   * Finds the goals of a pack that are nearest to an agent in a straight line, but for the one that follows itself.
   *
   * @param island The goals must be within reach of this one, unless it is -1.
   */
  find(roster: Roster, tables: FieldTables, pack: number, slot: number, here: Spot, island: number): void {
    const { words, stack, ranges } = this;
    const { floats, ints } = roster.packs.head;
    const size = ints[TreeHead.size];
    const scale = floats[TreeHead.scale];
    const x = Math.min(Math.max((here.x - floats[TreeHead.x]) * scale, 0), LAST_LEAF);
    const z = Math.min(Math.max((here.z - floats[TreeHead.z]) * scale, 0), LAST_LEAF);
    const wanted = (this.wanted = pack < 0 ? Orders.fewTargets : Orders.fewMembers);
    this.count = stack[0] = 0;
    for (let top = 1, opened = 0; top > 0 && opened < Tree.mostNodes * wanted;) {
      const node = stack[--top];
      const level = node >> 24;
      const half = 0.5 * (1 << (TREE_DEPTH - level));
      const offX = x - (2 * (node & LAST_LEAF) + 1) * half;
      const offZ = z - (2 * ((node >> 12) & LAST_LEAF) + 1) * half;
      const gap = Math.max(Math.abs(offX) - half, 0) ** 2 + Math.max(Math.abs(offZ) - half, 0) ** 2;
      if (this.count === wanted && gap >= (Tree.slack * scale * ranges[wanted - 1]) ** 2) continue;
      opened++;
      if (level === TREE_DEPTH) {
        let goal = words[size + (hash(pack, node) & ((size >> 2) - 1))] - 1;
        for (let i = 0; goal >= 0 && i < Tree.mostInLeaf; i++, goal = words[size + (size >> 2) + goal] - 1) {
          this.offer(roster, tables, pack, slot, here, island, goal);
        }
        continue;
      }
      const word = words[hash(pack, node) & (size - 1)];
      const sole = (word >> 4) & ISLAND_MASK;
      const isOneIsland = (sole & (word >> (4 + Tree.islandBits))) === 0;
      if (island >= 0 && isOneIsland && !leadsTo(tables, island, sole)) continue;
      const nearest = +(offX >= 0) | (+(offZ >= 0) << 1);
      for (let i = 3; i >= 0; i--) {
        const child = nearest ^ i;
        if ((word >> child) & 1)
          stack[top++] = ((level + 1) << 24) | ((node & 0xffffff) << 1) | ((child >> 1) << 12) | (child & 1);
      }
    }
  }

  private offer(
    roster: Roster,
    tables: FieldTables,
    pack: number,
    slot: number,
    here: Spot,
    island: number,
    goal: number,
  ): void {
    const { goals, ranges } = this;
    const { reals, ints } = roster.goals;
    const real = goal * GOAL_REALS;
    const triangle = ints[goal * GOAL_INTS + GoalInt.triangle];
    if (
      ints[goal * GOAL_INTS + GoalInt.pack] !== pack ||
      triangle < 0 ||
      ints[goal * GOAL_INTS + GoalInt.agent] === slot
    )
      return;
    if (island >= 0 && !leadsTo(tables, island, islandOf(tables, triangle))) return;
    for (let i = 0; i < this.count; i++) if (goals[i] === goal) return;
    const range = Math.sqrt(
      (reals[real + GoalReal.x] - here.x) ** 2 +
        (reals[real + GoalReal.y] - here.y) ** 2 +
        (reals[real + GoalReal.z] - here.z) ** 2,
    );
    let i = this.count;
    for (; i > 0 && range < ranges[i - 1]; i--) {
      goals[i] = goals[i - 1];
      ranges[i] = ranges[i - 1];
    }
    goals[i] = goal;
    ranges[i] = range;
    this.count = Math.min(this.count + 1, this.wanted);
  }
}
