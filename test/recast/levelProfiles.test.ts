import { type NavField, NavError } from "harmonav/core";
import { bakeLevelAsync, createNavCrowdAsync } from "harmonav/recast";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { describe, expect, it } from "vitest";
import { addWalker, BACKENDS, run, useStage } from "../babylon/stage.js";
import { at, join, seeded } from "../support/levels.js";
import { block, placement } from "./blocks.js";

/** A wall along x = 0 has a hole that just fits a rat at z = 1, a door at z = 4, and a gate that just fits an ogre at z = 9. */
const YARD = join(
  block(-5, -1, 0, 5, 0, 12),
  ...[0, 1.251, 4.501, 10.201].map((from, i) => block(0, 0, from, 0.3, 3, [0.75, 3.5, 7.8, 12][i])),
);
const PROFILES = [
  { name: "rat", radius: 0.25 },
  { name: "ogre", radius: 1.2 },
];

describe("the profiles of a level", () => {
  it("each take the nearest gap that they fit, at any offset and angle", async () => {
    const random = seeded(3);
    for (let round = 0; round < 6; round++) {
      const { level, point } = placement(7 * random(), 90 * random(), random(), 90 * random());
      const field = await bakeLevelAsync(level(YARD), { profiles: PROFILES });
      const [origin, along] = [point(0, 0), point(0, 1)];
      const furthest = (kind: NavField) => {
        const { complete, points } = kind.findPath(point(-3, 1.5), point(3, 1.5));
        expect(complete).toBe(true);
        return Math.max(
          ...points.map(({ x, z }) => (x - origin.x) * (along.x - origin.x) + (z - origin.z) * (along.z - origin.z)),
        );
      };
      const kinds = [field.forProfile("rat"), field, field.forProfile("ogre")];
      expect(kinds.map(furthest)).toEqual([1.5, 4, 9].map((z) => expect.closeTo(z, 0)));
    }
  });

  it("can be forbidden the links that are found, by name", async () => {
    const level = join(block(-6, -1, 0, 0, 0, 6), block(1.5, -1, 0, 7, 0, 6), block(7, -3, 0, 14, -2, 6));
    const profiles = [
      { name: "ogre", radius: 1.2 },
      { name: "cart", costs: { jump: Infinity } },
    ];
    const field = await bakeLevelAsync(level, { profiles, autoLinks: { dropHeight: 2, jumpLength: 2 } });
    const ways = (kind: NavField) => [at(-3, 3), at(4, 3)].map((from) => kind.findPath(from, at(11, 3, -2)).complete);
    expect([field, field.forProfile("ogre"), field.forProfile("cart")].map(ways)).toEqual([
      [true, true],
      [true, true],
      [false, true],
    ]);
  });

  it("names the one that fits nowhere", async () => {
    const refusal = bakeLevelAsync(YARD, { profiles: [{ name: "whale", radius: 9 }] });
    await expect(refusal).rejects.toThrow(NavError);
    await expect(refusal).rejects.toThrow(/"whale"/);
  });
});

describe.each(BACKENDS)("a crowd from a level with profiles, on the %s", (backend) => {
  const stage = useStage(backend);

  it("sends an ogre round by the gate, while a guard takes the door", async () => {
    const options = { profiles: PROFILES.slice(1), autoUpdate: false };
    const crowd = await createNavCrowdAsync(stage.createScene(), YARD, options);
    const walkers = [{}, { profile: crowd.getProfile("ogre"), radius: 1.2 }].map((kind, i) =>
      addWalker(crowd, new Vector3(-1 - 2 * i, 0, 4), { ...kind, target: at(3, 1.5 + 3.5 * i), maxSpeed: 8 }),
    );
    const crossedAt = [NaN, NaN];
    await run(crowd, 3, () =>
      walkers.forEach(({ node: { position } }, i) => position.x < 0.3 && (crossedAt[i] = position.z)),
    );
    expect(crossedAt).toEqual([4, 9].map((z) => expect.closeTo(z, 0)));
    expect(walkers.map(({ behavior }) => behavior.state)).toEqual(["arrived", "arrived"]);
  });
});
