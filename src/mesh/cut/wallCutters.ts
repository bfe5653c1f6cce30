import { nextEdge, previousEdge, type Floor } from "../floor.js";
import { triangleOf } from "../repair/draft.js";
import { signedArea } from "../repair/signedArea.js";
import type { Cutter } from "./cutter.js";
import { resolutionOf } from "./plane.js";
import { wallLoops } from "./wallRuns.js";

/** The most that a wall turns at one vertex round a corner. Just over 45°, so that any right angle gets two. */
const MOST_TURN = (46 * Math.PI) / 180;
/** In float32 steps: how far a straight wall may stray, and what is added to the clearance for that and for rounding. */
const STRAIGHTNESS = 2;
const MARGIN = 6;

/** Whether the lines that lead straight away from a wall leave a triangle by this half-edge. */
type LeadsAway = (edge: number) => boolean;

/**
 * Polygons that cover the floor within `clearance` of a wall: a strip along each straight run, and a wedge at each
 * corner that juts out. Each applies to the triangles that are reached by walking straight away from its wall.
 */
export function* wallCutters(
  floor: Floor,
  clearance: number,
  resolution = resolutionOf(floor.points),
): Generator<Cutter> {
  const maker = new CutterMaker(floor, clearance, resolution);
  for (const runs of wallLoops(floor, maker.slack)) {
    for (let i = 0; i < runs.length; i++) {
      yield maker.strip(runs[i]);
      const wedge = maker.wedge(runs[i], runs[(i + 1) % runs.length]);
      if (wedge) yield wedge;
    }
  }
}

class CutterMaker {
  readonly slack: number;
  private readonly radius: number;
  private readonly visits: Int32Array;
  private visit = 0;

  constructor(
    private readonly floor: Floor,
    clearance: number,
    resolution: number,
  ) {
    this.slack = STRAIGHTNESS * resolution;
    this.radius = clearance + MARGIN * resolution;
    this.visits = new Int32Array(floor.islands.length);
  }

  strip(run: number[]): Cutter {
    const { points, corners } = this.floor;
    const [a, b] = [corners[run[0]], corners[nextEdge(run[run.length - 1])]];
    const inward = this.inwardOf(run);
    const sides: number[] = [];
    this.addSide(sides, a, inward, this.radius);
    this.addSide(sides, a, inward + Math.PI / 2, 0);
    this.addSide(sides, b, inward - Math.PI / 2, 0);
    this.addSide(sides, a, inward + Math.PI, 2 * this.slack);
    return this.spread(sides, run, (edge) => {
      const from = 2 * corners[edge];
      const to = 2 * corners[nextEdge(edge)];
      return sides[0] * (points[to + 1] - points[from + 1]) > sides[1] * (points[to] - points[from]);
    });
  }

  /** Its outer sides are tangents to the circle round the corner, so it errs on the side of more clearance. */
  wedge(before: number[], after: number[]): Cutter | null {
    const { points, corners, twins } = this.floor;
    const corner = corners[after[0]];
    const fan = [];
    for (let edge = after[0]; edge >= 0; edge = twins[previousEdge(edge)]) fan.push(edge);
    const first = this.inwardOf(after);
    const bend = this.inwardOf(before) - first;
    // Only the fan tells the tip of a slit from a spike, or knows how often a spiral goes round its newel.
    const fanBend = fan.reduce((sum, edge) => sum + this.angleAt(edge), -Math.PI);
    const sweep = bend + 2 * Math.PI * Math.round((fanBend - bend) / (2 * Math.PI));
    if (sweep <= 0) return null;

    const sides: number[] = [];
    const steps = Math.ceil(sweep / MOST_TURN);
    for (let i = 0; i <= steps; i++) this.addSide(sides, corner, first + (sweep * i) / steps, this.radius);
    if (sweep <= Math.PI) {
      this.addSide(sides, corner, first - Math.PI / 2, this.slack);
      this.addSide(sides, corner, first + sweep + Math.PI / 2, this.slack);
      this.addSide(sides, corner, first + sweep / 2 + Math.PI, 2 * this.slack);
    } else if (sweep < 2 * Math.PI) {
      const rest = 2 * Math.PI - sweep;
      for (let i = 1; i < 4; i++) this.addSide(sides, corner, first - (rest * i) / 4, this.radius);
    }
    return this.spread(sides, fan, (edge) => signedArea(points, corners[edge], corners[nextEdge(edge)], corner) > 0);
  }

  /** The direction from a run into the floor, as an angle from x towards z. */
  private inwardOf(run: number[]): number {
    const { points, corners } = this.floor;
    const [a, b] = [2 * corners[run[0]], 2 * corners[nextEdge(run[run.length - 1])]];
    return Math.atan2(points[b] - points[a], points[a + 1] - points[b + 1]);
  }

  private angleAt(edge: number): number {
    const { points, corners } = this.floor;
    const [a, b, c] = [corners[edge], corners[nextEdge(edge)], corners[previousEdge(edge)]];
    const alongX = (points[2 * b] - points[2 * a]) * (points[2 * c] - points[2 * a]);
    const alongZ = (points[2 * b + 1] - points[2 * a + 1]) * (points[2 * c + 1] - points[2 * a + 1]);
    return Math.atan2(signedArea(points, a, b, c), alongX + alongZ);
  }

  private addSide(sides: number[], vertex: number, angle: number, offset: number): void {
    const { points } = this.floor;
    const [x, z] = [Math.cos(angle), Math.sin(angle)];
    sides.push(x, z, x * points[2 * vertex] + z * points[2 * vertex + 1] + offset);
  }

  private spread(sides: number[], seeds: number[], leadsAway: LeadsAway): Cutter {
    const { twins } = this.floor;
    const visit = ++this.visit;
    const triangles: number[] = [];
    const enter = (edge: number): void => {
      if (this.visits[triangleOf(edge)] !== visit) triangles.push(triangleOf(edge));
      this.visits[triangleOf(edge)] = visit;
    };
    seeds.forEach(enter);
    for (const triangle of triangles) {
      for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        if (twins[edge] >= 0 && leadsAway(edge) && this.touches(edge, sides)) enter(twins[edge]);
      }
    }
    return { sides, triangles, removes: true };
  }

  private touches(edge: number, sides: number[]): boolean {
    const { points, corners } = this.floor;
    const a = 2 * corners[edge];
    const b = 2 * corners[nextEdge(edge)];
    let low = 0;
    let high = 1;
    for (let side = 0; side < sides.length; side += 3) {
      const limit = sides[side + 2] + this.slack;
      const from = sides[side] * points[a] + sides[side + 1] * points[a + 1] - limit;
      const to = sides[side] * points[b] + sides[side + 1] * points[b + 1] - limit;
      if (from > 0 && to > 0) return false;
      if (from > 0) low = Math.max(low, from / (from - to));
      if (to > 0) high = Math.min(high, from / (from - to));
    }
    return low <= high;
  }
}
