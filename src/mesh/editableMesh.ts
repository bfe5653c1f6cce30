import { incircle, orient2d } from "robust-predicates";
import { toList } from "./lists.js";
import { nextEdge, previousEdge, type Triangles } from "./floor.js";

/** Triangles with the island of each. A vertex that no triangle uses keeps its number. */
export interface IslandTriangles extends Triangles {
  readonly islands: Int32Array;
}

/** A triangulation that is kept Delaunay, within its walls, while vertices come and go. Its layout is `Triangles`. */
export class EditableMesh {
  readonly points: number[];
  /** -1 throughout a triangle that has been removed. */
  readonly corners: number[];
  readonly twins: number[];
  readonly islands: number[];
  /** At first, true of the whole rim. Clear it where the floor goes on in another mesh. */
  readonly isWall: boolean[];
  /** One half-edge that starts at each vertex. */
  readonly edgeFrom: number[];
  /** Hears of each triangle that is made or changed. */
  onChange: ((triangle: number) => void) | null = null;
  private readonly suspects: number[] = [];

  constructor(source: IslandTriangles) {
    this.points = toList(source.points);
    this.corners = toList(source.corners);
    this.twins = toList(source.twins);
    this.islands = toList(source.islands);
    this.isWall = new Array<boolean>(source.points.length / 2).fill(false);
    this.edgeFrom = new Array<number>(source.points.length / 2).fill(-1);
    for (let edge = 0; edge < source.corners.length; edge++) {
      const vertex = source.corners[edge];
      this.edgeFrom[vertex] = edge;
      if (source.twins[edge] < 0) this.isWall[vertex] = true;
      else if (source.twins[edge] > edge) this.suspects.push(edge);
    }
  }

  /** Positive if a, b, c turn the way that a triangle's corners do. The sign is exact. */
  turn(a: number, b: number, c: number): number {
    return this.sideOf(a, b, this.points[2 * c], this.points[2 * c + 1]);
  }

  sideOf(a: number, b: number, x: number, z: number): number {
    const { points } = this;
    return -orient2d(points[2 * a], points[2 * a + 1], points[2 * b], points[2 * b + 1], x, z);
  }

  /** Whether a point is strictly inside the circumcircle of a half-edge's triangle. */
  encircles(edge: number, x: number, z: number): boolean {
    const { points, corners } = this;
    const a = 2 * corners[edge];
    const b = 2 * corners[nextEdge(edge)];
    const c = 2 * corners[previousEdge(edge)];
    return incircle(points[a], points[a + 1], points[b], points[b + 1], points[c], points[c + 1], x, z) > 0;
  }

  lengthOf(edge: number): number {
    const a = 2 * this.corners[edge];
    const b = 2 * this.corners[nextEdge(edge)];
    return Math.sqrt((this.points[a] - this.points[b]) ** 2 + (this.points[a + 1] - this.points[b + 1]) ** 2);
  }

  /** The half-edge without a twin that starts at a vertex of the mesh's rim. */
  rimFrom(vertex: number): number {
    let edge = this.edgeFrom[vertex];
    while (this.twins[edge] >= 0) edge = nextEdge(this.twins[edge]);
    return edge;
  }

  /** Flips edges until every edge that an edit has touched is Delaunay again. */
  restoreDelaunay(): void {
    const { suspects, twins, corners, points } = this;
    while (suspects.length > 0) {
      const edge = suspects.pop()!;
      if (corners[edge] < 0 || twins[edge] < 0) continue;
      const across = 2 * corners[previousEdge(twins[edge])];
      if (this.encircles(edge, points[across], points[across + 1])) this.flip(edge);
    }
  }

  /** Swaps an inner edge for the other diagonal of its two triangles. */
  flip(edge: number): void {
    const { corners, twins } = this;
    const twin = twins[edge];
    const bc = nextEdge(edge);
    const ca = previousEdge(edge);
    const ad = nextEdge(twin);
    const db = previousEdge(twin);
    const a = corners[edge];
    const b = corners[twin];
    const c = corners[ca];
    const d = corners[db];
    const pastBc = twins[bc];
    const pastCa = twins[ca];
    const pastAd = twins[ad];
    const pastDb = twins[db];
    const first = edge - (edge % 3);
    const second = twin - (twin % 3);
    this.write(first, c, a, d, pastCa, pastAd, second + 2);
    this.write(second, d, b, c, pastDb, pastBc, first + 2);
  }

  /** Adds a vertex at the middle of an edge, unless rounding would fold a triangle. */
  splitEdge(edge: number): boolean {
    const { corners, points } = this;
    const a = 2 * corners[edge];
    const b = 2 * corners[nextEdge(edge)];
    return this.splitEdgeAt(edge, (points[a] + points[b]) / 2, (points[a + 1] + points[b + 1]) / 2);
  }

  splitEdgeAt(edge: number, x: number, z: number): boolean {
    const twin = this.twins[edge];
    if (!this.seesOtherSides(edge, x, z) || (twin >= 0 && !this.seesOtherSides(twin, x, z))) return false;
    const rim = [nextEdge(edge), previousEdge(edge)];
    if (twin >= 0) rim.push(nextEdge(twin), previousEdge(twin));
    this.fillFan(rim, x, z, twin < 0);
    return true;
  }

