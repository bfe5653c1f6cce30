import { bakeField, Crowd, type BakeOptions } from "harmonav/core";
import { describe, expect, it } from "vitest";
import { clean, grid, mapPoints, quad, slab, soup, type Face } from "./floorShapes.js";
import { join } from "./pieceShapes.js";
import { forSeeds, randomLevel, randomPose } from "./randomLevels.js";

const at = (x: number, y: number, z: number) => ({ x, y, z });
type Spot = ReturnType<typeof at>;

/** Bakes the faces, and checks that a path and an agent get from each place to the next, and from the last to the first. */
function expectTour(faces: Face[], places: Spot[], options?: BakeOptions) {
  const field = bakeField(soup(faces), options);
  const crowd = new Crowd(field);
  const agent = crowd.addAgent(places[0], { radius: 0.1, reachRadius: 0.1, maxSpeed: 4 });
  places.forEach((from, i) => {
    const to = places[(i + 1) % places.length];
    expect(field.findPath(from, to).complete).toBe(true);
    agent.target = to;
    for (let step = 0; step < 600 && agent.state !== "arrived"; step++) crowd.update(1 / 30);
    const { x, y, z } = agent.position;
    expect(Math.hypot(x - to.x, y - to.y, z - to.z)).toBeLessThan(0.2);
  });
  return field.warnings.map(({ kind }) => kind);
}

/** Both ways to join parts: in one navmesh, and as pieces. */
const JOINERS = [(parts: Face[][]) => clean(parts.flat()), (parts: Face[][]) => join(parts)];

