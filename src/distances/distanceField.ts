import { checkPoint, describe } from "../mesh/checks.js";
import type { Point } from "../mesh/geometry.js";
import { NavError } from "../mesh/navError.js";
import type { Ranks } from "./ranks.js";
import type { Place } from "./surface.js";
import { Tracer } from "./tracer.js";

export type TraceMethod = "triangle" | "edge";

/** The points of a path, from its start. */
export interface Trace extends Array<Point> {
  /** False if the path ends at a spurious minimum, or starts on another island than the target. */
  readonly complete: boolean;
}

/** One distance to one target. Divergences are summed only at the vertices that a call needs, and then kept. */
export class DistanceField {
  /** The inner vertex that stands for the target. */
  readonly target: Point;
  /** @internal */
  readonly ranks: Ranks;

  /** @internal */
  constructor(ranks: Ranks) {
    this.ranks = ranks;
    this.target = ranks.island.surface.pointOf(ranks.target);
  }

  /** The value at the floor nearest to a point, interpolated between the corners of its triangle. */
  at(point: Point): number {
    checkPoint("point", point);
    const { ranks } = this;
    const { surface } = ranks.island;
    const place = surface.locate(point);
    if (!this.reaches(place)) return ranks.measure.unreachable;
    let sum = 0;
    let finiteShare = 0;
    let isBesideInfinity = false;
    for (let corner = 0; corner < 3; corner++) {
      const share = place.shares[corner];
      if (share === 0) continue;
      const rank = ranks.of(surface.corners[3 * place.triangle + corner]);
      const value = ranks.measure.valueOf(rank);
      if (rank === Infinity && value === Infinity) {
        isBesideInfinity = true;
      } else {
        sum += share * value;
        finiteShare += share;
      }
    }
    if (!isBesideInfinity) return sum;
    // The kernel falls linearly to 0 at a wall, so KL rises as a logarithm.
    return finiteShare > 0 ? sum / finiteShare - Math.log(finiteShare) : Infinity;
  }

  /** The value at every vertex of the domain, in a new array. */
  values(): Float64Array {
    const { ranks } = this;
    const { island, measure } = ranks;
    const values = new Float64Array(island.rows.length);
    if (island.vertices.length < values.length) values.fill(measure.unreachable);
    for (const vertex of island.vertices) values[vertex] = measure.valueOf(ranks.of(vertex));
    return values;
  }

  /** The path of steepest descent to the target. It climbs the Green's functions and heat kernels, which peak there. */
  trace(from: Point, method: TraceMethod = "triangle"): Trace {
    checkPoint("from", from);
    if (method !== "triangle" && method !== "edge") {
      throw new NavError(`method must be "triangle" or "edge", but it is ${describe(method)}.`);
    }
    const place = this.ranks.island.surface.locate(from);
    const tracer = new Tracer(this.ranks, place);
    const complete = this.reaches(place) && (method === "edge" ? tracer.alongEdges() : tracer.throughTriangles());
    return Object.defineProperty(tracer.points, "complete", { value: complete }) as Trace;
  }

  /** The vertices of the target's island, other than the target, from which no edge leads nearer to it. */
  localMinima(): Point[] {
    const { ranks } = this;
    const { vertices, surface } = ranks.island;
    return vertices
      .filter((vertex) => vertex !== ranks.target && ranks.lowestNeighbour(vertex) < 0)
      .map((vertex) => surface.pointOf(vertex));
  }

  private reaches({ triangle }: Place): boolean {
    const { surface } = this.ranks.island;
    return surface.islands[triangle] === surface.laplacian.islands[this.ranks.target];
  }
}
