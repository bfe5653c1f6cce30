import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { buildFloor } from "../../src/mesh/buildFloor.js";
import { nextEdge } from "../../src/mesh/floor.js";
import { areaOf, cotangentFacing, measureIslands } from "../../src/mesh/measures.js";
import { buildOutline } from "../../src/mesh/outline.js";
import { refine } from "../../src/mesh/refine.js";
import { bentCorridor, cells, deckOverFloor, forest, maze, spiral, transformed, twoRooms } from "../support/levels.js";
import { validateTriangles } from "../support/validateFloor.js";

const areaSum = (mesh) => mesh.islands.reduce((sum, _, triangle) => sum + areaOf(mesh, triangle), 0);
const wallVertices = (mesh) => new Set(mesh.corners.filter((_, edge) => mesh.twins[edge] < 0));

/** The same mesh without the vertices that no triangle uses. */
function compacted(mesh) {
  const used = [...new Set<number>(mesh.corners)];
  const numbers = new Map(used.map((vertex, i) => [vertex, i]));
  const points = Float64Array.from(used.flatMap((vertex) => [mesh.points[2 * vertex], mesh.points[2 * vertex + 1]]));
  return { ...mesh, points, corners: mesh.corners.map((vertex) => numbers.get(vertex)) };
}

function checkMeshes(level, isRefined) {
  const { floor } = buildFloor(level);
  const outline = buildOutline(floor);
  validateTriangles(compacted(outline));
  expect(new Set(outline.corners)).toEqual(wallVertices(outline));
  expect(areaSum(outline)).toBeCloseTo(areaSum(floor), 6);

  const finest = measureIslands(outline, floor.islandCount).map(({ width }) => width / 20);
  const mesh = refine(outline, isRefined ? { leastAngle: 30, finest, mostAdded: 1e5 } : null)!;
  const walls = wallVertices(mesh);
  expect(areaSum(mesh)).toBeCloseTo(areaSum(floor), 6);
  const faults = [];
  mesh.twins.forEach((twin, edge) => {
    if (areaOf(mesh, Math.floor(edge / 3)) <= 0) faults.push(`the triangle of ${edge} is folded`);
    if (twin < 0) return;
    if (mesh.twins[twin] !== edge || mesh.corners[twin] !== mesh.corners[nextEdge(edge)])
      faults.push(`${edge} is torn`);
    if (cotangentFacing(mesh, edge) + cotangentFacing(mesh, twin) < -1e-9) faults.push(`${edge} is not Delaunay`);
    if (walls.has(mesh.corners[edge]) && walls.has(mesh.corners[twin])) faults.push(`${edge} joins two walls`);
  });
  expect(faults).toEqual([]);
  return mesh;
}

describe.each([false, true])("the triangulation, with Ruppert refinement %s", (isRefined) => {
  it.each(
    Object.entries({
      grid: cells(12, 9),
      deck: deckOverFloor(),
      spiral: spiral(3),
      corridor: bentCorridor(3, 30),
      maze: maze(7, 0.2, 1),
    }),
  )("covers a %s with Delaunay triangles", (_, level) => void checkMeshes(level, isRefined));

  it("does so for any forest of pillars", () => {
    const property = fc.property(fc.nat(), fc.double({ min: 0, max: 1, noNaN: true }), (seed, density) => {
      checkMeshes(forest(11, density, seed), isRefined);
    });
    fc.assert(property, { seed: 1, numRuns: 25 });
  });

  it("gives a lone triangle an inner vertex", () => {
    const mesh = checkMeshes({ positions: [0, 0, 0, 2, 0, 0, 1, 0, 2], indices: [0, 1, 2] }, isRefined);
    expect(new Set(mesh.corners).size - wallVertices(mesh).size).toBe(1);
  });
});

it("keeps only the corners of straight walls, at any angle", () => {
  const turned = transformed(twoRooms(), (x, y, z) => [0.8 * x - 0.6 * z, y, 0.6 * x + 0.8 * z]);
  for (const level of [twoRooms(), turned])
    expect(new Set(buildOutline(buildFloor(level).floor).corners).size).toBe(12);
});

it("gives up a refinement that needs more vertices than it may add", () => {
  const outline = buildOutline(buildFloor(bentCorridor(2, 100)).floor);
  expect(refine(outline, { leastAngle: 20, finest: [0.05], mostAdded: 10 })).toBeNull();
});
