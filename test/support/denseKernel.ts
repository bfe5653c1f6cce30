import type { NavField } from "harmonav/core";
import { VERTEX_WORDS } from "../../src/kernel/tables.js";

/** The kernel of a field with one island and one level. Column `b` belongs to vertex `innerCount + b`. */
export function denseKernel({ tables }: NavField) {
  const { innerCount, logKernel, vertices, origin } = tables;
  const wallCount = logKernel.length / innerCount;
  return {
    innerCount,
    wallCount,
    logRow: (vertex: number) => Array.from(logKernel.subarray(vertex * wallCount, (vertex + 1) * wallCount)),
    placeOf: (vertex: number) => ({
      x: vertices.floats[vertex * VERTEX_WORDS] + origin.x,
      y: origin.y,
      z: vertices.floats[vertex * VERTEX_WORDS + 1] + origin.z,
    }),
  };
}
