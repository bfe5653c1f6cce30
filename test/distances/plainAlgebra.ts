import type { Domain } from "../../src/distances.js";

export function vertexAt({ positions }: Domain, vertex: number) {
  return { x: positions[3 * vertex], y: positions[3 * vertex + 1], z: positions[3 * vertex + 2] };
}

/** −Lᶜ as a full matrix, and each vertex's area, from the domain's public mesh alone. */
export function denseLaplacian(domain: Domain) {
  const { vertexCount, indices } = domain;
  const matrix = Array.from({ length: vertexCount }, () => new Array<number>(vertexCount).fill(0));
  const areas = new Array<number>(vertexCount).fill(0);
  indices.forEach((apex, corner) => {
    const [i, j] = [1, 2].map((step) => indices[corner - (corner % 3) + ((corner + step) % 3)]);
    const [o, a, b] = [apex, i, j].map((vertex) => vertexAt(domain, vertex));
    const cross = Math.abs((a.x - o.x) * (b.z - o.z) - (a.z - o.z) * (b.x - o.x));
    const weight = ((a.x - o.x) * (b.x - o.x) + (a.z - o.z) * (b.z - o.z)) / cross / 2;
    matrix[i][j] -= weight;
    matrix[j][i] -= weight;
    matrix[i][i] += weight;
    matrix[j][j] += weight;
    areas[apex] += cross / 6;
  });
  return { matrix, areas };
}

export function corner(matrix: number[][], size: number) {
  return matrix.slice(0, size).map((row) => row.slice(0, size));
}

/** Gauss-Jordan, for a positive definite matrix. */
export function invert(matrix: number[][]) {
  const size = matrix.length;
  const rows = matrix.map((row, i) => Float64Array.from([...row, ...row.map((_, j) => Number(i === j))]));
  rows.forEach((pivotRow, pivot) => {
    const scale = pivotRow[pivot];
    for (let j = 0; j < 2 * size; j++) pivotRow[j] /= scale;
    for (const row of rows) {
      const factor = row === pivotRow ? 0 : row[pivot];
      for (let j = 0; factor !== 0 && j < 2 * size; j++) row[j] -= factor * pivotRow[j];
    }
  });
  return rows.map((row) => Array.from(row.subarray(size)));
}

export const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);

/** Equation 33, with the wall vertices' rows. */
export function densePoissonKernel(domain: Domain) {
  const { innerCount, vertexCount } = domain;
  const { matrix } = denseLaplacian(domain);
  const green = invert(corner(matrix, innerCount));
  const walls = Array.from({ length: vertexCount - innerCount }, (_, i) => innerCount + i);
  return matrix.map((_, vertex) =>
    walls.map((wall) =>
      vertex < innerCount ? -sum(green[vertex].map((value, i) => value * matrix[i][wall])) : Number(vertex === wall),
    ),
  );
}

/** The greatest error, as a share of the expected value plus `floor`. It is NaN if any value is. */
export function worstError(actual: ArrayLike<number>, expected: number[], floor: number) {
  return Math.max(
    ...expected.map((value, i) => (actual[i] === value ? 0 : Math.abs(actual[i] - value) / (Math.abs(value) + floor))),
  );
}
