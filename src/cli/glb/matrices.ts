import { type GltfNode, malformed } from "./gltf.js";

/** Sixteen numbers, column by column, as in glTF. */
export type Matrix = readonly number[];

export const IDENTITY: Matrix = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];

export function matrixOf(node: GltfNode, name: string): Matrix {
  const checked = (values: number[], length: number): number[] => {
    if (Array.isArray(values) && values.length === length && values.every(Number.isFinite)) return values;
    throw malformed(`${name} has a transform that is not ${length} finite numbers`);
  };
  if (node.matrix) return checked(node.matrix, 16);
  const [x, y, z, w] = checked(node.rotation ?? [0, 0, 0, 1], 4);
  const scale = checked(node.scale ?? [1, 1, 1], 3);
  const axes = [
    [1 - 2 * (y * y + z * z), 2 * (x * y + z * w), 2 * (x * z - y * w), 0],
    [2 * (x * y - z * w), 1 - 2 * (x * x + z * z), 2 * (y * z + x * w), 0],
    [2 * (x * z + y * w), 2 * (y * z - x * w), 1 - 2 * (x * x + y * y), 0],
  ];
  const scaled = axes.flatMap((axis, column) => axis.map((value) => value * scale[column]));
  return [...scaled, ...checked(node.translation ?? [0, 0, 0], 3), 1];
}

export function multiply(outer: Matrix, inner: Matrix): Matrix {
  return IDENTITY.map((_, at) => {
    const row = at % 4;
    return [0, 1, 2, 3].reduce((sum, step) => sum + outer[4 * step + row] * inner[at - row + step], 0);
  });
}

/** One coordinate of the image of the point that begins at `at`. */
export function transform(matrix: Matrix, points: Float64Array, at: number, axis: number): number {
  return (
    matrix[axis] * points[at] +
    matrix[4 + axis] * points[at + 1] +
    matrix[8 + axis] * points[at + 2] +
    matrix[12 + axis]
  );
}

export function isMirror([a, b, c, , d, e, f, , g, h, i]: Matrix): boolean {
  return a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g) < 0;
}
