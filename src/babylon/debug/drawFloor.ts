import { type FieldTables, islandOf } from "../../kernel/tables.js";
import type { Point } from "../../mesh/geometry.js";
import { Ground, type MeshTables, Triangle, TRIANGLE_WORDS } from "../../mesh/meshTables.js";
import { floorTriangles } from "../../mesh/nearestFloor.js";
import { groundOf, twinOf } from "../../mesh/walk.js";
import { faded, type Ink, islandInk, Palette } from "./palette.js";
import type { Sketch } from "./sketch.js";

/** The corners of a floor triangle, in world space. */
export function cornersOf({ triangles: { floats }, origin }: MeshTables, triangle: number): [Point, Point, Point] {
  const at = triangle * TRIANGLE_WORDS;
  const corner = (i: number): Point => ({
    x: origin.x + floats[at + Triangle.points + 2 * i],
    y: origin.y + floats[at + Triangle.heights + i],
    z: origin.z + floats[at + Triangle.points + 2 * i + 1],
  });
  return [corner(0), corner(1), corner(2)];
}

/** @param isTinted Whether to fill each island with a colour, which would spoil those of a field. */
export function drawFloor(sketch: Sketch, tables: FieldTables, isTinted: boolean): void {
  for (const triangle of isTinted ? floorTriangles(tables) : []) {
    sketch.triangle(...cornersOf(tables, triangle), islandInk(islandOf(tables, triangle)));
  }
  forEachSide(tables, (from, to, triangle, neighbour) => {
    if (neighbour > triangle) sketch.line(from, to, 1, Palette.edge);
  });
  forEachSide(tables, (from, to, _, neighbour) => {
    if (neighbour < 0) sketch.stroke([from, to], 1.5, Palette.wall);
  });
}

/** Draws the ground as it was baked, so areas that overlap or miss the floor show as agents find them. */
export function drawAreas(sketch: Sketch, tables: FieldTables): void {
  const { floats } = tables.triangles;
  if (!tables.hasGrounds) return;
  const costOf = (triangle: number): number => floats[groundOf(tables.triangles, triangle) + Ground.cost];
  const speedOf = (triangle: number): number => floats[groundOf(tables.triangles, triangle) + Ground.speedFactor];
  const isPlain = (triangle: number): boolean => costOf(triangle) === 1 && speedOf(triangle) === 1;
  for (const triangle of floorTriangles(tables)) {
    if (!isPlain(triangle)) sketch.triangle(...cornersOf(tables, triangle), faded(areaInk(costOf(triangle)), 0.55));
  }
  forEachSide(tables, (from, to, triangle, neighbour) => {
    if (neighbour < 0 || isPlain(triangle)) return;
    const isBorder = costOf(neighbour) !== costOf(triangle) || speedOf(neighbour) !== speedOf(triangle);
    if (isBorder) sketch.line(from, to, 2, areaInk(costOf(triangle)));
  });
}

function areaInk(cost: number): Ink {
  if (cost === 1) return Palette.evenArea;
  return cost > 1 ? Palette.dearArea : Palette.cheapArea;
}

/** The neighbour is -1 at a wall. */
function forEachSide(
  tables: MeshTables,
  visit: (from: Point, to: Point, triangle: number, neighbour: number) => void,
): void {
  for (const triangle of floorTriangles(tables)) {
    const corners = cornersOf(tables, triangle);
    for (let side = 0; side < 3; side++) {
      visit(corners[side], corners[(side + 1) % 3], triangle, twinOf(tables.triangles, 4 * triangle + side) >> 2);
    }
  }
}
