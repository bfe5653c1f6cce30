import { Crowd, type NavLink, type Point } from "harmonav/core";
import { type AutoLinkOptions, bakeLevelAsync } from "harmonav/recast";
import { describe, expect, it } from "vitest";
import { at, join, type Level, seeded, transformed } from "../support/levels.js";
import { block, placement } from "./blocks.js";

const LEAPS = { dropHeight: 3, jumpLength: 2 };
const linksOf = async (parts: Level[], autoLinks: AutoLinkOptions = LEAPS) =>
  (await bakeLevelAsync(join(...parts), { autoLinks })).links;
const kindsOf = (links: readonly NavLink[]) =>
  [...new Set(links.map(({ name, bidirectional }) => `${name} ${bidirectional ? "both ways" : "one way"}`))].sort();

/** A deck ends at x = 0, and a floor begins `gap` further on and `fall` lower. */
const ledge = (gap: number, fall: number, depth = 4) => [
  block(-4, -fall - 0.2, 0, 0, 0, depth),
  block(gap, -fall - 0.2, 0, gap + 5, -fall, depth),
];

describe("the links that are found in a level", () => {
  it.each([
    [0, 3, LEAPS, ["drop one way"]],
    [0, 0.8, { dropHeight: 1 }, ["drop one way"]],
    [0, 3.3, LEAPS, []],
    [0, 0.4, LEAPS, []],
    [2, 0, LEAPS, ["jump both ways"]],
    [2.6, 0, LEAPS, []],
    [1, 0, { dropHeight: 3 }, []],
    [1.5, 2, LEAPS, ["jump one way"]],
    [1.5, 2, { dropHeight: 3 }, []],
    [1.5, 2, { jumpLength: 2 }, []],
    [0, 1, { jumpHeight: 1 }, ["jump both ways"]],
  ])("for a gap of %d and a fall of %d under %o are %j, at any angle", async (gap, fall, leaps, kinds) => {
    const random = seeded(7 + 10 * gap + 100 * fall);
    for (const angle of [0, 7 * random(), 7 * random()]) {
      const place = placement(angle, 50 * random(), random(), 50 * random());
      const links = await linksOf(ledge(gap, fall).map(place.level), leaps);
      expect(kindsOf(links)).toEqual(kinds);
      for (const { from, to } of links) expect(from.y - to.y).toBeCloseTo(fall, 1);
    }
  });

  it.each([
    ["a wall", [block(-0.1, 0, 0, 0, 3, 4)]],
    ["a rail of 1 cm", [block(-0.01, 0.7, 0, 0, 0.71, 4)]],
    ["bars", [0.4, 1.2, 2, 2.8, 3.6].map((z) => block(-0.01, 0, z, 0, 3, z + 0.01))],
    ["a low ceiling", [block(-4, 1.85, 0, 7, 9, 4)]],
    ["a pane in mid-air", [block(0.5, -9, 0, 0.5, 9, 4)]],
  ])("never lead through %s", async (_, parts) => {
    expect(await linksOf([...ledge(1.5, 0), ...parts])).toEqual([]);
    expect(await linksOf([...ledge(0, 1), ...parts])).toEqual([]);
  });

  it("lead through a gap in a railing", async () => {
    const links = await linksOf([...ledge(0, 2, 12), block(-0.1, 0, 0, 0, 1, 8), block(-0.1, 0, 9.5, 0, 1, 12)]);
    expect(links.map(({ from }) => from.z)).toEqual([expect.closeTo(8.75, 0)]);
  });

  it("lead into a trench and over it", async () => {
    const links = await linksOf([...ledge(1.8, 0), block(0, -1.7, 0, 1.8, -1.5, 4)]);
    expect(kindsOf(links)).toEqual(["drop one way", "jump both ways"]);
  });

  it.each([3, 8])("keep a spacing of %d, and leave no long stretch without one", async (spacing) => {
    for (const parts of [ledge(0, 2, 40), ledge(1.5, 0, 40)]) {
      const places = (await linksOf(parts, { ...LEAPS, spacing })).map(({ from }) => from.z).sort((a, b) => a - b);
      const gaps = places.slice(1).map((z, i) => z - places[i]);
      expect(Math.min(...gaps)).toBeGreaterThan(spacing - 0.1);
      expect(Math.max(...gaps, 2 * places[0], 2 * (40 - places.at(-1)!))).toBeLessThan(2 * spacing + 1.5);
    }
  });

  it("are not wasted on the specks that are left of a narrow ledge", async () => {
    const random = seeded(2);
    for (let width = 0.8; width < 0.95; width += 0.02) {
      const wall = placement(7 * random(), 0, 0, 0).level(block(-3, 0, 0, 3, 1.5, width));
      expect((await linksOf([block(-6, -1, -6, 6, 0, 6), wall])).length).toBeLessThan(7);
    }
  });

  it("are left out where walking is about as short", async () => {
    const bridged = await linksOf([...ledge(1.5, 0, 20), block(0, -0.2, 0, 1.5, 0, 2)]);
    expect(bridged.length).toBeGreaterThan(1);
    expect(Math.min(...bridged.map(({ from }) => from.z))).toBeGreaterThan(4);
    const ramp = transformed(block(0, -1, 0, 2, 1, 2), (x, y, z) => [x, y > 0 ? -x / 2 : y, z]);
    expect(await linksOf([...ledge(0, 1), ramp])).toEqual([]);
  });

  it("take agents over a random town, and never through a house", async () => {
    const random = seeded(4);
    const houses = Array.from({ length: 16 }, (_, i) => {
      const [x, z] = [2 + 5 * (i % 4) + random(), 2 + 5 * (i >> 2) + random()];
      return [x, 0, z, x + 2.5 + 1.5 * random(), 0.8 + 0.9 * random(), z + 2.5 + 1.5 * random()] as const;
    });
    const ladder = { from: at(1, 1), to: at(23, 23), name: "mine" };
    const level = join(block(0, -1, 0, 24, 0, 24), ...houses.map((house) => block(...house)));
    const field = await bakeLevelAsync(level, { autoLinks: LEAPS, links: [ladder], cellSize: 0.1 });
    expect(field.links[0].name).toBe("mine");
    const isInHouse = ({ x, y, z }: Point) =>
      houses.some(([x0, , z0, x1, y1, z1]) => x > x0 && x < x1 && z > z0 && z < z1 && y < y1 - 0.3);
    const crowd = new Crowd(field, { avoidance: false });
    const agents = houses.flatMap(([x0, , z0, x1, y1, z1]) =>
      [at(1, 12), at(23, 1), at(12, 23)].map((target) =>
        Object.assign(crowd.addAgent(at((x0 + x1) / 2, (z0 + z1) / 2, y1)), { target }),
      ),
    );
    for (let frame = 0; frame < 600; frame++) {
      crowd.update(1 / 30);
      expect(agents.filter(({ link, position }) => link?.link.name !== "mine" && isInHouse(position)).length).toBe(0);
    }
    expect(agents.map(({ state }) => state)).toEqual(agents.map(() => "arrived"));
  });
});
