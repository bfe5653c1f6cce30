import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import fc from "fast-check";
import { bakeField } from "harmonav/core";
import { describe, expect, it } from "vitest";
import { carveCell } from "../../src/bake/cell/carveCell.js";
import { carveJobOf } from "../../src/bake/plan/jobs.js";
import { completeObstacle } from "../../src/mesh/features/shapes.js";
import { Ground } from "../../src/mesh/meshTables.js";
import { floorTriangles } from "../../src/mesh/nearestFloor.js";
import { groundOf } from "../../src/mesh/walk.js";
import { floorOracle } from "../support/floorOracle.js";
import { at, cells, deckOverFloor, forest, fromQuads, join, seeded, transformed, twoRooms } from "../support/levels.js";
import { validateFloor } from "../support/validateFloor.js";

const square = (side: number) => transformed(cells(1, 1), (x, y, z) => [side * x, y, side * z]);
const box = (x: number, z: number, width: number, depth: number, y = 0) => ({
  type: "box",
  center: at(x, z, y + 1),
  size: at(width, depth, 2),
});

/** Bakes a field, and checks the floor that is carved for each of its cells. */
function bakeChecked(level, options) {
  const field = bakeField(level, options);
  const { cells, contents, features, lattice, recipe } = field.bake;
  const ranks = { pieces: contents.pieces, areas: [...features.values()].filter(({ kind }) => kind === "area") };
  for (const { leaf, block } of cells.values()) {
    if (block !== null) validateFloor(carveCell(carveJobOf(leaf, ranks, lattice, recipe.origin)).floor);
  }
  return field;
}

/** The clearance is that of the obstacles alone, so the level's own walls stay where they are. */
const cut = (level, obstacles, clearance = 0) =>
  bakeChecked(level, { obstacles: obstacles.map((obstacle) => ({ ...obstacle, clearance })) });

function asLevel(field) {
  const { positions, indices } = field.triangulation();
  return { positions: [...positions], indices: [...indices] };
}

function trianglesOf(field) {
  const { positions } = field.triangulation();
  const table = field.tables.triangles;
  return Array.from(floorTriangles(field.tables), (triangle, i) => {
    const [a, b, c] = [0, 3, 6].map((offset) => at(positions[9 * i + offset], positions[9 * i + offset + 2]));
    return {
      corners: [a, b, c],
      area: Math.abs((b.x - a.x) * (c.z - a.z) - (b.z - a.z) * (c.x - a.x)) / 2,
      cost: table.floats[groundOf(table, triangle) + Ground.cost],
      speedFactor: table.floats[groundOf(table, triangle) + Ground.speedFactor],
    };
  });
}

const sumAreas = (triangles) => triangles.reduce((sum, { area }) => sum + area, 0);
const areaOf = (field) => sumAreas(trianglesOf(field));

/** How far outside a polygon a point is, by crossings of a ray. It is negative inside. */
function polygonDistance(points, { x, z }) {
  let [least, sign] = [Infinity, 1];
  points.forEach((a, i) => {
    const b = points[(i + 1) % points.length];
    const [dx, dz] = [b.x - a.x, b.z - a.z];
    const share = Math.min(Math.max(((x - a.x) * dx + (z - a.z) * dz) / (dx * dx + dz * dz), 0), 1);
    least = Math.min(least, Math.hypot(a.x + share * dx - x, a.z + share * dz - z));
    if (a.z > z !== b.z > z && x < a.x + ((z - a.z) * dx) / dz) sign = -sign;
  });
  return sign * least;
}

function shapeDistance(shape, point) {
  if (shape.type === "polygon") return polygonDistance(shape.points, point);
  const { center, size } = shape;
  if (shape.type === "cylinder") return Math.hypot(point.x - center.x, point.z - center.z) - shape.radius;
  const world = Matrix.RotationY(shape.rotation).multiply(Matrix.Translation(center.x, 0, center.z));
  const corner = (x, z) => Vector3.TransformCoordinates(new Vector3((x * size.x) / 2, 0, (z * size.z) / 2), world);
  return polygonDistance([corner(-1, -1), corner(1, -1), corner(1, 1), corner(-1, 1)], point);
}

function randomStar(random, center, reach) {
  const count = 4 + Math.floor(9 * random());
  const points = Array.from({ length: count }, (_, i) => {
    const [angle, radius] = [(2 * Math.PI * (i + 0.8 * random())) / count, reach * (0.15 + random())];
    return at(center.x + radius * Math.cos(angle), center.z + radius * Math.sin(angle));
  });
  return random() < 0.5 ? points : points.reverse();
}

function randomShape(random, reach) {
  const center = at(9 * random(), 9 * random());
  const length = () => reach * (0.05 + random());
  return [
    { type: "box", center, size: at(2 * length(), length(), 1), rotation: 20 * random() - 10 },
    { type: "cylinder", center, radius: length() / 2, height: 1 },
    { type: "polygon", points: randomStar(random, center, reach), height: 1 },
  ][Math.floor(3 * random())];
}