describe("a ramp's foot", () => {
  const rampUp = (x: number, z0: number, z1: number, y = 0) => [...slab(x, z0, 7, z1, y, 2), ...slab(7, z0, 9, z1, 2)];
  const tour = [at(1, 0, 5), at(8, 2, 4.5), at(9.5, 0, 4.5), at(6, 0, 4.5), at(5, 0, 1)];

  describe.each([
    ["along two edges", grid(10, 10), rampUp(3, 4, 6)],
    ["along part of an edge", grid(10, 10), rampUp(3, 4.1, 4.9)],
    ["across tiles", grid(10, 10), rampUp(3.4, 3.7, 6.2)],
    ["in the middle of a triangle", slab(0, 0, 10, 10), rampUp(2, 4, 6)],
    ["against a wall", grid(10, 10), rampUp(3.4, 4, 10)],
    ["that hovers", slab(0, 0, 10, 10), rampUp(2, 4, 6, 0.05)],
    ["that is sunk", grid(10, 10), rampUp(3.4, 4, 6, -0.05)],
  ])("%s", (_, floor, ramp) => {
    it("leads up and down, and the floor round it stays walkable", () => {
      expect(expectTour([...floor, ...ramp], tour)).toEqual(["ramp-foot"]);
      expectTour([...ramp, ...floor], tour, { clearance: 0.2 });
    });

    it("takes no floor, and moves a wall from the ramp to the floor beneath", () => {
      const [below, above] = [clean(floor), clean(ramp)];
      const expected = {
        islands: 1,
        area: expect.closeTo(100 + above.area),
        walls: expect.closeTo(below.walls + above.walls),
      };
      for (const joiner of JOINERS) {
        expect(joiner([floor, ramp])).toMatchObject(expected);
        expect(joiner([ramp, floor])).toMatchObject(expected);
      }
    });
  });

  it.each([0, 0.01, 0.1, 1])("joins two storeys when its head reaches %d into the upper", (overlap) => {
    const faces = [...grid(10, 10), ...slab(2.5, 4, 7 + overlap, 6, 0, 3), ...slab(7, 0, 10, 10, 3)];
    expectTour(faces, [at(1, 0, 5), at(9, 3, 1), at(9, 0, 1)]);
  });

  it.each([0.01, 0.1, 1])("joins a floor of its own width, which it overlaps by %d at both ends", (overlap) => {
    const faces = [...slab(0, 0, 5, 2), ...slab(5 - overlap, 0, 10 + overlap, 2, 0, 2), ...slab(10, 0, 15, 2, 2)];
    expectTour(faces, [at(1, 0, 1), at(14, 2, 1)]);
    // A lip that is cut off within a step of the ramp is dropped, or an agent could be placed on it.
    if (overlap < 1) expect(clean(faces).islands).toBe(1);
  });

  it("joins both ends of a bridge, a ramp that starts flat, and a landing on a hillside", () => {
    const bridge = [...slab(1.5, 4, 4, 6, 0, 1), ...slab(4, 4, 6, 6, 1), ...slab(6, 4, 8.5, 6, 1, 0)];
    expect(bakeField(soup([...grid(10, 10), ...bridge])).findPath(at(5, 1, 5), at(9.5, 0, 5)).points).toHaveLength(2);
    expectTour([...grid(10, 10), ...bridge], [at(0.5, 0, 5), at(5, 1, 5), at(5, 0, 5)]);
    expectTour([...grid(10, 10), ...slab(1.5, 4, 3.5, 6), ...rampUp(3.5, 4, 6)], tour);
    expectTour([...slab(0, 0, 10, 10, 5, 0), ...slab(4, 4, 12, 6, 3)], [at(9, 0.5, 5), at(11, 3, 5)]);
  });

  it("does not wall off more floor than it leads to", () => {
    const faces = [...slab(0, 0, 30, 2), ...slab(3, 0, 6, 2, 0, 2)];
    expectTour(faces, [at(1, 0, 1), at(29, 0, 1)]);
  });

  it("leaves alone a ramp that ends in the air, and a floor that only passes through another", () => {
    for (const joiner of JOINERS) {
      expect(joiner([grid(10, 10), rampUp(3.4, 4, 6, 0.5)]).islands).toBe(2);
      expect(joiner([grid(10, 10), rampUp(3.4, 4, 6, -2)]).islands).toBe(2);
    }
  });

  it("is joined wherever it stands, turned, tilted and scaled", () => {
    forSeeds((random) => {
      const { move, scale } = randomPose(random);
      const isOnGrid = random() < 0.5;
      const noise = random() < 0.5 ? 0 : 1e-4;
      const [x, z] = [0, 1].map(() => (isOnGrid ? 3 + Math.floor(3 * random()) : 3 + 2 * random()) + noise * random());
      const angle = isOnGrid ? (Math.floor(8 * random()) * Math.PI) / 4 : 7 * random();
      const [cos, sin, slope] = [Math.cos(angle), Math.sin(angle), 0.02 + 0.4 * random()];
      const corner = (u: number, v: number) => [x + u * cos - v * sin, slope * u, z + u * sin + v * cos];
      const ramp = [0, 1].flatMap((v) => quad(corner(0, v), corner(3, v), corner(3, v + 1), corner(0, v + 1)));
      const parts = [random() < 0.7 ? grid(8, 8) : slab(0, 0, 8, 8), ramp].map((part) => mapPoints(part, move));
      if (random() < 0.5) parts.reverse();
      for (const joiner of JOINERS) {
        const { islands, area, walls } = joiner(parts);
        expect(islands).toBe(1);
        expect(area / scale ** 2).toBeCloseTo(70, 0);
        expect(Math.abs(walls / scale - 42)).toBeLessThan(1);
      }
    });
  });
});

