import type { PositiveSystem } from "../kernel/wideSolver.js";
import { areaOf } from "../mesh/measures.js";
import type { Surface } from "./surface.js";

/** An obtuse angle gives the wall that it faces a negative weight, which would break the maximum principle. */
const LEAST_WEIGHT = 1e-12;

/** A connected part of a domain. Its *rows* are its inner vertices and then its wall vertices. */
export interface Island {
  readonly surface: Surface;
  /** The vertex of each row. */
  readonly vertices: number[];
  /** The row of each of the domain's vertices, on its own island. */
  readonly rows: Int32Array;
  readonly innerCount: number;
  /** For each row, a third of the area of its triangles. */
  readonly areas: Float64Array;
  readonly area: number;
}

export function splitIntoIslands(surface: Surface): Island[] {
  const { islands, innerCount } = surface.laplacian;
  const members: number[][] = [];
  const rows = islands.map((island, vertex) => (members[island] ??= []).push(vertex) - 1);
  const vertexAreas = new Float64Array(rows.length);
  surface.corners.forEach((vertex, edge) => (vertexAreas[vertex] += areaOf(surface, Math.floor(edge / 3)) / 3));
  return members.map((vertices) => {
    const areas = Float64Array.from(vertices, (vertex) => vertexAreas[vertex]);
    const area = areas.reduce((sum, part) => sum + part);
    return {
      surface,
      vertices,
      rows,
      innerCount: vertices.filter((vertex) => vertex < innerCount).length,
      areas,
      area,
    };
  });
}

export type Boundary = "dirichlet" | "neumann";

/** The matrix decay · A − Lᶜ: over the inner rows for a Dirichlet boundary, and over all for a Neumann one. */
export function systemOf(island: Island, boundary: Boundary, decay = 0): PositiveSystem {
  const { laplacian } = island.surface;
  const count = boundary === "dirichlet" ? island.innerCount : island.vertices.length;
  const first = new Int32Array(count + 1);
  const diagonal = island.areas.slice(0, count).map((area) => decay * area);
  const neighbours: number[] = [];
  const logWeights: number[] = [];
  for (let row = 0; row < count; row++) {
    const vertex = island.vertices[row];
    for (let entry = laplacian.first[vertex]; entry < laplacian.first[vertex + 1]; entry++) {
      const weight = Math.max(laplacian.weights[entry], LEAST_WEIGHT);
      const other = island.rows[laplacian.neighbours[entry]];
      diagonal[row] += weight;
      if (other >= count) continue;
      neighbours.push(other);
      logWeights.push(Math.log(weight));
    }
    first[row + 1] = neighbours.length;
  }
  return { first, diagonal, neighbours: Int32Array.from(neighbours), logWeights: Float64Array.from(logWeights) };
}