describe("obstacles in a floor", () => {
  it("take away what they cover, and nothing else", () => {
    const counts = { kept: 0, gone: 0 };
    const clearances = fc.constantFrom(0, 0.15);
    const property = fc.property(fc.nat(), fc.boolean(), clearances, (seed, isCrowded, clearance) => {
      const random = seeded(seed);
      const level = isCrowded ? square(9) : forest(9, 0.5, seed);
      const shapes = Array.from({ length: isCrowded ? 70 : 8 }, () => randomShape(random, isCrowded ? 0.6 : 2));
      const [wasFloor, isFloor] = [floorOracle(level, 1e-5), floorOracle(asLevel(cut(level, shapes, clearance)), 1e-5)];
      for (let sample = 0; sample < 120; sample++) {
        const point = at(9 * random(), 9 * random());
        const gaps = shapes.map((shape) => shapeDistance(shape, point) - clearance);
        const isCovered = gaps.some((gap) => gap < -1e-3);
        // Tangents stand for arcs, and their corners jut out.
        const isClear = gaps.every((gap, i) => gap > 1e-3 + 0.036 * (shapes[i].radius ?? 0) + 0.09 * clearance);
        if (!isCovered && !isClear) continue;
        expect(isFloor(point)).toBe(isClear && wasFloor(point));
        counts[isClear ? "kept" : "gone"]++;
      }
    });
    fc.assert(property, { seed: 1, numRuns: 24 });
    expect(Math.min(counts.kept, counts.gone)).toBeGreaterThan(400);
  });

  it("cut a thousand holes in two triangles", () => {
    const boxes = Array.from({ length: 1000 }, (_, i) => box(1 + 2 * (i % 40), 1 + 3 * Math.floor(i / 40), 1, 1));
    const field = cut(square(80), boxes);
    expect(field.islandCount).toBe(1);
    expect(areaOf(field)).toBeCloseTo(6400 - 1000, 0);
  });

  it("leave no gap where they touch each other or a wall, however thin they are", () => {
    const moved = transformed(twoRooms(), (x, y, z) => [0.1 * x + 0.7, y, 0.1 * z + 0.3]);
    expect(cut(moved, [box(1.55, 0.45, 1e-9, 0.1)]).islandCount).toBe(2);
    const row = [0, 1, 2].map((i) => box(0.35 + 0.7 * i, 1, 0.7, 0.1));
    expect(cut(square(2.1), row).islandCount).toBe(2);
    expect(cut(square(2), [box(0.5, 0.5, 1, 1), box(1.5, 1.5, 1, 1)]).islandCount).toBe(2);
  });

  it("block only the storey on which they stand", () => {
    const floorsAt = (obstacle) => {
      const isFloor = floorOracle(asLevel(cut(deckOverFloor(), [obstacle])));
      return [0, 3].filter((y) => isFloor(at(5, 6, y)));
    };
    expect(floorsAt(box(5, 6, 2, 2))).toEqual([3]);
    expect(floorsAt(box(5, 6, 2, 2, 3))).toEqual([0]);
    expect(floorsAt(box(5, 6, 2, 2, 3.2))).toEqual([0]);
    expect(floorsAt({ type: "cylinder", center: at(5, 6, 1.5), radius: 1, height: 3 })).toEqual([3]);
    expect(floorsAt({ type: "cylinder", center: at(5, 6, 2), radius: 1, height: 4 })).toEqual([]);
  });

  it("spare a ramp that passes over them, and reaches their height elsewhere", () => {
    const ramp = transformed(square(10), (x, _, z) => [x, x, z]);
    expect(areaOf(cut(ramp, [box(8, 5, 1, 1)]))).toBeCloseTo(100);
    expect(areaOf(cut(ramp, [box(1, 5, 1, 1)]))).toBeCloseTo(99);
  });

  it.each([
    [null, /^it must be an object/],
    [{ type: "ball" }, /^it.type must be "box"/],
    [{ ...box(0, 0, 1, 0) }, /^it.size.z must be a finite number above 0/],
    [{ ...box(0, NaN, 1, 1) }, /^it.center must have finite/],
    [{ ...box(0, 0, 1, 1), rotation: "1" }, /^it.rotation/],
    [{ ...box(0, 0, 1, 1), enabled: 1 }, /^it.enabled/],
    [{ ...box(0, 0, 1, 1), clearance: -1 }, /^it.clearance/],
    [{ ...box(0, 0, 1, 1), name: 7 }, /^it.name/],
    [{ type: "cylinder", center: at(0, 0), radius: 1 }, /^it.height/],
    [{ type: "polygon", height: 1, points: [at(0, 0), at(1, 1), at(2, 2)] }, /must enclose an area/],
    [{ type: "polygon", height: 1, points: [at(0, 0), at(1, 1), at(1, 0), at(0, 2)] }, /must not cross/],
  ])("refuse %j", (given, message) => {
    expect(() => completeObstacle("it", given)).toThrow(message);
  });

  it("take an outline that is closed, or has points along its sides", () => {
    const points = [at(2, 1), at(3, 1), at(3, 2), at(2, 2), at(2, 2), at(2, 3), at(1, 3), at(1, 2), at(1, 1), at(2, 1)];
    expect(areaOf(cut(square(4), [{ type: "polygon", points, height: 1 }]))).toBeCloseTo(13);
  });
});

