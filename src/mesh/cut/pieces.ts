import { nextEdge, previousEdge } from "../floor.js";
import { triangleOf } from "../repair/draft.js";
import { distance, signedWidth } from "./plane.js";

/** The triangles of a cut floor, rounded to float32, while they are tidied. Half-edges are as in `Floor`. */
export class Pieces {
  readonly points: Float64Array;
  /** -1 throughout a triangle that has been dropped. */
  readonly corners: number[] = [];
  readonly twins: number[] = [];
  readonly heights: number[] = [];
  readonly sources: number[] = [];
  readonly covers: number[] = [];

  /** @param givenVertices How many of the vertices are the floor's own. The cut made the rest. */
  constructor(
    readonly unrounded: readonly number[],
    readonly givenVertices: number,
  ) {
    this.points = new Float64Array(new Float32Array(unrounded));
  }

  lengthOf(edge: number): number {
    return distance(this.points, this.corners[edge], this.corners[nextEdge(edge)]);
  }

  /** The signed width of a half-edge's triangle, were the half-edge to start at `start`. */
  widthAt(edge: number, start = this.corners[edge]): number {
    return signedWidth(this.points, start, this.corners[nextEdge(edge)], this.corners[previousEdge(edge)]);
  }

  /** The half-edges that start where this one does, in turn. At a wall vertex, the wall is first. */
  fanOf(edge: number): number[] {
    const { twins } = this;
    let first = edge;
    while (twins[first] >= 0 && nextEdge(twins[first]) !== edge) first = nextEdge(twins[first]);
    const fan = [first];
    for (let e = twins[previousEdge(first)]; e >= 0 && e !== first; e = twins[previousEdge(e)]) fan.push(e);
    return fan;
  }

  pair(edge: number, twin: number): void {
    if (edge >= 0) this.twins[edge] = twin;
    if (twin >= 0) this.twins[twin] = edge;
  }

  drop(triangle: number): void {
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      this.pair(this.twins[edge], -1);
      this.corners[edge] = this.twins[edge] = -1;
    }
  }

  /** The lesser width of the two triangles that `flip` would make. */
  widthAfterFlip(edge: number): number {
    const { corners, twins } = this;
    const twin = twins[edge];
    return Math.min(this.widthAt(edge, corners[previousEdge(twin)]), this.widthAt(twin, corners[previousEdge(edge)]));
  }

  /** Swaps an inner edge for the other diagonal. Both triangles take after the twin's, with `height` at the apex. */
  flip(edge: number, height: number): void {
    const { corners, twins, heights } = this;
    const twin = twins[edge];
    const [ca, db] = [previousEdge(edge), previousEdge(twin)];
    const [pastCa, pastDb] = [twins[ca], twins[db]];
    corners[edge] = corners[db];
    corners[twin] = corners[ca];
    heights[edge] = heights[db];
    heights[nextEdge(edge)] = heights[twin];
    heights[twin] = heights[ca] = height;
    this.pair(edge, pastDb);
    this.pair(twin, pastCa);
    this.pair(ca, db);
    this.sources[triangleOf(edge)] = this.sources[triangleOf(twin)];
    this.covers[triangleOf(edge)] = this.covers[triangleOf(twin)];
  }

  /** The least width among the triangles that `collapse` would leave of a fan. */
  widthAfterCollapse(fan: number[], edge: number, target: number): number {
    let least = Infinity;
    for (const spoke of fan) if (!this.borders(spoke, edge)) least = Math.min(least, this.widthAt(spoke, target));
    return least;
  }

  /** Moves a fan's vertex, at one end of `edge`, to `target` at the other. The triangles on that edge go. */
  collapse(fan: number[], edge: number, target: number): void {
    const { corners, twins } = this;
    for (const spoke of fan) corners[spoke] = target;
    for (const side of [edge, twins[edge]]) {
      if (side < 0) continue;
      const [left, right] = [twins[nextEdge(side)], twins[previousEdge(side)]];
      this.drop(triangleOf(side));
      if (corners[left] >= 0 && corners[right] >= 0) this.pair(left, right);
    }
  }

  /** Whether a half-edge's triangle lies on either side of `edge`. */
  private borders(spoke: number, edge: number): boolean {
    const twin = this.twins[edge];
    return triangleOf(spoke) === triangleOf(edge) || (twin >= 0 && triangleOf(spoke) === triangleOf(twin));
  }
}
