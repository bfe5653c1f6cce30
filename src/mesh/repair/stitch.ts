import { nextEdge, type Floor } from "../floor.js";
import { formFloor, looseOf } from "./assembleFloor.js";
import { areaOf, draftOf, triangleOf, type Draft } from "./draft.js";
import { findSeams, isMatched, type Seam } from "./findSeams.js";
import type { JoinRule, Remade } from "./joinRule.js";
import { MAX_ROUNDS } from "./joinSeams.js";
import { findCuts, splitEdges, type Cut } from "./splitEdges.js";
import { Storeys } from "./stepRule.js";
import type { Tolerances } from "./tolerances.js";
import { weldOpenVertices } from "./weldOpenVertices.js";

/** Floors that meet have at most about one seam for each wall. More are bred in a tangle of slivers, and stay walls. */
const MAX_SEAMS_PER_WALL = 4;

/** Asked of a seam, and of the floor's triangles on its two sides. */
export type SeamTest = (seam: Seam, a: number, b: number) => boolean;

/** Joins the open edges of a floor that meet: welds, splits T-junctions and pairs. Twins stay twins. */
export function stitch(floor: Floor, rule: JoinRule, isBarred?: SeamTest): Remade {
  const stitcher = new Stitcher(floor, rule, isBarred);
  stitcher.weld();
  stitcher.pair(stitcher.splitSeams());
  const formed = formFloor(looseOf(stitcher.draft, stitcher.twins), floor.origin);
  return { floor: formed.floor, sources: formed.sources.map((triangle) => stitcher.sources[triangle]) };
}

class Stitcher {
  readonly draft: Draft;
  twins: Int32Array;
  /** The floor's triangle for each of the draft's. */
  sources: Int32Array;
  /** Marks the floor's triangles round a sliver that has gone. They may join each other, whatever the rule says. */
  private readonly torn: Uint8Array;

  constructor(
    floor: Floor,
    private readonly rule: JoinRule,
    private readonly isBarred?: SeamTest,
  ) {
    this.draft = draftOf(floor);
    this.twins = floor.twins.slice();
    this.sources = this.draft.corners.slice(0, this.twins.length / 3);
    this.torn = new Uint8Array(this.sources.length);
  }

  weld(): void {
    const { draft } = this;
    const hasMoved = weldOpenVertices(draft, this.twins, this.rule);
    if (hasMoved && this.sources.some((triangle) => areaOf(draft, triangle) <= 0)) this.split(new Map());
  }

  /** Splits edges until both sides of each seam have the same ends, and returns the seams. */
  splitSeams(): Seam[] {
    const maxSeams = MAX_SEAMS_PER_WALL * this.twins.filter((twin) => twin < 0).length;
    for (let round = 0; ; round++) {
      let seams = this.findSeams();
      // Edges that already fit are settled first, so that a third edge along them cuts neither.
      this.pair(seams.filter((seam) => seam.gap <= this.limitsAt(seam).weldDistance));
      seams = seams.filter(({ edge, other }) => this.twins[edge] < 0 && this.twins[other] < 0);
      const cuts = findCuts(this.draft, seams);
      if (cuts.size === 0 || round === MAX_ROUNDS || seams.length > maxSeams) return seams;
      this.split(cuts);
    }
  }

  /** Joins the sides nearest in height first, and then the first in rank. */
  pair(seams: Seam[]): void {
    const { twins, sources, rule } = this;
    const rankOf = ({ edge, other }: Seam): number =>
      rule.rankOf(sources[triangleOf(edge)]) + rule.rankOf(sources[triangleOf(other)]);
    for (const seam of seams.sort((a, b) => a.gap - b.gap || rankOf(a) - rankOf(b))) {
      if (twins[seam.edge] >= 0 || twins[seam.other] >= 0 || !isMatched(this.draft, seam)) continue;
      twins[seam.edge] = seam.other;
      twins[seam.other] = seam.edge;
    }
  }

  private findSeams(): Seam[] {
    const { draft, sources, torn, rule } = this;
    const reachBetween = (a: number, b: number): number =>
      rule.mayJoin(sources[a], sources[b]) || (torn[sources[a]] && torn[sources[b]])
        ? rule.tolerancesBetween(sources[a], sources[b]).weldDistance
        : -1;
    const storeys = new Storeys(draft);
    return findSeams(draft, this.twins, rule.reach, reachBetween).filter((seam) => {
      if (this.isBarred?.(seam, sources[triangleOf(seam.edge)], sources[triangleOf(seam.other)])) return false;
      const limits = this.limitsAt(seam);
      if (seam.gap <= limits.overlapHeight) return true;
      return seam.gap <= limits.stepHeight && !storeys.areCrossedBy(seam, limits.weldDistance);
    });
  }

  private limitsAt({ edge, other }: Seam): Tolerances {
    return this.rule.tolerancesBetween(this.sources[triangleOf(edge)], this.sources[triangleOf(other)]);
  }

  private split(cuts: Map<number, Cut[]>): void {
    const { draft, twins, sources, torn } = this;
    const before = draft.corners;
    const parents = splitEdges(draft, cuts, 0);
    this.twins = new Int32Array(draft.corners.length).fill(-1);
    this.sources = parents.map((parent) => sources[parent]);
    const placed = this.pairSiblings(before, parents);
    for (let edge = 0; edge < twins.length; edge++) {
      if (twins[edge] < 0) continue;
      if (placed[edge] >= 0 && placed[twins[edge]] >= 0) this.twins[placed[edge]] = placed[twins[edge]];
      else torn[sources[triangleOf(edge)]] = 1;
    }
  }

  /** Pairs the new edges within each split triangle. Returns the new number of each old half-edge, or -1. */
  private pairSiblings(before: Int32Array, parents: Int32Array): Int32Array {
    const { corners, heights } = this.draft;
    const placed = new Int32Array(before.length).fill(-1);
    const waiting = new Map<number, number>();
    for (let edge = 0; edge < corners.length; edge++) {
      const parent = parents[triangleOf(edge)];
      const from = corners[edge];
      const to = corners[nextEdge(edge)];
      const old = 3 * parent + (before[3 * parent] === from ? 0 : before[3 * parent + 1] === from ? 1 : 2);
      if (before[old] === from && before[nextEdge(old)] === to) {
        placed[old] = edge;
        continue;
      }
      const twin = waiting.get(to * heights.length + from);
      if (twin === undefined || parents[triangleOf(twin)] !== parent) {
        waiting.set(from * heights.length + to, edge);
        continue;
      }
      this.twins[edge] = twin;
      this.twins[twin] = edge;
    }
    return placed;
  }
}
