import { nextEdge, previousEdge } from "../mesh/floor.js";
import type { Point } from "../mesh/geometry.js";
import { distanceBetween } from "../mesh/measures.js";
import type { Ranks } from "./ranks.js";
import { type Place, settle, type Surface } from "./surface.js";

/** Keeps a rise, and its square, finite. */
const MOST_EXPONENT = 300;

/** Follows a field downhill from one place, and collects the points on the way. */
export class Tracer {
  readonly points: Point[];
  private readonly surface: Surface;
  /** How fast each corner's share changes, down the gradient of the triangle last aimed in. */
  private readonly rates = new Float64Array(3);
  private readonly crossed = new Set<number>();
  /** Set if rounding leads the path into a triangle twice. It then keeps to edges, along which it cannot loop. */
  private hasLooped = false;

  constructor(
    private readonly ranks: Ranks,
    private readonly place: Place,
  ) {
    this.surface = ranks.island.surface;
    this.points = [this.surface.pointAt(place)];
  }

  /** Returns whether the path reached the target. */
  alongEdges(): boolean {
    const start = this.vertexHere();
    return this.descendEdges(start >= 0 ? start : this.visit(this.surface.innerCornerAt(this.place)));
  }

  /** Returns whether the path reached the target. */
  throughTriangles(): boolean {
    let vertex = this.vertexHere();
    if (vertex < 0) vertex = this.crossTriangles();
    while (vertex >= 0 && vertex !== this.ranks.target) {
      if (this.hasLooped) return this.descendEdges(vertex);
      vertex = this.enterSteepestTriangle(vertex) ? this.crossTriangles() : this.visit(this.steepestNeighbour(vertex));
    }
    return vertex >= 0;
  }

  private descendEdges(start: number): boolean {
    let vertex = start;
    while (vertex >= 0 && vertex !== this.ranks.target) vertex = this.visit(this.ranks.lowestNeighbour(vertex));
    return vertex >= 0;
  }

  private visit(vertex: number): number {
    if (vertex >= 0) this.points.push(this.surface.pointOf(vertex));
    return vertex;
  }

  private vertexHere(): number {
    const corner = this.place.shares.indexOf(1);
    return corner < 0 ? -1 : this.surface.corners[3 * this.place.triangle + corner];
  }

  /** Moves down the gradient from triangle to triangle, until it comes to a vertex, which it returns. */
  private crossTriangles(): number {
    const { place, rates, ranks, surface, crossed } = this;
    const { shares } = place;
    const { corners, twins } = surface;
    for (let entered = -1; ;) {
      const first = 3 * place.triangle;
      const lowest = this.lower(this.lower(corners[first], corners[first + 1]), corners[first + 2]);
      this.hasLooped = crossed.has(place.triangle);
      if (this.hasLooped || !(this.aim(place.triangle, ranks.of(lowest)) > 0)) return this.visit(lowest);
      // Both triangles slope towards the edge between them, so the path runs down that valley.
      if (entered >= 0 && rates[previousEdge(entered) - first] <= 0) return this.slideDown(entered);

      let exit = -1;
      for (let corner = 0; corner < 3; corner++) {
        if (rates[corner] < 0 && (exit < 0 || shares[corner] / rates[corner] > shares[exit] / rates[exit]))
          exit = corner;
      }
      const time = -shares[exit] / rates[exit];
      for (let corner = 0; corner < 3; corner++) shares[corner] += time * rates[corner];
      shares[exit] = 0;
      settle(shares);
      if (time > 0) crossed.add(place.triangle);
      if (this.vertexHere() >= 0) return this.visit(this.vertexHere());
      if (time > 0) this.points.push(surface.pointAt(place));

      const edge = nextEdge(first + exit);
      if (corners[edge] === ranks.target || corners[nextEdge(edge)] === ranks.target) return this.visit(ranks.target);
      entered = twins[edge];
      if (entered < 0) return this.slideDown(edge);
      const shareOfStart = shares[edge % 3];
      place.triangle = Math.floor(entered / 3);
      shares[entered % 3] = 1 - shareOfStart;
      shares[nextEdge(entered) % 3] = shareOfStart;
      shares[previousEdge(entered) % 3] = 0;
    }
  }

