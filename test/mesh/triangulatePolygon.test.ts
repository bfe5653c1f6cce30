import { expect, it } from "vitest";
import { convexParts } from "../../src/mesh/features/footprint.js";
import { triangulatePolygon } from "../../src/mesh/triangulatePolygon.js";
import { forSeeds } from "./randomLevels.js";

type Corner = { x: number; y: number; z: number };

const areaOf = (ring: Corner[]) =>
  ring.reduce((sum, { x, z }, i) => sum + (ring.at(i - 1)!.x * z - ring.at(i - 1)!.z * x) / 2, 0);

/** A star, or a skyline whose corners lie in rows. */
function randomPolygon(random: () => number): Corner[] {
  const count = 3 + Math.floor(20 * random());
  if (random() < 0.5) {
    return Array.from({ length: count }, (_, i) => {
      const [angle, radius] = [(2 * Math.PI * i) / count, 0.2 + random()];
      return { x: radius * Math.cos(angle), y: 0, z: radius * Math.sin(angle) };
    });
  }
  const roofs = Array.from({ length: count }, (_, i) => {
    const z = 1 + (i % 2) + 2 * Math.floor(2 * random());
    return [count - i, count - i - 1].map((x) => ({ x, y: 0, z }));
  });
  return [{ x: 0, y: 0, z: 0 }, { x: count, y: 0, z: 0 }, ...roofs.flat()];
}

function triangulate(ring: Corner[]) {
  const triangles: Corner[][] = [];
  const points = ring.flatMap(({ x, z }) => [x, z]);
  const isSound = triangulatePolygon(points, [...ring.keys()], 0, (a, b, c) =>
    triangles.push([ring[a], ring[b], ring[c]]),
  );
  return { isSound, areas: triangles.map(areaOf) };
}

it("fills a polygon with triangles of its own winding", () => {
  forSeeds((random) => {
    const ring = randomPolygon(random);
    const { isSound, areas } = triangulate(ring);
    expect([isSound, areas.length]).toEqual([true, ring.length - 2]);
    expect(areas.reduce((sum, area) => sum + Math.abs(area), 0)).toBeCloseTo(areaOf(ring), 9);
  });
});

it("reaches round a hole, and tells of a ring that it cannot fill", () => {
  const ringOf = (...xz: number[][]) => xz.map(([x, z]) => ({ x, y: 0, z }));
  const outer = ringOf([0, 0], [3, 0], [3, 3], [0, 3], [0, 0]);
  const { isSound, areas } = triangulate([...outer, ...ringOf([1, 1], [1, 2], [2, 2], [2, 1], [1, 1])]);
  expect([isSound, areas.reduce((sum, area) => sum + Math.abs(area))]).toEqual([true, 8]);
  expect(triangulate(ringOf([0, 0], [0, 2], [1, 3], [2, 2], [2, 0])).isSound).toBe(false);
});

it("parts a footprint into convex polygons, at most two for each inward corner and one more", () => {
  forSeeds((random) => {
    const ring = randomPolygon(random);
    const turnsOf = (part: Corner[]) => part.map((corner, i) => areaOf([part.at(i - 2)!, part.at(i - 1)!, corner]));
    const parts = convexParts(random() < 0.5 ? ring : [...ring].reverse());
    expect(Math.min(...parts.flatMap(turnsOf))).toBeGreaterThan(0);
    expect(parts.reduce((sum, part) => sum + areaOf(part), 0)).toBeCloseTo(areaOf(ring), 9);
    expect(parts.length).toBeLessThanOrEqual(2 * turnsOf(ring).filter((turn) => turn < 0).length + 1);
  });
});
