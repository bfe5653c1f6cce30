import { type Piece, pieceOf, type PieceShape } from "../../bake/plan/piece.js";
import { checkOptions, checkString, describe } from "../../mesh/checks.js";
import { nextEdge } from "../../mesh/floor.js";
import { distanceBetween } from "../../mesh/measures.js";
import type { Tolerances } from "../../mesh/repair/tolerances.js";
import type { Words } from "../../mesh/words.js";
import { checkFans, checkTriangles } from "./checkFloor.js";
import type { Sections } from "./container.js";
import { checkInteger, damaged, within } from "./damage.js";
import { Tag } from "./saved.js";
import { readArrays, readJson } from "./sections.js";
import { readWarnings } from "./warnings.js";

/** In mean edges. Welding leaves few edges shorter than its distance, and each cell reads all that lies within it. */
const MOST_WELD = 4;
/** As a share of the greatest coordinate. A weld distance is never less than two steps of float32 there. */
const LEAST_WELD = 2 ** -24;
const MOST_COUNT = 2 ** 31 - 1;

interface Heading {
  readonly name?: unknown;
  readonly vertexCount: number;
  readonly triangleCount: number;
  readonly tolerances: unknown;
  readonly warnings: unknown;
}

export function readPieces(sections: Sections): Piece[] {
  const list = readJson(sections, Tag.pieces);
  if (!Array.isArray(list) || list.length === 0) throw damaged("it lists no pieces of floor");
  const headings = list.map((heading, index) => within(`piece ${index}`, () => readHeading(heading)));
  const read = (tag: string, lengthOf: (heading: Heading) => number): Words[] =>
    readArrays(sections, tag, headings.map(lengthOf));
  const points = read(Tag.points, ({ vertexCount }) => 2 * vertexCount);
  const [corners, twins, heights] = [Tag.corners, Tag.twins, Tag.heights].map((tag) =>
    read(tag, ({ triangleCount }) => 3 * triangleCount),
  );
  return headings.map((heading, i) => {
    const shape = {
      points: points[i].floats,
      corners: corners[i].ints,
      twins: twins[i].ints,
      heights: heights[i].floats,
    };
    return within(`piece ${i}`, () => readPiece(heading, shape));
  });
}

function readHeading(given: unknown): Heading {
  checkOptions("the heading", given);
  const heading = given as Heading;
  checkInteger("vertexCount", heading.vertexCount, 3, MOST_COUNT);
  checkInteger("triangleCount", heading.triangleCount, 1, MOST_COUNT);
  return heading;
}

function readPiece({ name, tolerances, warnings }: Heading, shape: PieceShape): Piece {
  if (name !== undefined) checkString("name", name);
  checkTriangles(shape);
  checkFans(shape);
  return pieceOf(
    { ...shape, points: new Float64Array(shape.points), heights: new Float64Array(shape.heights) },
    {
      tolerances: readTolerances(tolerances, shape),
      warnings: readWarnings(warnings),
      ...(name !== undefined && { name }),
    },
  );
}

function readTolerances(given: unknown, { points, corners }: PieceShape): Tolerances {
  checkOptions("tolerances", given);
  const { weldDistance, stepHeight, overlapHeight } = given as Tolerances;
  const tolerances = { weldDistance, stepHeight, overlapHeight };
  for (const [name, value] of Object.entries(tolerances)) {
    if (!(Number.isFinite(value) && value >= 0))
      throw damaged(`${name} must be a length, but it is ${describe(value)}`);
  }
  let [reach, length] = [0, 0];
  for (let at = 0; at < points.length; at++) reach = Math.max(reach, Math.abs(points[at]));
  for (let edge = 0; edge < corners.length; edge++)
    length += distanceBetween(points, corners[edge], corners[nextEdge(edge)]);
  if (weldDistance < LEAST_WELD * reach || weldDistance > (MOST_WELD * length) / corners.length) {
    throw damaged(`a weldDistance of ${weldDistance} does not suit the size of its triangles`);
  }
  return tolerances;
}
