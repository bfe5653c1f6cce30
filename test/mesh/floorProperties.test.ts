import { expect, it } from "vitest";
import { NavError } from "../../src/mesh/navError.js";
import { backsOf, clean, grid, mapPoints, riser, slab, type Face } from "./floorShapes.js";
import { forSeeds, randomLevel, RUNS } from "./randomLevels.js";

function spoil(quads: Face[], random: () => number) {
  const faces = [...quads, ...(random() < 0.4 ? backsOf(quads) : [])];
  for (const [a, b, c] of quads) {
    if (random() < 0.1) faces.push([a, b, c]);
    if (random() < 0.1) faces.push([a, b, a.map((value, axis) => (value + b[axis]) / 2)]);
    if (random() < 0.1) faces.push([a, c, [a[0], 1, a[2]]]);
  }
  const share = random() < 0.5 ? 0 : random();
  return faces
    .map((face) => ({ face: random() < share ? [...face].reverse() : face, order: random() }))
    .sort((a, b) => a.order - b.order)
    .map(({ face }) => face);
}

it("recovers a level from spoilt, tilted, turned and scaled soup", () => {
  forSeeds((random) => {
    const level = randomLevel(random);
    const [angle, tilt, scale] = [7 * random(), 0.5 * random(), 10 ** (6 * random() - 3)];
    const noise = random() < 0.5 ? 0 : 1e-4;
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    const faces = mapPoints(spoil(level.faces, random), ([x, y, z]) =>
      [x * cos - z * sin, y + tilt * x, x * sin + z * cos].map((value) => (value + noise * (random() - 0.5)) * scale),
    );
    const { islands, area, walls } = clean(faces);
    expect(islands).toBe(level.islands);
    expect(area / scale ** 2).toBeCloseTo(level.area, 1);
    expect(walls / scale).toBeCloseTo(level.walls, 1);
  });
});

it("joins the stepped tiles of each storey, and no two storeys", () => {
  forSeeds((random) => {
    const storeys = [randomLevel(random), randomLevel(random)];
    const faces = storeys.flatMap((level, storey) => {
      const lifts = level.faces.map(() => 2 * storey + 0.1 * random());
      return level.faces.map((face, i) => face.map(([x, , z]) => [x, lifts[i >> 1], z]));
    });
    const { islands, walls } = clean(faces);
    expect(islands).toBe(storeys[0].islands + storeys[1].islands);
    expect(walls).toBeCloseTo(storeys[0].walls + storeys[1].walls);
  });
});

it("joins stairs of any count, rise and direction by their risers", () => {
  forSeeds((random) => {
    const [count, rise, angle] = [2 + Math.floor(20 * random()), 0.05 + 0.3 * random(), 7 * random()];
    const stairs = Array.from({ length: count }, (_, i) => [
      ...slab(0.4 * i, 0, 0.4 * (i + 1), 1.5, rise * i),
      ...riser(0.4 * i, 0, 1.5, rise * (i - 1), rise * i),
    ]);
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    const { islands, walls } = clean(
      mapPoints(stairs.flat(), ([x, y, z]) => [x * cos - z * sin, y, x * sin + z * cos]),
    );
    expect(islands).toBe(1);
    expect(walls).toBeCloseTo(3 + 0.8 * count);
  });
});

it("smooths the folds of a grid whose inner vertices are shaken", () => {
  forSeeds((random) => {
    const shifts = Array.from({ length: 2 * 49 }, () => 0.9 * (random() - 0.5));
    const faces = mapPoints(grid(6, 6), ([x, y, z]) =>
      x % 6 && z % 6 ? [x + shifts[2 * (x + 7 * z)], y, z + shifts[2 * (x + 7 * z) + 1]] : [x, y, z],
    );
    const { islands, area, walls } = clean(faces);
    expect({ islands, area, walls }).toEqual({ islands: 1, area: expect.closeTo(36), walls: expect.closeTo(24) });
  });
});

it("makes a valid floor of any heap of triangles, or refuses it", () => {
  let built = 0;
  forSeeds((random) => {
    const noise = [0, 1e-7, 2e-4, 1e-2][Math.floor(4 * random())];
    const value = (steps: number) => Math.floor(steps * random()) + noise * random();
    const point = () => [value(4), 0.05 * value(2), value(4)];
    const faces = Array.from({ length: 1 + 60 * random() }, () => [point(), point(), point()]);
    try {
      clean(faces, { weldDistance: [undefined, undefined, 0, 0.3, 1.2][Math.floor(5 * random())] });
      built++;
    } catch (error) {
      if (!(error instanceof NavError)) throw error;
    }
  });
  expect(built).toBeGreaterThan(0.8 * RUNS);
});
