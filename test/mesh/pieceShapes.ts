import { buildFloor, type FloorOptions } from "../../src/mesh/buildFloor.js";
import type { Floor } from "../../src/mesh/floor.js";
import { joinPieces } from "../../src/mesh/repair/joinPieces.js";
import { validateFloor } from "../support/validateFloor.js";
import { measure, soup, type Face } from "./floorShapes.js";

const origin = { x: 0, y: 0, z: 0 };

/** Cleans each piece alone, and lists the triangles whose corners `keeps` accepts as one floor. */
export function gather(pieces: Face[][], options: FloorOptions = {}, keeps = (_xs: number[]) => true) {
  const built = pieces.map((faces) => buildFloor(soup(faces), options, origin));
  const [points, corners, twins, heights, pieceOf]: number[][] = [[], [], [], [], []];
  built.forEach(({ floor }, piece) => {
    const edgesOf = (t: number) => [3 * t, 3 * t + 1, 3 * t + 2];
    const edges = Array.from(floor.islands.keys(), edgesOf)
      .filter((three) => keeps(three.map((edge) => floor.points[2 * floor.corners[edge]])))
      .flat();
    const numbers = new Map(edges.map((edge, i) => [edge, corners.length + i]));
    for (const edge of edges) {
      corners.push(points.length / 2 + floor.corners[edge]);
      twins.push(numbers.get(floor.twins[edge]) ?? -1);
      heights.push(floor.heights[edge]);
      if (edge % 3 === 0) pieceOf.push(piece);
    }
    points.push(...floor.points);
  });
  const floor: Floor = {
    origin,
    points: Float64Array.from(points),
    corners: Int32Array.from(corners),
    twins: Int32Array.from(twins),
    heights: Float64Array.from(heights),
    islands: new Int32Array(pieceOf.length),
    islandCount: 1,
  };
  return { floor, pieceOf: Int32Array.from(pieceOf), tolerances: built.map(({ tolerances }) => tolerances) };
}

/** Joins and validates pieces. */
export function join(...given: Parameters<typeof gather>) {
  const { floor, pieceOf, tolerances } = gather(...given);
  const joined = joinPieces(floor, pieceOf, tolerances);
  validateFloor(joined.floor);
  return { ...joined, pieces: joined.sources.map((source) => pieceOf[source]), ...measure(joined.floor) };
}