  /** Adds a vertex inside a triangle, unless the point is on one of its sides. */
  splitTriangle(triangle: number, x: number, z: number): boolean {
    const edge = 3 * triangle;
    if (!this.seesOtherSides(edge, x, z) || !this.seesOtherSides(edge + 1, x, z)) return false;
    this.fillFan([edge, edge + 1, edge + 2], x, z, false);
    return true;
  }

  /** Replaces the three triangles round a vertex by one. `spoke` starts at that vertex. */
  mergeRound(spoke: number): void {
    const { corners, twins } = this;
    const second = twins[previousEdge(spoke)];
    const spokes = [spoke, second, twins[previousEdge(second)]];
    const [a, b, c] = spokes.map((edge) => corners[nextEdge(edge)]);
    const [pastAb, pastBc, pastCa] = spokes.map((edge) => twins[nextEdge(edge)]);
    this.edgeFrom[corners[spoke]] = -1;
    for (const edge of spokes) corners.fill(-1, edge - (edge % 3), edge - (edge % 3) + 3);
    this.write(spoke - (spoke % 3), a, b, c, pastAb, pastBc, pastCa);
  }

  /** Replaces the two triangles at a wall vertex by one. `spoke` runs from that vertex along the wall. */
  mergeAlongWall(spoke: number): void {
    const { corners, twins } = this;
    const second = twins[previousEdge(spoke)];
    const a = corners[nextEdge(spoke)];
    const b = corners[nextEdge(second)];
    const c = corners[previousEdge(second)];
    const pastAb = twins[nextEdge(spoke)];
    const pastBc = twins[nextEdge(second)];
    this.edgeFrom[corners[spoke]] = -1;
    corners.fill(-1, second - (second % 3), second - (second % 3) + 3);
    this.write(spoke - (spoke % 3), a, b, c, pastAb, pastBc, -1);
  }

  /** The mesh in typed arrays, without its removed triangles. */
  freeze(): IslandTriangles {
    const renumbered = new Int32Array(this.islands.length);
    let count = 0;
    for (let old = 0; old < renumbered.length; old++) renumbered[old] = this.corners[3 * old] < 0 ? -1 : count++;
    const corners = new Int32Array(3 * count);
    const twins = new Int32Array(3 * count);
    const islands = new Int32Array(count);
    renumbered.forEach((triangle, old) => {
      if (triangle < 0) return;
      islands[triangle] = this.islands[old];
      for (let side = 0; side < 3; side++) {
        const twin = this.twins[3 * old + side];
        corners[3 * triangle + side] = this.corners[3 * old + side];
        twins[3 * triangle + side] = twin < 0 ? -1 : 3 * renumbered[Math.floor(twin / 3)] + (twin % 3);
      }
    });
    return { points: new Float64Array(this.points), corners, twins, islands };
  }

  private seesOtherSides(edge: number, x: number, z: number): boolean {
    const apex = this.corners[previousEdge(edge)];
    return this.sideOf(this.corners[nextEdge(edge)], apex, x, z) > 0 && this.sideOf(apex, this.corners[edge], x, z) > 0;
  }

  /** Joins a new vertex to each half-edge of a rim, which is open where the vertex lies on a wall. */
  private fillFan(rim: number[], x: number, z: number, onWall: boolean): void {
    const { corners, twins, islands } = this;
    const centre = this.isWall.push(onWall) - 1;
    this.points.push(x, z);
    this.edgeFrom.push(-1);
    const sides = rim.map((edge) => ({ from: corners[edge], to: corners[nextEdge(edge)], past: twins[edge] }));
    const firsts = [rim[0] - (rim[0] % 3)];
    if (rim.length === 4) firsts.push(rim[2] - (rim[2] % 3));
    while (firsts.length < rim.length) {
      firsts.push(corners.length);
      corners.push(-1, -1, -1);
      twins.push(-1, -1, -1);
      islands.push(islands[firsts[0] / 3]);
    }
    const last = rim.length - 1;
    sides.forEach((side, i) => {
      const after = i < last ? firsts[i + 1] + 2 : onWall ? -1 : firsts[0] + 2;
      const before = i > 0 ? firsts[i - 1] + 1 : onWall ? -1 : firsts[last] + 1;
      this.write(firsts[i], side.from, side.to, centre, side.past, after, before);
    });
    this.restoreDelaunay();
  }

  private write(first: number, a: number, b: number, c: number, pastAb: number, pastBc: number, pastCa: number): void {
    this.writeEdge(first, a, pastAb);
    this.writeEdge(first + 1, b, pastBc);
    this.writeEdge(first + 2, c, pastCa);
    this.onChange?.(first / 3);
  }

  private writeEdge(edge: number, start: number, twin: number): void {
    this.corners[edge] = start;
    this.edgeFrom[start] = edge;
    this.twins[edge] = twin;
    if (twin < 0) return;
    this.twins[twin] = edge;
    this.suspects.push(edge);
  }
}
