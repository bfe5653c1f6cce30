import { type Prism, prismsOf, widen } from "../../mesh/features/prisms.js";
import type { NavObstacle } from "../../mesh/features/shapes.js";
import { enclosing, grown, type Point, type Rect } from "../../mesh/geometry.js";
import { anchorOf } from "./anchors.js";
import type { Contents, PlacedArea, Recipe } from "./contents.js";
import type { Patch } from "./piece.js";

/** An obstacle, an area or the end of a link, as the cells that it reaches see it. Equal keys mean equal features. */
export type Feature = Rect & { readonly key: string; readonly prisms: readonly Prism[] } & (
    | { readonly kind: "obstacle"; readonly isDoor: boolean }
    | { readonly kind: "area"; readonly cost: number; readonly speedFactor: number; readonly patch: Patch | null }
    | { readonly kind: "anchor"; readonly point: Point }
  );

/** In clearances: how far the strip and the wedges of a wall reach, with some to spare. */
export const CLEARANCE_REACH = 1.2;

const keys = new WeakMap<object, string>();

/**
 * The features of some contents by their keys, with the areas in their order. Those among `known` are reused. The order
 * of obstacles, their names and any repeats make no difference.
 */
export function collectFeatures(
  contents: Contents,
  recipe: Recipe,
  skin: number,
  known?: ReadonlyMap<string, Feature>,
): Map<string, Feature> {
  const features = new Map<string, Feature>();
  for (const obstacle of contents.obstacles) {
    if (!obstacle.enabled) continue;
    const key = obstacleKey(obstacle);
    features.set(key, known?.get(key) ?? obstacleFeature(key, obstacle, recipe, skin));
  }
  for (const placed of contents.areas) {
    if (placed.area.enabled === false || placed.patch === null) continue;
    let key = areaKey(placed);
    // A repeat counts, since it may cover an area that lies between the two.
    while (features.has(key)) key += "'";
    features.set(key, known?.get(key) ?? areaFeature(key, placed, recipe));
  }
  for (const link of contents.links) {
    for (const end of [link.from, link.to]) {
      const point = anchorOf(end, link, contents.pieces, recipe.origin);
      if (point === null) continue;
      const key = anchorKey(point);
      const at = { minX: point.x, maxX: point.x, minZ: point.z, maxZ: point.z };
      const bounds = grown(at, CLEARANCE_REACH * recipe.wallClearance + skin);
      features.set(key, known?.get(key) ?? { kind: "anchor", key, prisms: [], point, ...bounds });
    }
  }
  return features;
}

export function anchorKey(point: Point): string {
  return `anchor ${numbersOf(point)}`;
}

function obstacleKey(obstacle: NavObstacle): string {
  let key = keys.get(obstacle);
  if (key !== undefined) return key;
  const measures =
    obstacle.type === "box"
      ? [numbersOf(obstacle.center), numbersOf(obstacle.size), obstacle.rotation]
      : obstacle.type === "cylinder"
        ? [numbersOf(obstacle.center), obstacle.radius, obstacle.height]
        : [obstacle.height, obstacle.points.map(numbersOf)];
  keys.set(obstacle, (key = [obstacle.type, obstacle.clearance, measures, obstacle.isDoor].join()));
  return key;
}

function areaKey(placed: PlacedArea): string {
  const { area, patch } = placed;
  let key = keys.get(placed);
  if (key !== undefined) return key;
  const shape = "points" in area ? [area.height, area.points.map(numbersOf)] : ["triangles", patch!.triangles];
  keys.set(placed, (key = ["area", area.cost, area.speedFactor, shape].join()));
  return key;
}

function numbersOf({ x, y, z }: Point): number[] {
  return [x, y, z];
}

function obstacleFeature(key: string, obstacle: NavObstacle, { origin, clearance }: Recipe, skin: number): Feature {
  const prisms = prismsOf(obstacle, origin, clearance).map((prism) => widen(prism, skin));
  return { kind: "obstacle", key, prisms, isDoor: obstacle.isDoor === true, ...grown(enclosing(prisms), skin) };
}

function areaFeature(key: string, { area, patch = null }: PlacedArea, { origin }: Recipe): Feature {
  const prisms = "points" in area ? prismsOfArea(area, origin) : [];
  const bounds = enclosing(
    patch === null ? prisms : Array.from(patch.triangles, (triangle) => boundsOf(patch, triangle)),
  );
  return { kind: "area", key, prisms, cost: area.cost!, speedFactor: area.speedFactor!, patch, ...bounds };
}

export function prismsOfArea(
  { points, height }: { points: readonly Point[]; height?: number },
  origin: Point,
): Prism[] {
  return prismsOf({ type: "polygon", points, height: height ?? 1 }, origin, 0).map((prism) =>
    height === undefined ? { ...prism, bottom: -Infinity, top: Infinity } : prism,
  );
}

function boundsOf({ piece: { points, corners } }: Patch, triangle: number): Rect {
  const [xs, zs] = [0, 1].map((axis) => [0, 1, 2].map((corner) => points[2 * corners[3 * triangle + corner] + axis]));
  return { minX: Math.min(...xs), maxX: Math.max(...xs), minZ: Math.min(...zs), maxZ: Math.max(...zs) };
}