describe("floors that overlap at one height", () => {
  it.each([
    ["by 1 cm", slab(9.99, 0, 20, 10), 200, 60],
    ["by 1 cm, along part of a side", slab(9.99, 3, 20, 17), 240.07, 74],
    ["by 1 cm, and 1 cm higher", slab(9.99, 0, 20, 10, 0.01), 200, 60],
    ["by half", slab(5, 0, 20, 10), 200, 60],
    ["at a corner", slab(9, 9, 20, 20), 220, 80],
    ["as a cross", slab(-5, 8, 20, 9.9), 128.5, 70],
  ])("%s are joined, with a warning", (_, other, area, walls) => {
    for (const first of [slab(0, 0, 10, 10), grid(10, 10)]) {
      expect(expectTour([...first, ...other], [at(1, 0, 1), at(19, 0, 9.5)])).toContain("overlap");
      const expected = { islands: 1, area: expect.closeTo(area), walls: expect.closeTo(walls) };
      for (const joiner of JOINERS) expect(joiner([first, other])).toMatchObject(expected);
    }
  });

  it("come to one floor when a piece is laid twice, or within another", () => {
    const expected = { islands: 1, area: expect.closeTo(25), walls: expect.closeTo(20) };
    for (const second of [grid(5, 5), slab(0, 0, 5, 5), slab(1.5, 1.5, 3, 4)]) {
      const joined = join([grid(5, 5), second]);
      expect(joined).toMatchObject(expected);
      expect(new Set(joined.pieces)).toEqual(new Set([0]));
      expect(join([second, grid(5, 5)])).toMatchObject(expected);
      expect(clean([...second, ...grid(5, 5)])).toMatchObject(expected);
    }
  });

  it("close a ring that is one island already", () => {
    const ring = [...slab(0, 0, 9, 2), ...slab(7, 2, 9, 7), ...slab(0, 7, 9, 9), ...slab(0, 1.99, 2, 7)];
    expect(clean(ring)).toMatchObject({ islands: 1, area: expect.closeTo(56), walls: expect.closeTo(56) });
  });

  it("are not storeys, however large, nor floors whose corners touch", () => {
    for (const joiner of JOINERS) {
      for (const size of [10, 1000]) {
        expect(joiner([slab(0, 0, size, size), slab(size / 2, 1, size, size, 2.5)]).islands).toBe(2);
      }
      expect(joiner([slab(0, 0, 10, 10), quad([10 - 1e-4, 0, 5], [15, 0, 0], [20, 0, 5], [15, 0, 10])]).islands).toBe(
        2,
      );
    }
  });

  it("close up tiles whose overlaps differ, down to less than the weld distance", () => {
    forSeeds((random) => {
      const { move, scale } = randomPose(random);
      const more = () => 0.02 * random() ** 2;
      const tiles = Array.from({ length: 9 }, (_, i) => {
        const [x, z] = [2 * (i % 3), 2 * Math.floor(i / 3)];
        return mapPoints(slab(x - more(), z - more(), x + 2 + more(), z + 2 + more()), move);
      });
      for (const joiner of JOINERS) {
        const { islands, walls } = joiner(tiles);
        expect(islands).toBe(1);
        expect(walls / scale).toBeCloseTo(24.1, 0);
      }
    }, 100);
  });

  it("make the union of many modular pieces, turned, tilted and scaled", () => {
    forSeeds((random) => {
      const level = randomLevel(random);
      const { move, scale } = randomPose(random);
      const margin = [0.005, 0.05, 0.3][Math.floor(3 * random())];
      const boxes = Array.from({ length: level.faces.length / 2 }, (_, i) => {
        const [[x0, , z0], , [x1, , z1]] = level.faces[2 * i];
        return [x0 - margin, z0 - margin, x1 + margin, z1 + margin];
      });
      const expected = measureUnion(boxes);
      const parts = boxes.map(([x0, z0, x1, z1]) => mapPoints(slab(x0, z0, x1, z1), move));
      for (const joiner of JOINERS) {
        const { islands, area, walls } = joiner(parts);
        expect(islands).toBe(expected.islands);
        expect(area / scale ** 2).toBeCloseTo(expected.area, 1);
        expect(walls / scale).toBeCloseTo(expected.walls, 1);
      }
    }, 100);
  });
});

/** Measures a union of rectangles on the grid of their own sides. */
function measureUnion(boxes: number[][]) {
  const [xs, zs] = [0, 1].map((axis) =>
    [...new Set(boxes.flatMap((box) => [box[axis], box[axis + 2]]))].sort((a, b) => a - b),
  );
  const cells = new Set<number>();
  for (const [x0, z0, x1, z1] of boxes) {
    for (let i = xs.indexOf(x0); xs[i] < x1; i++) for (let j = zs.indexOf(z0); zs[j] < z1; j++) cells.add(i + 100 * j);
  }
  let [islands, area, walls] = [0, 0, 0];
  const left = new Set(cells);
  const flood = (cell: number): unknown =>
    left.delete(cell) && [1, -1, 100, -100].forEach((step) => flood(cell + step));
  for (const cell of cells) {
    const [i, j] = [cell % 100, Math.floor(cell / 100)];
    const [width, depth] = [xs[i + 1] - xs[i], zs[j + 1] - zs[j]];
    area += width * depth;
    for (const step of [1, -1, 100, -100]) if (!cells.has(cell + step)) walls += Math.abs(step) === 1 ? depth : width;
    if (left.has(cell)) islands++;
    flood(cell);
  }
  return { islands, area, walls };
}
