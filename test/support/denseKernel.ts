import type { NavField } from "harmonav/core";
import { blocksOf } from "../../src/bake/bake.js";
import { edgeAfter, edgeBefore, startOf, twinOf } from "../../src/mesh/walk.js";
import { nextSpoke, vertexAt } from "../../src/steering/vertices.js";

/**
 * The paper's kernel of a field's Delaunay mesh, by one dense inversion that knows nothing of tiles. Nodes are the
 * mesh's vertices, the inner ones first.
 *
 * @param lossOf What more is taken from the logarithm of a half-edge's weight, given its length.
 */
export function denseKernel(field: NavField, lossOf = (_edge: number, _length: number) => 0) {
  const { triangles, damping } = field.tables;
  const cellOf = new Map<number, object>();
  for (const block of blocksOf(field.bake)) {
    const { firstDelaunay, triangleEnd } = block.layout;
    for (let triangle = firstDelaunay; triangle < triangleEnd; triangle++)
      cellOf.set(block.base / 16 + triangle, block);
  }
  const edges = [...cellOf.keys()].flatMap((triangle) => [4 * triangle, 4 * triangle + 1, 4 * triangle + 2]);
  const nodeAt = new Map<number, number>();
  /** For each node, the half-edges that start at it. */
  const fans: number[][] = [];
  for (const isInner of [true, false]) {
    for (const first of edges) {
      if (nodeAt.has(first) || vertexAt(triangles, first) >= 0 !== isInner) continue;
      const fan = [];
      for (let spoke = first; !nodeAt.has(spoke); spoke = nextSpoke(triangles, spoke)) {
        nodeAt.set(spoke, fans.length);
        fan.push(spoke);
      }
      fans.push(fan);
    }
  }
  const innerCount = fans.findIndex(([edge]) => vertexAt(triangles, edge) < 0);
  const placeAt = (edge) => [triangles.floats[startOf(edge)], triangles.floats[startOf(edge) + 1]];
  const halfCotangent = (edge) => {
    const [[ax, az], [bx, bz], [cx, cz]] = [edge, edgeAfter(edge), edgeBefore(edge)].map(placeAt);
    return ((ax - cx) * (bx - cx) + (az - cz) * (bz - cz)) / ((ax - cx) * (bz - cz) - (az - cz) * (bx - cx)) / 2;
  };
  const bounded = (weight, least) => Math.min(Math.max(weight, least), 50);

  const matrix = Array.from({ length: innerCount }, () => new Float64Array(innerCount));
  const toWalls = matrix.map(() => new Map<number, number>());
  fans.slice(0, innerCount).forEach((fan, node) => {
    for (const edge of fan) {
      const twin = twinOf(triangles, edge);
      // On the side of a cell, each half is kept positive by itself.
      const weight =
        cellOf.get(edge >> 2) === cellOf.get(twin >> 2)
          ? bounded(halfCotangent(edge) + halfCotangent(twin), 1e-6)
          : bounded(halfCotangent(edge), 5e-7) + bounded(halfCotangent(twin), 5e-7);
      const [[ax, az], [bx, bz]] = [edge, twin].map(placeAt);
      const length = Math.hypot(bx - ax, bz - az);
      const damped = weight * Math.exp(-damping * length - lossOf(edge, length));
      const other = nodeAt.get(twin)!;
      matrix[node][node] += weight;
      if (other < innerCount) matrix[node][other] -= damped;
      else toWalls[node].set(other - innerCount, damped);
    }
  });
  const green = invert(matrix);
  const poisson = green.map((row) => {
    const result = new Float64Array(fans.length - innerCount);
    toWalls.forEach((walls, node) => walls.forEach((weight, wall) => (result[wall] += row[node] * weight)));
    return result;
  });
  const vertexOf = (node: number) => vertexAt(triangles, fans[node][0]);
  const nodeOf = (vertex: number) => nodeAt.get(triangles.ints[8 * vertex])!;
  return { innerCount, fans, nodeAt, green, poisson, vertexOf, nodeOf, placeAt, triangles: [...cellOf.keys()] };
}

/** Gauss-Jordan. No entry of this inverse is negative, so even the least of them keeps its precision. */
function invert(matrix: Float64Array[]) {
  matrix.forEach((pivotRow, pivot) => {
    const scale = 1 / pivotRow[pivot];
    pivotRow[pivot] = 1;
    for (let i = 0; i < pivotRow.length; i++) pivotRow[i] *= scale;
    for (const row of matrix) {
      const share = row[pivot];
      if (row === pivotRow || share === 0) continue;
      row[pivot] = 0;
      for (let i = 0; i < row.length; i++) row[i] -= share * pivotRow[i];
    }
  });
  return matrix;
}
