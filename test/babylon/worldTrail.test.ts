import { bakeField, Crowd } from "harmonav/core";
import { expect, test } from "vitest";
import { Trail } from "../../src/babylon/behavior/trail.js";
import { standOnFloor, toWorld } from "../../src/mesh/nearestFloor.js";
import { Spot } from "../../src/mesh/spot.js";
import { planDistance } from "../support/floorOracle.js";
import { at, cells } from "../support/levels.js";

test("a trail ends its old part in straight lines, and goes on over the new floor", () => {
  const crowd = new Crowd(bakeField(cells(12, 12)), { autoRebake: false });
  const trail = new Trail(crowd);
  const spotAt = (x: number, z: number) => {
    const spot = new Spot();
    standOnFloor(crowd.field.tables, at(x, z), spot);
    return spot;
  };
  const walkOn = (steps: number) =>
    Array.from({ length: steps }, () => {
      const before = toWorld(crowd.field.tables, trail.shown);
      trail.advance(0.1);
      const after = toWorld(crowd.field.tables, trail.shown);
      expect(planDistance(before, after)).toBeLessThan(0.1001);
      return after;
    });
  trail.restartAt(spotAt(1, 2));
  trail.extendTo(spotAt(4, 2));
  // A wall comes down between the node and its agent, which then walks round a crate.
  crowd.addObstacle({ type: "box", center: at(3, 4, 1), size: { x: 0.5, y: 2, z: 10 } });
  crowd.addObstacle({ type: "box", center: at(7, 2, 1), size: { x: 2, y: 2, z: 2 } });
  crowd.rebake();
  trail.extendTo(spotAt(10, 2));

  expect(planDistance(walkOn(30).at(-1)!, at(4, 2))).toBeLessThan(1e-3);
  const rest = walkOn(90);
  expect(rest.filter(({ x, z }) => Math.max(Math.abs(x - 7), Math.abs(z - 2)) < 0.999)).toEqual([]);
  expect(planDistance(rest.at(-1)!, at(10, 2))).toBeLessThan(1e-3);
});

test.each([
  ["leaves no way", 14],
  ["leaves only a long way round", 10],
])("a trail passes a wall that came after its agent did, but before the report, and %s", (_, depth) => {
  const crowd = new Crowd(bakeField(cells(12, 12)), { autoRebake: false });
  const [trail, spot] = [new Trail(crowd), new Spot()];
  standOnFloor(crowd.field.tables, at(2.8, 2), spot);
  trail.restartAt(spot);
  crowd.addObstacle({ type: "box", center: at(3, depth / 2 - 1, 1), size: { x: 0.1, y: 2, z: depth } });
  crowd.rebake();
  standOnFloor(crowd.field.tables, at(3.2, 2), spot);
  trail.extendTo(spot, 2);
  expect(trail.length).toBeCloseTo(0.4);
  trail.advance(0.35);
  expect(planDistance(toWorld(crowd.field.tables, trail.shown), at(3.15, 2))).toBeLessThan(1e-3);
});
