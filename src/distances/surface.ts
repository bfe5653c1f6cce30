import { buildLaplacian, type Laplacian } from "../kernel/laplacian.js";
import type { IslandTriangles } from "../mesh/editableMesh.js";
import { type Floor, nextEdge } from "../mesh/floor.js";
import type { Point } from "../mesh/geometry.js";
import { type MeshTables, Triangle, TRIANGLE_WORDS } from "../mesh/meshTables.js";
import { NavError } from "../mesh/navError.js";
import { nearestFloor, toLocal, UNDERFOOT } from "../mesh/nearestFloor.js";
import { layOutFloor, packFloor, packOver } from "../mesh/packMeshes.js";
import { skinOf } from "../mesh/measures.js";
import { Words } from "../mesh/words.js";
import { Spot } from "../mesh/spot.js";
import { ANY_DISTANCE, takeCentroid, takeHeight, transfer, walk } from "../mesh/walk.js";

/** A point of a triangle, as the share of each corner. */
export interface Place {
  triangle: number;
  readonly shares: Float64Array;
}

/** A domain's mesh, with its vertices numbered as in its Laplacian, and its place in the world. */
export class Surface implements IslandTriangles {
  readonly laplacian: Laplacian;
  readonly points: Float64Array;
  readonly corners: Int32Array;
  readonly twins: Int32Array;
  readonly islands: Int32Array;
  /** World x, y, z for each vertex. */
  readonly positions: Float64Array;
  private readonly tables: MeshTables;
  /** Where this mesh's triangles start in the tables. */
  private readonly firstTriangle: number;

  constructor(floor: Floor, mesh: IslandTriangles) {
    const { vertexNumbers, points, islands } = (this.laplacian = buildLaplacian(mesh));
    this.points = points;
    this.corners = mesh.corners.map((vertex) => vertexNumbers[vertex]);
    this.twins = mesh.twins;
    this.islands = mesh.islands;
    const layout = layOutFloor(floor, [floor.islands.length]);
    this.firstTriangle = layout.firstTriangle + floor.islands.length;
    const triangles = new Words((this.firstTriangle + mesh.islands.length) * TRIANGLE_WORDS);
    packFloor(triangles, layout);
    packOver(triangles, layout, mesh, this.firstTriangle, Triangle.delaunay);
    this.tables = { origin: floor.origin, skin: skinOf(floor), triangles, root: 0 };
    this.positions = new Float64Array(3 * islands.length);
    this.drape(layout.places);
    floor.corners.forEach((vertex, edge) => {
      this.positions[3 * vertexNumbers[vertex] + 1] = floor.origin.y + floor.heights[edge];
    });
  }

  /** The place underfoot at a world point, or the nearest one. */
  locate(point: Point): Place {
    const [query, onFloor, spot] = [new Spot(), new Spot(), new Spot()];
    toLocal(this.tables, point, query);
    nearestFloor(this.tables, this.tables.root, UNDERFOOT, query, onFloor);
    transfer(this.tables.triangles, onFloor, Triangle.delaunay, spot);
    const triangle = spot.triangle - this.firstTriangle;
    const { points, corners } = this;
    const shares = new Float64Array(3);
    for (let corner = 0; corner < 3; corner++) {
      const a = 2 * corners[3 * triangle + ((corner + 1) % 3)];
      const b = 2 * corners[3 * triangle + ((corner + 2) % 3)];
      const area = (points[a] - spot.x) * (points[b + 1] - spot.z) - (points[a + 1] - spot.z) * (points[b] - spot.x);
      shares[corner] = Math.max(area, 0);
    }
    settle(shares);
    return { triangle, shares };
  }

  /** The nearest corner of a place's triangle that is an inner vertex. Every triangle has one. */
  innerCornerAt(place: Place): number {
    const { x, z } = this.pointAt(place);
    let nearest = -1;
    let least = Infinity;
    for (const vertex of this.corners.subarray(3 * place.triangle, 3 * place.triangle + 3)) {
      const gap = Math.hypot(this.positions[3 * vertex] - x, this.positions[3 * vertex + 2] - z);
      if (vertex >= this.laplacian.innerCount || gap >= least) continue;
      nearest = vertex;
      least = gap;
    }
    if (nearest >= 0) return nearest;
    throw new NavError(`The floor at (${x}, ${z}) is a sliver too thin to hold a vertex. Raise weldDistance.`);
  }

  pointOf(vertex: number): Point {
    const { positions } = this;
    return { x: positions[3 * vertex], y: positions[3 * vertex + 1], z: positions[3 * vertex + 2] };
  }

  pointAt({ triangle, shares }: Place): Point {
    const { positions, corners } = this;
    const a = 3 * corners[3 * triangle];
    const b = 3 * corners[3 * triangle + 1];
    const c = 3 * corners[3 * triangle + 2];
    return {
      x: shares[0] * positions[a] + shares[1] * positions[b] + shares[2] * positions[c],
      y: shares[0] * positions[a + 1] + shares[1] * positions[b + 1] + shares[2] * positions[c + 1],
      z: shares[0] * positions[a + 2] + shares[1] * positions[b + 2] + shares[2] * positions[c + 2],
    };
  }

  /** Gives each vertex its position. Heights are found by walking over the floor, as other floors may lie above it. */
  private drape(floorTriangles: Int32Array): void {
    const { points, corners, twins, positions, firstTriangle } = this;
    const { triangles, origin } = this.tables;
    const [from, to] = [new Spot(), new Spot()];
    const floorUnder = new Int32Array(this.islands.length).fill(-1);
    const queue: number[] = [];
    const reach = (triangle: number): void => {
      if (floorUnder[triangle] >= 0) return;
      takeCentroid(triangles, firstTriangle + triangle, to);
      walk(triangles, from, to, ANY_DISTANCE);
      floorUnder[triangle] = to.triangle;
      queue.push(triangle);
    };
    const walkFromCentroid = (triangle: number, a: number, b: number): void => {
      takeCentroid(triangles, firstTriangle + triangle, from);
      from.triangle = floorUnder[triangle];
      to.x = (points[2 * a] + points[2 * b]) / 2;
      to.z = (points[2 * a + 1] + points[2 * b + 1]) / 2;
      walk(triangles, from, to, ANY_DISTANCE);
    };
    for (const triangle of floorTriangles) {
      takeCentroid(triangles, triangle, from);
      reach(triangles.ints[triangle * TRIANGLE_WORDS + Triangle.delaunay] - firstTriangle);
    }
    for (const triangle of queue) {
      for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        const vertex = corners[edge];
        walkFromCentroid(triangle, vertex, vertex);
        takeHeight(triangles, to);
        positions[3 * vertex] = origin.x + to.x;
        positions[3 * vertex + 1] = origin.y + to.y;
        positions[3 * vertex + 2] = origin.z + to.z;
        if (twins[edge] < 0) continue;
        walkFromCentroid(triangle, vertex, corners[nextEdge(edge)]);
        from.copy(to);
        reach(Math.floor(twins[edge] / 3));
      }
    }
  }
}

/** A smaller share is rounding. */
const LEAST_SHARE = 1e-9;

/** Makes shares sum to 1, and puts a place that is all but on an edge or a vertex exactly there. */
export function settle(shares: Float64Array): void {
  const least = LEAST_SHARE * (shares[0] + shares[1] + shares[2]);
  for (let corner = 0; corner < 3; corner++) if (shares[corner] < least) shares[corner] = 0;
  const sum = shares[0] + shares[1] + shares[2];
  for (let corner = 0; corner < 3; corner++) shares[corner] = sum > 0 ? shares[corner] / sum : 1 / 3;
}
