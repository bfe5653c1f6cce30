import fc from "fast-check";
import { expect, it } from "vitest";
import { buildFloor } from "../../src/mesh/buildFloor.js";
import { NavError } from "../../src/mesh/navError.js";
import { corpusNavmesh } from "../support/corpus.js";
import { describeCorpus } from "../support/describeCorpus.js";
import { floorOracle } from "../support/floorOracle.js";
import { at, cells, deckOverFloor, forest, fromQuads, join, maze, seeded, spiral } from "../support/levels.js";
import { transformed, twoRooms, type Level } from "../support/levels.js";
import { validateFloor } from "../support/validateFloor.js";
import { areaOf, asLevel, between, cornerOf, wallDistance, wallsOf } from "./cutOracle.js";

/** How far the vertices of a rounded corner stand from it, in clearances. */
const OVERSHOOT = 1 / Math.cos((23 * Math.PI) / 180);

const turned = (level: Level, angle: number) =>
  transformed(level, (x, y, z) => [
    x * Math.cos(angle) - z * Math.sin(angle),
    y,
    x * Math.sin(angle) + z * Math.cos(angle),
  ]);

function pull(level: Level, clearance: number) {
  const built = buildFloor(level, { clearance });
  validateFloor(built.floor);
  return built;
}

/** Each new wall is about `clearance` from an old one, which a crack is not, and the floor is kept where it should be. */
function checkAgainstWalls(level: Level, clearance: number, { headroom = Infinity, samples = 300, slack = 1e-3 } = {}) {
  const given = buildFloor(level).floor;
  const { floor } = pull(level, clearance);
  const [oldWalls, newWalls] = [wallsOf(given), wallsOf(floor)];
  const random = seeded(1);
  const stride = Math.ceil(newWalls.length / samples / 4);
  const distances = newWalls
    .filter((_, i) => i % stride === 0)
    .flatMap(([a, b]) => [a, between(a, b, random())].map((p) => wallDistance(oldWalls, p, headroom)));
  expect(Math.min(...distances)).toBeGreaterThanOrEqual(clearance);
  expect(Math.max(...distances)).toBeLessThan(OVERSHOOT * clearance + slack);

  const isKept = floorOracle(asLevel(floor), slack / 10);
  for (let i = 0; i < samples; i++) {
    const edge = 3 * Math.floor(random() * given.islands.length);
    const p = between(
      between(cornerOf(given, edge), cornerOf(given, edge + 1), random()),
      cornerOf(given, edge + 2),
      random(),
    );
    const distance = wallDistance(oldWalls, p, headroom);
    if (distance > OVERSHOOT * clearance + slack) expect(isKept(p)).toBe(true);
    if (distance < clearance - slack) expect(isKept(p)).toBe(false);
  }
}

it("leaves a smaller rectangle with four wall vertices, however it is tiled, turned and tilted", () => {
  for (const angle of [0, 0.3, Math.PI / 4]) {
    for (const clearance of [0.25, 1, 2.5]) {
      const { floor, warnings } = pull(
        turned(
          cells(40, 7, undefined, (x, z) => x / 4 + z / 8),
          angle,
        ),
        clearance,
      );
      expect(areaOf(floor)).toBeCloseTo((40 - 2 * clearance) * (7 - 2 * clearance), 2);
      expect(wallsOf(floor)).toHaveLength(4);
      expect(warnings).toEqual([]);
    }
  }
});

it("rounds a pillar's corners as a regular octagon does", () => {
  const { floor } = pull(
    cells(9, 9, (x, z) => x !== 4 || z !== 4),
    0.5,
  );
  expect(areaOf(floor)).toBeCloseTo(64 - (1 + 4 * 0.5 + 8 * Math.tan(Math.PI / 8) * 0.25), 3);
  expect(wallsOf(floor)).toHaveLength(12);
});

it("closes a door of twice the clearance, and says what it cuts off or drops", () => {
  const level = join(
    twoRooms(),
    transformed(cells(3, 1), (x, y, z) => [x + 30, y + 2, z]),
  );
  expect(pull(level, 0.499).warnings).toEqual([]);
  const { floor, warnings } = pull(level, 0.5);
  expect(floor.islandCount).toBe(2);
  expect(warnings.map(({ kind, places }) => [kind, places.length])).toEqual([
    ["split-island", 1],
    ["lost-island", 1],
  ]);
  expect(floorOracle(twoRooms())(warnings[0].places[0])).toBe(true);
  expect(warnings[1].places[0].x).toBeGreaterThan(30);
  expect(warnings[1].places[0].y).toBeCloseTo(2);
});

