import { Box, BOX_WORDS, type MeshTables } from "../../mesh/meshTables.js";
import { Words } from "../../mesh/words.js";

/** A leaf of the tree is the level's width over 2 to this power. */
export const TREE_DEPTH = 12;

/**
 * The words at the head of the tree: the level's least corner, the leaves to a unit of length, how many words the nodes
 * take, and how often it has been renewed. Then come the nodes, a quarter as many leaves, and a word for each goal.
 */
export const TreeHead = { x: 0, z: 1, scale: 2, size: 3, round: 4 } as const;
export const TREE_HEAD_WORDS = 5;

/**
 * A *pack* is a goal for each member of a swarm, on one layer. One quadtree holds the goals of all packs, so that an
 * agent finds the nearest few without looking at the rest. This plans the tree, for either back end.
 * The goals of an order with many targets are a pack too. Its number is negative: the complement of their first slot.
 */
export class Packs {
  /** How many goals are in packs, and how many have joined since the tree was last filled. */
  size = 0;
  newcomers = 0;
  /** Whether this step fills the tree anew, and how many words that takes. */
  isDue = false;
  words = 0;
  readonly head = new Words(TREE_HEAD_WORDS);
  private tables: MeshTables | null = null;

  /** Counts the goals of a pack that the next step must find in the tree. */
  addWhole(count: number): void {
    this.size += count;
    this.newcomers = Infinity;
  }

  /** Members move little in a few steps, so an old tree serves unless the floor or most of a pack is new. */
  beginStep(tables: MeshTables, goalEnd: number, turn: number): void {
    this.isDue = this.size > 0 && (turn === 0 || tables !== this.tables || 8 * this.newcomers > this.size);
    if (!this.isDue) return;
    const { ints, floats } = this.head;
    const boxes = tables.triangles.floats;
    const box = tables.root * BOX_WORDS;
    floats[TreeHead.x] = boxes[box + Box.min];
    floats[TreeHead.z] = boxes[box + Box.min + 2];
    const width = Math.max(boxes[box + Box.max] - floats[TreeHead.x], boxes[box + Box.max + 2] - floats[TreeHead.z]);
    floats[TreeHead.scale] = (1 << TREE_DEPTH) / width;
    // Nodes are hashed. Few goals share few nodes, so a small pack gets more room for each.
    const size = 2 << (31 - Math.clz32(Math.min(48 * this.size, 4 * this.size + 2 ** 17)));
    ints[TreeHead.size] = size;
    ints[TreeHead.round] += Number(turn === 0);
    this.words = TREE_HEAD_WORDS + size + size / 4 + goalEnd;
    this.tables = tables;
    this.newcomers = 0;
  }
}
