import { buildBoxTree } from "../boxTree.js";
import type { Floor } from "../floor.js";
import { skinOf } from "../measures.js";
import { Island, ISLAND_WORDS, type MeshTables, Triangle, TRIANGLE_WORDS } from "../meshTables.js";
import { packedEdge } from "../packMeshes.js";
import { formFloor } from "../repair/assembleFloor.js";
import { Words } from "../words.js";

/** A floor with what it costs to cross. */
export interface GroundedFloor {
  readonly floor: Floor;
  /** Cost and speed factor for each triangle, or nothing if there are no areas. */
  readonly grounds: Float32Array;
}

/** The floor as it is with no obstacles. Its triangles are the floor's alone, and end after `Triangle.island`. */
export interface UncutFloor extends MeshTables {
  readonly grounds: Words;
}

export function uncutBytes({ triangles, boxes, islands, grounds }: UncutFloor): number {
  return 4 * (triangles.ints.length + boxes.ints.length + islands.ints.length + grounds.ints.length);
}

export function packUncut({ floor, grounds }: GroundedFloor): UncutFloor {
  const floorCount = floor.islands.length;
  const triangles = new Words(floorCount * TRIANGLE_WORDS);
  floor.corners.forEach((vertex, edge) => {
    const [triangle, side] = [Math.floor(edge / 3), edge % 3];
    const at = triangle * TRIANGLE_WORDS;
    triangles.floats[at + Triangle.points + 2 * side] = floor.points[2 * vertex];
    triangles.floats[at + Triangle.points + 2 * side + 1] = floor.points[2 * vertex + 1];
    triangles.ints[at + Triangle.twins + side] = packedEdge(floor.twins[edge], 0);
    triangles.floats[at + Triangle.heights + side] = floor.heights[edge];
    triangles.ints[at + Triangle.island] = floor.islands[triangle];
  });
  const groundWords = new Words(grounds.length);
  groundWords.floats.set(grounds);
  return {
    origin: floor.origin,
    skin: skinOf(floor),
    triangles,
    floorCount,
    grounds: groundWords,
    ...buildBoxTree(floor),
  };
}

/** Takes the floor out of a field that no obstacle has cut. It shares no buffer with the larger tables. */
export function extractUncut(tables: UncutFloor): UncutFloor {
  const { origin, skin, floorCount, boxes, grounds } = tables;
  const triangles = tables.triangles.ints.slice(0, floorCount * TRIANGLE_WORDS);
  for (let at = 0; at < triangles.length; at += TRIANGLE_WORDS) {
    triangles[at + Triangle.outline] = triangles[at + Triangle.delaunay] = triangles[at + Triangle.areaShare] = 0;
  }
  const islands = tables.islands.ints.slice();
  for (let at = Island.terrain; at < islands.length; at += ISLAND_WORDS) islands[at] = 0;
  return {
    origin,
    skin,
    floorCount,
    triangles: new Words(triangles),
    boxes: new Words(boxes.ints.slice()),
    islands: new Words(islands),
    grounds: new Words(grounds.ints.slice(0, 2 * floorCount)),
  };
}

/** `sources` gives the packed triangle for each of the floor's. */
export function unpackUncut(uncut: UncutFloor): GroundedFloor & { sources: Int32Array } {
  const { origin, triangles, floorCount, grounds } = uncut;
  const points = new Float64Array(6 * floorCount);
  const twins = new Int32Array(3 * floorCount);
  const heights = new Float64Array(twins.length);
  for (let edge = 0; edge < twins.length; edge++) {
    const [triangle, side] = [Math.floor(edge / 3), edge % 3];
    const at = triangle * TRIANGLE_WORDS;
    const twin = triangles.ints[at + Triangle.twins + side];
    points[2 * edge] = triangles.floats[at + Triangle.points + 2 * side];
    points[2 * edge + 1] = triangles.floats[at + Triangle.points + 2 * side + 1];
    twins[edge] = twin < 0 ? -1 : 3 * (twin >> 2) + (twin & 3);
    heights[edge] = triangles.floats[at + Triangle.heights + side];
  }
  const { floor, sources } = formFloor({ points, corners: twins.map((_, edge) => edge), twins, heights }, origin);
  return { floor, grounds: carryGrounds(grounds.floats, sources), sources };
}

/** The grounds of a cut floor, whose triangles come from `sources`. */
export function carryGrounds(grounds: Float32Array, sources: Int32Array): Float32Array {
  if (grounds.length === 0) return grounds;
  return new Float32Array(2 * sources.length).map((_, word) => grounds[2 * sources[word >> 1] + (word & 1)]);
}