it("refuses a clearance that is no length, or that leaves nothing", () => {
  for (const clearance of [-1, NaN, Infinity, "1", null, 1.5, 1e15]) {
    const build = () => buildFloor(cells(3, 5), { clearance: clearance as number });
    expect(build).toThrow(NavError);
    expect(build).toThrow(/clearance/);
  }
});

it("ignores the walls of floors above and below", () => {
  checkAgainstWalls(deckOverFloor(), 0.4, { headroom: 1 });
  checkAgainstWalls(spiral(3), 0.7, { headroom: 1 });
  const newel = (x: number, y: number, z: number) => (Math.hypot(x, z) < 3 ? [0, y, 0] : [x, y, z]);
  const { floor } = buildFloor(transformed(spiral(2), newel), { clearance: 0.5, stepHeight: 0.5 });
  validateFloor(floor);
  expect(floor.islandCount).toBe(1);
  expect(Math.min(...wallsOf(floor).map((wall) => wallDistance([wall], at(0, 0))))).toBeCloseTo(0.5, 3);
});

it("keeps the floor that runs on beneath a ramp's edges", () => {
  const ramp = fromQuads([
    [
      [2, 0, 3],
      [9, 3, 3],
      [9, 3, 6],
      [2, 0, 6],
    ],
  ]);
  const isKept = floorOracle(asLevel(pull(join(cells(12, 9), ramp), 0.4).floor));
  expect([at(6, 3.1), at(6, 2.9), at(8.9, 4.5), at(5.5, 4.5, 1.5)].map(isKept)).toEqual([true, true, true, true]);
  expect(isKept(at(5.5, 3.3, 1.5))).toBe(false);
});

it("keeps steps joined, and each side at its height", () => {
  const tread = (i: number) => transformed(cells(1, 3), (x, y, z) => [x + i, i / 20, z]);
  const stairs = join(...[0, 1, 2, 3].map(tread));
  checkAgainstWalls(stairs, 0.3);
  expect(pull(stairs, 0.3).floor.islandCount).toBe(1);
});

const runs = { seed: 7, numRuns: 40 };
const seeds = fc.integer({ min: 1, max: 1e6 });
const angles = fc.constantFrom(0, 1e-7, 1e-4, 0.3, Math.PI / 4, 2);

it("keeps its distance among pillars on hills, and in mazes", () => {
  const property = fc.property(
    seeds,
    angles,
    fc.constantFrom(1e-4, 0.05, 0.25, 0.4, 0.49999, 0.5),
    (seed, angle, clearance) => {
      const hills = transformed(forest(9, 0.6, seed), (x, y, z) => [x, Math.sin(x) * Math.cos(z), z]);
      checkAgainstWalls(turned(hills, angle), clearance, { samples: 100 });
      checkAgainstWalls(turned(maze(4, 0.3, seed), angle), clearance, { samples: 100 });
    },
  );
  fc.assert(property, runs);
});

it("opens no crack along slivers a few float32 steps wide", () => {
  const property = fc.property(seeds, angles, (seed, angle) => {
    const random = seeded(seed);
    const xs = [0];
    while (xs.at(-1)! < 6) xs.push(xs.at(-1)! + (random() < 0.7 ? 10 ** (-5.5 + 3 * random()) : 1));
    const corner = (i: number, z: number) => [xs[i], Math.sin(xs[i]), z];
    const quads = xs.slice(1).map((_, i) => [corner(i, 0), corner(i + 1, 0), corner(i + 1, 4), corner(i, 4)]);
    const clearance = 0.1 + random();
    const { floor } = buildFloor(turned(fromQuads(quads), angle), { clearance, weldDistance: 0 });
    validateFloor(floor);
    const [width, depth] = [xs.at(-1)! - 2 * clearance, 4 - 2 * clearance];
    const perimeter = wallsOf(floor).reduce((sum, [a, b]) => sum + Math.hypot(a.x - b.x, a.z - b.z), 0);
    expect(floor.islandCount).toBe(1);
    expect(areaOf(floor)).toBeCloseTo(width * depth, 3);
    expect(perimeter).toBeCloseTo(2 * (width + depth), 3);
  });
  fc.assert(property, runs);
});

describeCorpus("clearance on the corpus", () => {
  it.each(["arena", "level", "dungeon", "dungeon-tiled", "nav_test", "undulating"])(
    "keeps its distance in %s",
    (name) => {
      checkAgainstWalls(corpusNavmesh(name), 0.3, { headroom: name === "undulating" ? Infinity : 1 });
    },
  );

  it("keeps its distance in aurora", () => {
    checkAgainstWalls(corpusNavmesh("aurora"), 0.3, { samples: 60 });
  }, 60_000);
});