describe("areas in a floor", () => {
  const ground = (level, areas, options = {}) => bakeChecked(level, { ...options, areas });
  const areaAtCost = (field, cost) => sumAreas(trianglesOf(field).filter((triangle) => triangle.cost === cost));

  it("give each triangle the ground of the last area over it, also after clearance and obstacles", () => {
    const property = fc.property(fc.nat(), fc.constantFrom(0, 0.1), (seed, clearance) => {
      const random = seeded(seed);
      const level = forest(9, 0.4, seed);
      const triangles = [...level.indices.keys()].filter((i) => 3 * i < level.indices.length && random() < 0.3);
      const listed = { ...level, indices: triangles.flatMap((i) => level.indices.slice(3 * i, 3 * i + 3)) };
      const [isListed, isNearListed] = [floorOracle(listed, 0), floorOracle(listed, 1e-3)];
      const [under, over] = [0, 1].map(() => randomStar(random, at(9 * random(), 9 * random()), 4));
      const areas = [
        { points: under, cost: 2 },
        { triangles, cost: 3 },
        { points: over, speedFactor: 0.25 },
      ];
      const obstacles = [{ ...randomShape(random, 2), clearance: 0 }];
      for (const { corners, area, cost, speedFactor } of trianglesOf(ground(level, areas, { clearance, obstacles }))) {
        for (let first = 0; first < 3; first++) {
          const [a, b, c] = [0, 1, 2].map((i) => corners[(first + i) % 3]);
          const point = at((8 * a.x + b.x + c.x) / 10, (8 * a.z + b.z + c.z) / 10);
          const [toUnder, toOver] = [polygonDistance(under, point), polygonDistance(over, point)];
          if (Math.min(Math.abs(toUnder), Math.abs(toOver)) < 1e-3 || isListed(point) !== isNearListed(point)) continue;
          const expected = toOver < 0 ? [4, 0.25] : [isListed(point) ? 3 : toUnder < 0 ? 2 : 1, 1];
          if (cost === expected[0] && speedFactor === expected[1]) continue;
          // Only a sliver along a border may take its neighbour's ground.
          expect(area).toBeLessThan(1e-4);
        }
      }
    });
    fc.assert(property, { seed: 2, numRuns: 10 });
  });

  it("keep to one storey by triangle or by height, and otherwise hold on all", () => {
    const storeys = join(
      square(4),
      transformed(square(4), (x, _, z) => [x, 3, z]),
    );
    const points = [at(0, 0), at(2, 0), at(2, 2), at(0, 2)];
    expect(areaAtCost(ground(storeys, [{ triangles: Uint16Array.of(2), cost: 5 }]), 5)).toBeCloseTo(8);
    expect(areaAtCost(ground(storeys, [{ points, height: 1, cost: 5 }]), 5)).toBeCloseTo(4);
    expect(areaAtCost(ground(storeys, [{ points, cost: 5 }]), 5)).toBeCloseTo(8);
  });

  it("follow a triangle that the repair splits", () => {
    // prettier-ignore
    const wide = fromQuads([[[0, 0, -2], [4, 0, -2], [4, 0, 0], [0, 0, 0]]]);
    const grounded = ground(join(wide, cells(4, 1)), [{ triangles: [0, 1], cost: 5 }]);
    expect([grounded.islandCount, areaAtCost(grounded, 5)]).toEqual([1, 8]);
  });

  it("warn when they miss the floor", () => {
    const { tables, warnings } = ground(square(4), [{ points: [at(9, 9), at(10, 9), at(9, 10)], cost: 2 }]);
    expect([tables.hasGrounds, warnings.map(({ kind }) => kind)]).toEqual([false, ["unused-area"]]);
  });

  it.each([
    [{ cost: 2 }, /either triangles or points, but it has neither/],
    [{ triangles: [0], cost: 0 }, /cost must be a number from 0.01 to 100/],
    [{ triangles: [0], speedFactor: NaN }, /speedFactor must be/],
    [{ triangles: [0.5] }, /triangles\[0\] must be an integer/],
    [{ triangles: 1 }, /array of triangle numbers/],
    [{ triangles: [0, 2] }, /areas\[0\].triangles\[1\] is 2, but the navmesh has only 2/],
  ])("refuse %j", (area, message) => {
    expect(() => ground(square(4), [area])).toThrow(message);
  });
});