  private slideDown(edge: number): number {
    return this.visit(this.lower(this.surface.corners[edge], this.surface.corners[nextEdge(edge)]));
  }

  private lower(a: number, b: number): number {
    return this.ranks.of(b) < this.ranks.of(a) ? b : a;
  }

  /** Looks among the triangles at a vertex for those whose gradient leads into them. */
  private enterSteepestTriangle(vertex: number): boolean {
    const { first, edges } = this.surface.laplacian;
    const { rates, ranks, place } = this;
    const lowest = ranks.lowestNeighbour(vertex);
    if (lowest < 0) return false;
    let best = -1;
    let steepest = 0;
    for (let entry = first[vertex]; entry < first[vertex + 1]; entry++) {
      const edge = edges[entry];
      if (edge < 0) continue;
      const slope = this.aim(Math.floor(edge / 3), ranks.of(lowest));
      if (!(slope > steepest && rates[nextEdge(edge) % 3] > 0 && rates[previousEdge(edge) % 3] > 0)) continue;
      best = edge;
      steepest = slope;
    }
    if (best < 0) return false;
    place.triangle = Math.floor(best / 3);
    place.shares.fill(0)[best % 3] = 1;
    return true;
  }

  /** The paper's fallback: the neighbour down the steepest edge, or -1 at a local minimum. */
  private steepestNeighbour(vertex: number): number {
    const { first, neighbours, points } = this.surface.laplacian;
    const { ranks } = this;
    let best = ranks.lowestNeighbour(vertex);
    if (best < 0) return best;
    const base = ranks.of(best);
    const onWall = ranks.of(vertex) === Infinity;
    const height = this.rise(vertex, base, onWall);
    let steepest = 0;
    for (let entry = first[vertex]; entry < first[vertex + 1]; entry++) {
      const other = neighbours[entry];
      const slope = (height - this.rise(other, base, onWall)) / distanceBetween(points, vertex, other);
      if (!(slope > steepest)) continue;
      best = other;
      steepest = slope;
    }
    return best;
  }

  /**
   * How far the field at a vertex is above the field at the rank `base`, times a factor that depends on `base` alone.
   * Beside a wall at which the distance d is infinite, −e^−d stands in for it: that has the same contours, and is finite.
   */
  private rise(vertex: number, base: number, besideInfinity: boolean): number {
    const { growth } = this.ranks.measure;
    const rank = this.ranks.of(vertex);
    if (base === -Infinity) return Math.exp(Math.min(rank, MOST_EXPONENT));
    if (besideInfinity || growth === "fading") return -Math.expm1(base - rank);
    return growth === "linear" ? rank - base : Math.expm1(Math.min(rank - base, MOST_EXPONENT));
  }

  /** Sets `rates` for a triangle, and returns the square of its slope. */
  private aim(triangle: number, base: number): number {
    const { points, corners } = this.surface;
    const { ranks, rates } = this;
    const a = corners[3 * triangle];
    const b = corners[3 * triangle + 1];
    const c = corners[3 * triangle + 2];
    const besideInfinity = Math.max(ranks.of(a), ranks.of(b), ranks.of(c)) === Infinity;
    const riseA = this.rise(a, base, besideInfinity);
    const toB = this.rise(b, base, besideInfinity) - riseA;
    const toC = this.rise(c, base, besideInfinity) - riseA;
    const bx = points[2 * b] - points[2 * a];
    const bz = points[2 * b + 1] - points[2 * a + 1];
    const cx = points[2 * c] - points[2 * a];
    const cz = points[2 * c + 1] - points[2 * a + 1];
    const cross = bx * cz - bz * cx;
    const downX = (toC * bz - toB * cz) / cross;
    const downZ = (toB * cx - toC * bx) / cross;
    rates[1] = (downX * cz - downZ * cx) / cross;
    rates[2] = (downZ * bx - downX * bz) / cross;
    rates[0] = -rates[1] - rates[2];
    return downX * downX + downZ * downZ;
  }
}
