import type { NavGeometry, Point } from "harmonav/core";
import { findNeighbours, weld } from "../polygons.js";
import { type BoxNode, buildBoxTree } from "./boxTree.js";
import { MAX_CORNERS, mergePolygons, type Polygon } from "./mergePolygons.js";

const MAGIC = 0x444e4156;
const VERSION = 7;
const MAX_NUMBER = 0x7fff;
const AXES = ["x", "y", "z"] as const;

/**
 * A navmesh as one Detour tile, in the layout of DetourNavMesh.h. Recast's own builder would voxelise the triangles
 * and move their walls; this gives Detour the very navmesh that the other crowds get.
 */
export function encodeTile(geometry: NavGeometry): Uint8Array {
  const mesh = weld(geometry);
  const { vertices, triangles } = mesh;
  const polygons = mergePolygons(mesh);
  if (!fits(polygons, vertices)) {
    throw new Error(`${polygons.length} polygons on ${vertices.length} vertices do not fit in one Detour tile.`);
  }
  const neighbours = findNeighbours(polygons.map(({ corners }) => corners));
  const linkCount = neighbours.flat().length;
  const { min, max } = boundsOf(vertices);
  const cellsPerUnit = 60_000 / Math.max(...max.map((most, axis) => most - min[axis]));
  const tree = buildBoxTree(
    polygons.map(({ corners }, i) =>
      leafOf(
        corners.map((v) => vertices[v]),
        i,
        min,
        cellsPerUnit,
      ),
    ),
  );

  const counts = [polygons.length, vertices.length, linkCount, polygons.length, 0, triangles.length, tree.length];
  const [height, radius, climb] = [2, 0, 0.8];
  let firstTriangle = 0;
  return concatenate([
    Int32Array.of(MAGIC, VERSION, 0, 0, 0, 0, ...counts, 0, polygons.length),
    Float32Array.of(height, radius, climb, ...min, ...max, cellsPerUnit),
    Float32Array.from(vertices.flatMap(({ x, y, z }) => [x, y, z])),
    ...polygons.map(({ corners }, i) => encodePolygon(corners, neighbours[i])),
    new Uint32Array(3 * linkCount),
    ...polygons.map(({ triangles: { length } }) => Uint32Array.of(0, (firstTriangle += length) - length, length << 8)),
    Uint8Array.from(polygons.flatMap(encodeDetail)),
    ...tree.flatMap((node) => [Uint16Array.of(...node.min, ...node.max), Int32Array.of(node.item)]),
  ]);
}

export function fitsOneTile(geometry: NavGeometry): boolean {
  const mesh = weld(geometry);
  return fits(mergePolygons(mesh), mesh.vertices);
}

function fits(polygons: Polygon[], vertices: Point[]): boolean {
  return polygons.length <= MAX_NUMBER && vertices.length <= 2 * MAX_NUMBER;
}

export function boundsOf(points: Point[]): { min: number[]; max: number[] } {
  return {
    min: AXES.map((axis) => points.reduce((least, point) => Math.min(least, point[axis]), Infinity)),
    max: AXES.map((axis) => points.reduce((most, point) => Math.max(most, point[axis]), -Infinity)),
  };
}

function leafOf(points: Point[], item: number, origin: number[], cellsPerUnit: number): BoxNode {
  const { min, max } = boundsOf(points);
  const inCells = (value: number, axis: number): number => (value - origin[axis]) * cellsPerUnit;
  return { min: min.map(inCells).map(Math.floor), max: max.map(inCells).map(Math.ceil), item };
}

/** dtPoly: first link, corners, neighbours counted from 1, flags, and the corner count. */
function encodePolygon(corners: number[], neighbours: number[]): Uint16Array {
  const words = new Uint16Array(4 + 2 * MAX_CORNERS);
  words.set(corners, 2);
  words.set(
    neighbours.map((other) => other + 1),
    2 + MAX_CORNERS,
  );
  words.set([1, corners.length], 2 + 2 * MAX_CORNERS);
  return words;
}

/** For each triangle, three corners of the polygon, then two bits an edge that mark the polygon's rim. */
function encodeDetail({ corners, triangles }: Polygon): number[] {
  return triangles.flatMap((triangle) => {
    const at = triangle.map((vertex) => corners.indexOf(vertex));
    const isRim = (edge: number): boolean => (at[edge] + 1) % corners.length === at[(edge + 1) % 3];
    return [...at, [0, 1, 2].reduce((bits, edge) => bits | (Number(isRim(edge)) << (2 * edge)), 0)];
  });
}

function concatenate(parts: ArrayBufferView[]): Uint8Array {
  const bytes = new Uint8Array(parts.reduce((sum, part) => sum + part.byteLength, 0));
  let end = 0;
  for (const { buffer, byteLength } of parts) bytes.set(new Uint8Array(buffer), (end += byteLength) - byteLength);
  return bytes;
}
