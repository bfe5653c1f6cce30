import { nextEdge, previousEdge } from "../../mesh/floor.js";
import { countUpTo, toList } from "../../mesh/lists.js";
import { GROUND_WORDS } from "../../mesh/meshTables.js";
import { formFloor } from "../../mesh/repair/assembleFloor.js";
import { signedArea } from "../../mesh/repair/signedArea.js";
import type { Carved, GroundedFloor } from "./carveCell.js";
import { axisAlong, type RimEdge, runsUp } from "./rim.js";
import type { Span } from "./seams.js";

/** In steps of float32: a wall that ends this near to where the neighbour's does is moved there, which spares a notch. */
const NUDGE = 16;

/** Gives a cell's floor a vertex at every stop of its spans. Each chain lists those of one span, as its half-edges run. */
export function conform(
  carved: Carved,
  spans: readonly Span[],
  resolution: number,
): GroundedFloor & { chains: number[][] } {
  const { edges } = carved.rim;
  const wanted = edges.map(() => new Set<number>());
  for (const span of spans) span.edges.forEach((edge, i) => wanted[edge].add(span.stops[i]).add(span.stops[i + 1]));
  const vertices = edges.map(
    ({ from, to, fromVertex, toVertex }) =>
      new Map([
        [from, fromVertex],
        [to, toVertex],
      ]),
  );
  const chainOf = ({ side, stops, edges: own }: Span): number[] => {
    const chain = stops.map((stop, i) => vertices[own[Math.min(i, own.length - 1)]].get(stop)!);
    return runsUp(side) ? chain : chain.reverse();
  };
  const lacksAny = wanted.some((stops, edge) => [...stops].some((stop) => !vertices[edge].has(stop)));
  if (!lacksAny) return { floor: carved.floor, grounds: carved.grounds, chains: spans.map(chainOf) };

  const used = new Set(wanted.flatMap((stops, edge) => [...stops].map((stop) => vertices[edge].get(stop))));
  const draft = new RimDraft(carved);
  edges.forEach((edge, index) => {
    const lacking = [...wanted[index]].filter((stop) => !vertices[index].has(stop));
    let before = runsUp(edge.side) ? edge.fromVertex : edge.toVertex;
    for (const stop of lacking.sort((a, b) => (runsUp(edge.side) ? a - b : b - a))) {
      const [gap, near] =
        stop - edge.from < edge.to - stop ? [stop - edge.from, edge.fromVertex] : [edge.to - stop, edge.toVertex];
      const isAtEnd = stop === (near === edge.fromVertex ? Math.min(...lacking) : Math.max(...lacking));
      const isOwn = edges.filter(({ fromVertex, toVertex }) => fromVertex === near || toVertex === near).length === 1;
      const isMoved = gap <= NUDGE * resolution && isAtEnd && isOwn && !used.has(near) && draft.move(near, edge, stop);
      vertices[index].set(stop, isMoved ? near : (before = draft.split(before, edge, stop)));
      if (isMoved) used.add(near);
    }
  });
  const { floor, sources } = formFloor({ ...draft, points: new Float64Array(draft.points) }, carved.floor.origin);
  const renumbered = new Int32Array(draft.points.length / 2);
  floor.corners.forEach(
    (vertex, edge) => (renumbered[draft.corners[3 * sources[Math.floor(edge / 3)] + (edge % 3)]] = vertex),
  );
  const grounds = new Float32Array(GROUND_WORDS * sources.length).map(
    (_, word) =>
      carved.grounds[GROUND_WORDS * draft.sources[sources[Math.floor(word / GROUND_WORDS)]] + (word % GROUND_WORDS)],
  );
  return { floor, grounds, chains: spans.map((span) => chainOf(span).map((vertex) => renumbered[vertex])) };
}

/** A floor while vertices are added to its rim. */
class RimDraft {
  readonly points: number[];
  readonly corners: number[];
  readonly twins: number[];
  readonly heights: number[];
  readonly sources: number[];
  /** The half-edge without a twin that starts at each vertex that has one. */
  private readonly rimFrom: number[] = [];

  constructor({ floor }: Carved) {
    this.points = toList(floor.points);
    this.corners = toList(floor.corners);
    this.twins = toList(floor.twins);
    this.heights = toList(floor.heights);
    this.sources = toList(countUpTo(floor.islands.length));
    floor.twins.forEach((twin, edge) => twin < 0 && (this.rimFrom[floor.corners[edge]] = edge));
  }

  /** Returns false, and leaves it where it is, if that would turn a triangle over. */
  move(vertex: number, { side }: RimEdge, place: number): boolean {
    const { points, corners, twins } = this;
    const at = 2 * vertex + axisAlong(side);
    const before = points[at];
    points[at] = place;
    for (let edge = this.rimFrom[vertex]; edge >= 0; edge = twins[previousEdge(edge)]) {
      if (signedArea(points, vertex, corners[nextEdge(edge)], corners[previousEdge(edge)]) > 0) continue;
      points[at] = before;
      return false;
    }
    return true;
  }

  /** Adds a vertex on the half-edge that starts at `start`, and returns it. */
  split(start: number, { side }: RimEdge, place: number): number {
    const { points, corners, twins, heights, rimFrom } = this;
    const ab = rimFrom[start];
    const [bc, ca] = [nextEdge(ab), previousEdge(ab)];
    const [end, axis] = [corners[bc], axisAlong(side)];
    const share = (place - points[2 * start + axis]) / (points[2 * end + axis] - points[2 * start + axis]);
    const height = heights[ab] + share * (heights[bc] - heights[ab]);
    const middle = points.push(points[2 * start], points[2 * start + 1]) / 2 - 1;
    points[2 * middle + axis] = place;
    const added = (rimFrom[middle] = corners.length);
    corners.push(middle, end, corners[ca]);
    heights.push(height, heights[bc], heights[ca]);
    twins.push(-1, twins[bc], bc);
    this.sources.push(this.sources[Math.floor(ab / 3)]);
    if (twins[bc] >= 0) twins[twins[bc]] = added + 1;
    else rimFrom[end] = added + 1;
    corners[bc] = middle;
    heights[bc] = height;
    twins[bc] = added + 2;
    return middle;
  }
}
