import type { NavObstacle, Shape } from "../../mesh/features/shapes.js";
import type { Point } from "../../mesh/geometry.js";
import { faded, type Ink, Palette } from "./palette.js";
import type { Sketch } from "./sketch.js";

const CYLINDER_SIDES = 24;
const CYLINDER_UPRIGHTS = 4;

/**
 * @param wanted The crowd's obstacles now.
 * @param baked Those of the field in use. Whatever blocks in only one of the two lists awaits a re-bake.
 */
export function drawObstacles(sketch: Sketch, wanted: readonly NavObstacle[], baked: readonly NavObstacle[]): void {
  const [blocking, cutOut] = [byPlace(wanted, true), byPlace(baked, true)];
  for (const [place, shape] of byPlace(wanted, false)) {
    if (!blocking.has(place) && !cutOut.has(place)) drawShape(sketch, shape, Palette.open, false);
  }
  for (const [place, shape] of cutOut) if (!blocking.has(place)) drawShape(sketch, shape, Palette.pending, false);
  for (const [place, shape] of blocking) {
    drawShape(sketch, shape, cutOut.has(place) ? Palette.shut : Palette.pending, true);
  }
}

function byPlace(obstacles: readonly NavObstacle[], enabled: boolean): Map<string, Shape> {
  const chosen = obstacles.filter((obstacle) => obstacle.enabled === enabled);
  return new Map(chosen.map((shape) => [JSON.stringify({ ...shape, name: undefined, enabled: undefined }), shape]));
}

function drawShape(sketch: Sketch, shape: Shape, ink: Ink, isFilled: boolean): void {
  const height = shape.type === "box" ? shape.size.y : shape.height;
  const foot = footOf(shape);
  const top = foot.map(({ x, y, z }) => ({ x, y: y + height, z }));
  for (let i = 0; isFilled && i < foot.length; i++) {
    const next = (i + 1) % foot.length;
    sketch.triangle(foot[i], foot[next], top[next], faded(ink, 0.22));
    sketch.triangle(foot[i], top[next], top[i], faded(ink, 0.22));
  }
  const stride = shape.type === "cylinder" ? CYLINDER_SIDES / CYLINDER_UPRIGHTS : 1;
  for (let i = 0; i < foot.length; i += stride) sketch.stroke([foot[i], top[i]], 1.5, ink);
  for (const ring of [foot, top]) sketch.stroke([...ring, ring[0]], 1.5, ink);
}

function footOf(shape: Shape): readonly Point[] {
  if (shape.type === "polygon") return shape.points;
  const { x, y, z } = shape.center;
  if (shape.type === "cylinder") {
    const { radius, height } = shape;
    return Array.from({ length: CYLINDER_SIDES }, (_, i) => {
      const angle = (2 * Math.PI * i) / CYLINDER_SIDES;
      return { x: x + radius * Math.cos(angle), y: y - height / 2, z: z + radius * Math.sin(angle) };
    });
  }
  const { size, rotation = 0 } = shape;
  const [cos, sin] = [Math.cos(rotation), Math.sin(rotation)];
  return [0, 1, 2, 3].map((corner) => {
    const across = (corner < 2 ? size.x : -size.x) / 2;
    const along = (corner % 3 === 0 ? size.z : -size.z) / 2;
    return { x: x + across * cos + along * sin, y: y - size.y / 2, z: z - across * sin + along * cos };
  });
}
