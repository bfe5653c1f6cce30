import type { NavGeometry } from "../geometry.js";
import type { Draft } from "./draft.js";
import { HashChains } from "./hashChains.js";
import type { Scale } from "./measureScale.js";
import type { RepairLog } from "./repairLog.js";

/**
 * Makes one vertex of those within the weld distance. Those that agree only in the ground plane get the same x and z,
 * so that the two sides of a step coincide exactly.
 */
export function weldVertices({ positions, indices }: NavGeometry, scale: Scale, log: RepairLog): Draft {
  const { origin } = scale;
  const count = positions.length / 3;
  const draft: Draft = {
    points: new Float64Array(2 * count),
    heights: new Float64Array(count),
    corners: new Int32Array(indices.length),
    windings: new Int8Array(indices.length / 3),
  };
  const welder = new Welder(draft, scale, log);
  const welded = new Int32Array(count).fill(-1);
  for (let edge = 0; edge < indices.length; edge++) {
    const vertex = indices[edge];
    if (welded[vertex] < 0) {
      draft.points[2 * vertex] = Math.fround(positions[3 * vertex] - origin.x);
      draft.heights[vertex] = positions[3 * vertex + 1] - origin.y;
      draft.points[2 * vertex + 1] = Math.fround(positions[3 * vertex + 2] - origin.z);
      welded[vertex] = welder.weld(vertex);
    }
    draft.corners[edge] = welded[vertex];
  }
  return draft;
}

/** Files vertices in stacks, each at one place in the ground plane. A stack never moves, so welds do not creep. */
class Welder {
  private readonly stacks: HashChains;
  /** The next vertex of the same stack, or -1. */
  private readonly stacked: Int32Array;
  /** The order in which the stacks were made. */
  private readonly ages: Int32Array;
  private readonly reported: Uint8Array;
  private readonly cellSize: number;
  private stackCount = 0;

  constructor(
    private readonly draft: Draft,
    private readonly scale: Scale,
    private readonly log: RepairLog,
  ) {
    const count = draft.heights.length;
    this.stacks = new HashChains(count);
    this.stacked = new Int32Array(count).fill(-1);
    this.ages = new Int32Array(count);
    this.reported = new Uint8Array(count);
    this.cellSize = 8 * Math.max(scale.weldDistance, scale.resolution) || 1;
  }

  /** The vertex that takes this one's place. */
  weld(vertex: number): number {
    const { points } = this.draft;
    const x = points[2 * vertex];
    const z = points[2 * vertex + 1];
    const stack = this.findStack(x, z);
    if (stack < 0) {
      this.ages[vertex] = this.stackCount++;
      this.stacks.add(vertex, this.cell(x), this.cell(z));
      return vertex;
    }
    const match = this.findInStack(stack, vertex);
    if (match !== vertex) this.report(vertex, match);
    points[2 * vertex] = points[2 * stack];
    points[2 * vertex + 1] = points[2 * stack + 1];
    return match;
  }

  private cell(value: number): number {
    return Math.round(value / this.cellSize);
  }

  /** The oldest stack in reach, not the nearest: all copies of a point then make the same choice. */
  private findStack(x: number, z: number): number {
    const { points } = this.draft;
    const reach = this.scale.weldDistance;
    let oldest = -1;
    for (let i = this.cell(x - reach), lastI = this.cell(x + reach); i <= lastI; i++) {
      for (let j = this.cell(z - reach), lastJ = this.cell(z + reach); j <= lastJ; j++) {
        for (let stack = this.stacks.first(i, j); stack >= 0; stack = this.stacks.next[stack]) {
          if ((points[2 * stack] - x) ** 2 + (points[2 * stack + 1] - z) ** 2 > reach * reach) continue;
          if (oldest < 0 || this.ages[stack] < this.ages[oldest]) oldest = stack;
        }
      }
    }
    return oldest;
  }

  /** The stack's vertex at this one's height. If there is none, this one is added. */
  private findInStack(stack: number, vertex: number): number {
    const { heights } = this.draft;
    let other = stack;
    while (Math.abs(heights[other] - heights[vertex]) > this.scale.weldDistance) {
      if (this.stacked[other] < 0) this.stacked[other] = vertex;
      other = this.stacked[other];
    }
    return other;
  }

  private report(vertex: number, match: number): void {
    const { points, heights } = this.draft;
    const shift = Math.max(
      Math.abs(points[2 * vertex] - points[2 * match]),
      Math.abs(points[2 * vertex + 1] - points[2 * match + 1]),
      Math.abs(heights[vertex] - heights[match]),
    );
    if (shift <= this.scale.resolution || this.reported[match]) return;
    this.reported[match] = 1;
    this.log.atVertex("welded-seam", this.draft, match);
  }
}
