import { bakeField, Crowd, loadField, rebakeField, saveField } from "harmonav/core";
import { describe, expect, it } from "vitest";
import { at } from "../support/levels.js";
import { fixture, jsonOf, level, resealed, same, sectionsOf, viewOf, walkThrough, withJson } from "./fields.js";

const optionsOf = (field) => jsonOf(saveField(field), "BAKE");
const isShut = (field) => field.raycast(at(0.5, 0.5), at(8, 0.5)).hit;

/** How fast an agent with a maxSpeed of 1 walks at a place. */
function speedAt(field, x: number, z: number) {
  const crowd = new Crowd(field);
  const agent = crowd.addAgent(at(x, z), { maxSpeed: 1, maxAcceleration: 1000 });
  agent.target = at(x + 1, z);
  for (let step = 0; step < 3; step++) crowd.update(0.01);
  return Number(Math.hypot(agent.velocity.x, agent.velocity.z).toFixed(2));
}

// The file is `level` on a tight budget, as the first release saved it.
describe("a file of version 1", () => {
  it("opens whole, and is steered by", () => {
    const field = loadField(fixture(1));
    expect(field.islandCount).toBe(2);
    expect(field.warnings.map(({ kind, places }) => [kind, places.length])).toEqual([["duplicate-triangle", 2]]);
    expect(field.closestPoint(at(21, 1)).y).toBeCloseTo(1);
    expect(field.findPath(at(0.5, 0.5), at(21, 1, 1)).complete).toBe(false);
    expect(field.raycast(at(0.5, 0.5), at(10.5, 10.5)).hit).toBe(true);
    expect(walkThrough(field, at(0.5, 0.5), at(10.5, 10.5)).state).toBe("arrived");
  });

  it("re-bakes as its navmesh would bake", () => {
    const obstacles = [{ type: "cylinder", center: at(21, 1, 1), radius: 0.4, height: 1 }] as const;
    expect(
      same(saveField(rebakeField(loadField(fixture(1)), obstacles)), saveField(bakeField(level, { obstacles }))),
    ).toBe(true);
  });

  it("has the directness that its damping gives away", () => {
    const bytes = fixture(1);
    const damping = sectionsOf(bytes).PTCH.start + 4 * 5;
    viewOf(bytes).setFloat32(damping, viewOf(bytes).getFloat32(damping, true) / 4, true);
    expect(optionsOf(loadField(resealed(bytes))).directness).toBe(5);
  });
});

// The file has the rooms of `furnished`, its doors as plain obstacles, its swamp and its links.
describe("a file of version 2", () => {
  const withOptions = (options) => loadField(withJson(fixture(2), "BAKE", (saved) => Object.assign(saved, options)));

  it("opens whole, is steered by, and re-bakes", () => {
    const field = loadField(fixture(2));
    expect(field.obstacles.map(({ name, enabled }) => [name, enabled])).toEqual([
      ["south", true],
      ["north", false],
    ]);
    expect(field.links.map(({ motion }) => motion)).toEqual(["jump", "teleport"]);
    expect(optionsOf(field).directness).toBe(7);
    expect(field.findPath(at(0.5, 0.5), at(13, 5.5)).crossings?.map(({ link }) => link)).toEqual([0, 1]);
    expect(field.findPath(at(13, 5.5), at(0.5, 0.5)).complete).toBe(false);
    expect(walkThrough(field, at(0.5, 0.5), at(8, 0.5)).state).toBe("arrived");
    expect([field, rebakeField(field, [])].map(isShut)).toEqual([true, false]);
  });

  it("has an area for each kind of ground", () => {
    const field = loadField(fixture(2));
    expect(field.areas).toEqual([{ triangles: expect.any(Array), cost: 4, speedFactor: 0.5 }]);
    expect([speedAt(field, 1.2, 2), speedAt(field, 1.2, 4)]).toEqual([0.5, 1]);
  });

  it("opens with the least cost, which float32 rounds to below the limit", () => {
    const bytes = fixture(2);
    viewOf(bytes).setFloat32(sectionsOf(bytes).UGRD.start, 0.01, true);
    expect(loadField(resealed(bytes)).areas.map(({ cost }) => cost)).toEqual([0.01, 4]);
  });

  it("keeps its clearance for obstacles, and does not pull its walls in again", () => {
    const field = withOptions({ clearance: 0.3 });
    expect(field.closestPoint(at(-1, 2)).x).toBeCloseTo(0);
    expect(field.raycast(at(0.5, 0.5), at(8, 0.5)).point.x).toBeCloseTo(4.4 - 0.3);
  });

  it("keeps a budget that was given, but not the default", () => {
    expect([5e6, 32e6].map((memoryBudget) => optionsOf(withOptions({ memoryBudget })).memoryBudget)).toEqual([
      5e6,
      undefined,
    ]);
  });

  it("is never refused for its budget, and can then be re-baked and saved", () => {
    const field = withOptions({ memoryBudget: 100 });
    const rebaked = rebakeField(field, [
      ...field.obstacles,
      { type: "cylinder", center: at(7, 3), radius: 0.5, height: 1 },
    ]);
    expect(rebaked.byteLength).toBeLessThanOrEqual(optionsOf(field).memoryBudget);
    expect(same(saveField(loadField(saveField(rebaked))), saveField(rebaked))).toBe(true);
  });
});

// The file is `pieced`.
it("a file of version 3 opens whole, is steered by, and re-bakes", () => {
  const field = loadField(fixture(3));
  expect(field.bake.contents.pieces.map(({ name }) => name)).toEqual([undefined, "yard", undefined]);
  expect(field.warnings.map(({ kind }) => kind)).toContain("duplicate-triangle");
  expect(field.obstacles.map(({ name, enabled, isDoor }) => [name, enabled, isDoor])).toEqual([
    ["south", true, true],
    ["north", false, true],
  ]);
  expect(field.areas).toMatchObject([
    { name: "swamp", cost: 4 },
    { triangles: [12, 13], speedFactor: 2 },
  ]);
  expect(optionsOf(field)).toMatchObject({ directness: 7, clearance: 0.1, stepHeight: 0.25, memoryBudget: 2e6 });
  expect(field.closestPoint(at(-6, 0.5)).x).toBeCloseTo(-4.9);
  expect([speedAt(field, 1.2, 2), speedAt(field, 1.2, 4), speedAt(field, 6.5, 0.5)]).toEqual([0.5, 1, 2]);
  expect(field.findPath(at(-4.5, 0.5), at(13, 5.5)).crossings?.map(({ link }) => link)).toEqual([0, 1]);
  expect(walkThrough(field, at(-4.5, 0.5), at(13, 5.5)).state).toBe("arrived");
  expect([field, rebakeField(field, [])].map(isShut)).toEqual([true, false]);
});
