import type { Contents, Recipe } from "./contents.js";

/**
 * What every cell of a field must be baked with alike. A change of it re-bakes them all, so each of its numbers moves
 * in coarse steps.
 */
export interface Style {
  /** κ. */
  readonly damping: number;
  /** Whether there is any area or link. Cost alone must then decide a way, which takes a finer mesh and more damping. */
  readonly hasTerrain: boolean;
  /** Refinement mends the triangles that have a smaller angle, in degrees, down to this share of a cell's width. */
  readonly leastAngle: number;
  readonly detail: number;
  /** The spacing of portals. */
  readonly cellShare: number;
  readonly widths: number;
  /** With terrain: the greatest circumradius of a triangle, and what that and its share of a cell are multiplied by. */
  readonly radius: number;
  readonly coarseness: number;
}

/**
 * From the best mesh to the leanest. The first shortens paths by under 1%, so it is kept for levels of few corners.
 * A span has a portal for each `cellShare` of its cell, and for so many `widths` of its floor.
 */
const MESHES = [
  { leastAngle: 30, detail: 0.15, cellShare: 0.1, widths: 0.7, coarseness: 1 },
  { leastAngle: 20, detail: 0.3, cellShare: 0.2, widths: 2, coarseness: 1 },
  { leastAngle: 20, detail: 0.6, cellShare: 0.3, widths: 8, coarseness: 3 },
  { leastAngle: 0, detail: 1, cellShare: 1, widths: 64, coarseness: 8 },
];
/** After the leanest mesh comes the same in larger cells, which cut fewer triangles, and take longer to re-bake. */
export const MOST_LEANNESS = MESHES.length;
const CELL_WEIGHT = 64;
const LEANEST_CELL_WEIGHT = 4096;
const MOST_WEIGHT_OF_BEST = 1000;
/** The width that damping follows moves in steps of this factor. */
const WIDTH_STEP = 3;
/** With terrain, no circumradius is above this share of the floor's span. */
const TERRAIN_RADIUS = 1 / 26;
/** Each edge loses about e^1.8 to the edges beside it. Damping of this much for a mean edge makes that 3% of it. */
const EDGE_DAMPING = 60;
/** The recipe's measures are taken anew when the floor is this many times off them. */
const REMEASURE = 2;

/** @param floor The measures of the floor with everything cut out of it. */
export function styleOf(contents: Contents, recipe: Recipe, floor: { width: number; weight: number }): Style {
  const width = recipe.width * WIDTH_STEP ** Math.round(Math.log(floor.width / recipe.width) / Math.log(WIDTH_STEP));
  const mesh =
    MESHES[Math.min(Math.max(recipe.leanness, floor.weight > MOST_WEIGHT_OF_BEST ? 1 : 0), MESHES.length - 1)];
  const hasTerrain = contents.areas.length + contents.links.length > 0;
  if (!hasTerrain) return { hasTerrain, radius: Infinity, damping: recipe.directness / (width / 2), ...mesh };
  const radius = TERRAIN_RADIUS * recipe.span;
  const meanEdge = Math.min(mesh.coarseness * radius, width / 2);
  const leastCost = contents.areas.reduce((least, { area }) => Math.min(least, area.cost!), 1);
  const damping = EDGE_DAMPING / (meanEdge * 4 ** Math.round(Math.log2(leastCost) / 2));
  return { hasTerrain, radius, damping, ...mesh };
}

export function cellWeightOf({ leanness }: Recipe): number {
  return leanness === MOST_LEANNESS ? LEANEST_CELL_WEIGHT : CELL_WEIGHT;
}

export function isSameStyle(a: Style, b: Style): boolean {
  return (Object.keys(a) as (keyof Style)[]).every((name) => a[name] === b[name]);
}

export function measure(parts: readonly { area: number; wallLength: number }[]): { width: number; span: number } {
  const area = parts.reduce((sum, part) => sum + part.area, 0);
  const wallLength = parts.reduce((sum, part) => sum + part.wallLength, 0);
  return { width: Math.max((2 * area) / wallLength, 1e-9 * wallLength), span: Math.sqrt(area) };
}

/** Floor that streams comes and goes by a piece at a time, which must not change the style to and fro. */
export function remeasure(recipe: Recipe, { pieces }: Contents): Recipe {
  const { width, span } = measure(pieces);
  const isFarOff = (now: number, kept: number): boolean => Math.max(now / kept, kept / now) > REMEASURE;
  return isFarOff(width, recipe.width) || isFarOff(span, recipe.span) ? { ...recipe, width, span } : recipe;
}
