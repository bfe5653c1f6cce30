import type { NavGeometry } from "harmonav/core";
import { evenMesh, type Point, spreadPoints, triangulate, type Walls } from "./paperShapes/evenMesh.js";
import { mazeWalls } from "./paperShapes/mazeWalls.js";

export const SHAPE_NAMES = ["disk", "concave", "holes", "maze"] as const;
export type ShapeName = (typeof SHAPE_NAMES)[number];

/** A closed curve over t in [0, 1], with the floor on its left. */
type Curve = (t: number) => Point;

const TURN = 2 * Math.PI;
const CURVE_SAMPLES = 4000;
const ROW_HEIGHT = Math.sqrt(3) / 2;

/**
 * An even Delaunay mesh of about `vertexCount` vertices, in the XZ plane within [-1, 1]².
 * The disk has a vertex at its centre. The maze gains rooms with the count, to keep a third of its vertices on walls.
 */
export function paperShape(name: ShapeName, vertexCount: number): NavGeometry {
  if (!(vertexCount >= 100 && vertexCount < Infinity)) {
    throw new RangeError(`A shape needs a finite count of 100 vertices or more, not ${vertexCount}.`);
  }
  const { points, triangles } = meshOf(name, vertexCount);
  return { positions: Float64Array.from(points.flatMap(([x, z]) => [x, 0, z])), indices: Uint32Array.from(triangles) };
}

function meshOf(name: ShapeName, vertexCount: number): { points: Point[]; triangles: number[] } {
  if (name === "disk") return disk(vertexCount);
  if (name === "maze") return evenMesh(mazeWalls(vertexCount));
  if (name === "concave") return evenMesh(wallsAlong([horseshoe], vertexCount));
  if (name !== "holes") throw new RangeError(`There is no shape "${name}". Choose from ${SHAPE_NAMES.join(", ")}.`);
  const holes = [hole(-0.42, -0.36, 0.22, 0.26), hole(0.42, -0.3, 0.2, 0.3), hole(-0.04, 0.46, 0.4, 0.17)];
  return evenMesh(wallsAlong([roundedSquare, ...holes], vertexCount));
}

/** Ring k has 6k vertices. */
function disk(vertexCount: number): { points: Point[]; triangles: number[] } {
  const rings = Math.round(Math.sqrt(vertexCount / 3) - 0.5);
  const ring = (k: number): Point[] =>
    Array.from({ length: 6 * k }, (_, i) => polar(k / rings, (TURN * (i + k / 2)) / (6 * k)));
  const walls = wallsOfLoops([ring(rings)], 1 / rings);
  const points: Point[] = [...walls.points, [0, 0]];
  for (let k = 1; k < rings; k++) points.push(...ring(k));
  return { points, triangles: triangulate(points, walls) };
}

function polar(radius: number, angle: number): Point {
  return [radius * Math.cos(angle), radius * Math.sin(angle)];
}

/** A rounded square, bent round the origin. */
function horseshoe(t: number): Point {
  const [across, along] = roundedSquare(t);
  return polar(0.64 + 0.34 * across, 2.65 * along);
}

function roundedSquare(t: number): Point {
  const [x, z] = polar(1, TURN * t);
  return polar((x ** 4 + z ** 4) ** -0.25, TURN * t);
}

function hole(x: number, z: number, halfWidth: number, halfDepth: number): Curve {
  return (t) => [x + halfWidth * Math.cos(TURN * t), z - halfDepth * Math.sin(TURN * t)];
}

function wallsAlong(curves: Curve[], vertexCount: number): Walls {
  const loops = curves.map((curve) => Array.from({ length: CURVE_SAMPLES + 1 }, (_, i) => curve(i / CURVE_SAMPLES)));
  let area = 0;
  let length = 0;
  for (const loop of loops) {
    for (let i = 1; i < loop.length; i++) {
      const [[ax, az], [bx, bz]] = [loop[i - 1], loop[i]];
      area += (ax * bz - az * bx) / 2;
      length += Math.hypot(bx - ax, bz - az);
    }
  }
  // Solves vertexCount = area / (ROW_HEIGHT·spacing²) + length / (2·spacing).
  const spacing = (length / 2 + Math.sqrt(length ** 2 / 4 + (4 * vertexCount * area) / ROW_HEIGHT)) / (2 * vertexCount);
  return wallsOfLoops(
    loops.map((loop) => spreadPoints(loop, spacing)),
    spacing,
  );
}

function wallsOfLoops(loops: Point[][], spacing: number): Walls {
  const walls: Walls = { points: [], next: [], spacing };
  for (const loop of loops) {
    const first = walls.points.length;
    walls.points.push(...loop);
    walls.next.push(...loop.map((_, i) => first + ((i + 1) % loop.length)));
  }
  return walls;
}
