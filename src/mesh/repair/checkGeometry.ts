import { checkOptions, describe, isCoordinate } from "../checks.js";
import type { NavGeometry } from "../geometry.js";
import { NavError } from "../navError.js";

/** Refuses arrays that are not triangles, and triangles that are not Y up. */
export function checkGeometry(geometry: NavGeometry): void {
  checkTriangles(geometry);
  checkUpAxis(geometry);
}

/** Refuses arrays that are not triangles. Level geometry may be mostly walls, so this is all that it must pass. */
export function checkTriangles(geometry: NavGeometry): void {
  checkOptions("The navmesh geometry { positions, indices }", geometry);
  const { positions, indices } = geometry;
  checkTriples("positions", positions, "x, y and z for each vertex");
  checkTriples("indices", indices, "three vertex numbers for each triangle");
  if (indices.length === 0) throw new NavError("The navmesh has no triangles: indices is empty. Has the mesh loaded?");
  checkPositions(positions);
  checkIndices(indices, positions.length / 3);
}

function checkTriples(name: string, array: unknown, content: string): void {
  const length = typeof array === "object" ? (array as ArrayLike<unknown> | null)?.length : undefined;
  if (length === undefined || !Number.isInteger(length) || length < 0) {
    throw new NavError(`${name} must be a flat array with ${content}, but it is ${describe(array)}.`);
  }
  if (length % 3 !== 0) {
    throw new NavError(`${name} has length ${length}, which is not a multiple of 3. It must be flat, with ${content}.`);
  }
}

function checkPositions(positions: ArrayLike<number>): void {
  for (let i = 0; i < positions.length; i++) {
    if (isCoordinate(positions[i])) continue;
    throw new NavError(
      `Vertex ${Math.floor(i / 3)} has ${"xyz"[i % 3]} = ${describe(positions[i])} (positions[${i}]). ` +
        "Every coordinate must be a finite number within ±1e15.",
    );
  }
}

function checkIndices(indices: ArrayLike<number>, vertexCount: number): void {
  for (let i = 0; i < indices.length; i++) {
    const vertex = indices[i];
    const isWhole = Number.isInteger(vertex) && vertex >= 0;
    if (isWhole && vertex < vertexCount) continue;
    const use = `Triangle ${Math.floor(i / 3)} uses vertex ${describe(vertex)} (indices[${i}])`;
    throw new NavError(
      isWhole
        ? `${use}, but there are only ${vertexCount} vertices. Do positions and indices come from the same mesh?`
        : `${use}, but a vertex number must be an integer from 0 up.`,
    );
  }
}

/** Walls face every way and fins are few, so only a mesh on its side has most of its faces and area facing Z. */
function checkUpAxis({ positions, indices }: NavGeometry): void {
  let area = 0;
  let count = 0;
  let sidewaysArea = 0;
  let sidewaysCount = 0;
  let first = -1;
  for (let i = 0; i < indices.length; i += 3) {
    const a = 3 * indices[i];
    const b = 3 * indices[i + 1];
    const c = 3 * indices[i + 2];
    const x = cross(positions, a + 1, b + 1, c + 1, 1);
    const y = cross(positions, a, b, c, 2);
    const z = cross(positions, a, b, c, 1);
    const size = Math.sqrt(x * x + y * y + z * z);
    area += size;
    if (size > 0) count++;
    if (Math.abs(z) <= Math.SQRT1_2 * size || Math.abs(y) > size / 2) continue;
    sidewaysArea += size;
    if (sidewaysCount++ === 0) first = i / 3;
  }
  if (sidewaysArea <= 0.75 * area || sidewaysCount <= count / 2) return;
  throw new NavError(
    `${Math.round((100 * sidewaysArea) / area)}% of the navmesh is vertical or nearly so, and faces along Z, ` +
      `starting with triangle ${first}. Is it Z up? Y must be up: turn it a quarter turn about X.`,
  );
}

/** Twice a triangle's area in the plane of two axes: the one that a, b and c index, and the one `offset` after it. */
function cross(values: ArrayLike<number>, a: number, b: number, c: number, offset: number): number {
  return (
    (values[b] - values[a]) * (values[c + offset] - values[a + offset]) -
    (values[c] - values[a]) * (values[b + offset] - values[a + offset])
  );
}
