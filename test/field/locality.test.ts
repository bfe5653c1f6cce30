import { bakeField, saveField } from "harmonav/core";
import { describe, expect, it } from "vitest";
import { blocksOf } from "../../src/bake/bake.js";
import { rebakeField, rebakeFieldAsync } from "../../src/field/rebake.js";
import { heldBytes } from "../support/heldBytes.js";
import { at, cells, forest, maze, seeded, transformed } from "../support/levels.js";
import { isSameField } from "../support/sameField.js";

/** A cell and those round it, which may need other vertices on the sides that they share. */
const MOST_BLOCKS = 9;
const SIDE = 60;
const level = forest(SIDE + 1, 0.4, 1);
const emptyFloor = transformed(cells(1, 1), (x, y, z) => [SIDE * x, y, SIDE * z]);

const randomPlace = (random) => at(SIDE * random(), SIDE * random());
const randomBoxes = (random, count) =>
  Array.from({ length: count }, () => ({
    type: "box" as const,
    center: { ...randomPlace(random), y: 1 },
    size: at(0.3 + random(), 0.3 + random(), 2),
    rotation: 3 * random(),
  }));

/** Paths and distances between the same places, whatever the field. */
function answersOf(field) {
  const random = seeded(9);
  return Array.from({ length: 20 }, () => {
    const [from, to] = [randomPlace(random), randomPlace(random)];
    return { path: field.findPath(from, to), distance: field.distance(from, to) };
  });
}

/** Lays a field out in the store of the one before, as its first use would, and tells how much that took. */
function costOf(before, after) {
  const known = new Set(blocksOf(before.bake));
  const { written } = after.layOutIn(before.store, 0) ?? { written: [] };
  const { length } = after.tables.triangles.ints;
  return {
    blocks: blocksOf(after.bake).filter((block) => !known.has(block)).length,
    share: (written ?? [[0, length]]).reduce((sum, [start, end]) => sum + end - start, 0) / length,
  };
}

/** A store packs its table anew once it is half as long again as it needs, and 256 kB more. */
const expectLittleSpare = (field) => expect(heldBytes(field)).toBeLessThan(1.5 * field.byteLength + 2 ** 18);

/** Adds some boxes, each by a re-bake of its own. */
async function expectLocalChanges(field, rebake = rebakeField as typeof rebakeField | typeof rebakeFieldAsync) {
  expect(blocksOf(field.bake).length).toBeGreaterThan(30);
  for (const box of randomBoxes(seeded(2), 8)) {
    const before = field.tables.triangles.ints.slice();
    const next = await rebake(field, [...field.obstacles, box]);
    const { blocks, share } = costOf(field, next);
    expect(blocks).toBeGreaterThan(0);
    expect(blocks).toBeLessThanOrEqual(MOST_BLOCKS);
    expect(share).toBeLessThan(0.2);
    // What is not reported as written must be as it was.
    const { ints } = next.tables.triangles;
    expect(before.filter((word, i) => word !== ints[i]).length).toBeLessThanOrEqual(share * ints.length);
    field = next;
  }
}

describe("one more box re-bakes a few cells, and writes a small share of the table", () => {
  it.each([rebakeField, rebakeFieldAsync].map((rebake) => [rebake.name, rebake] as const))("by %s", (_, rebake) =>
    expectLocalChanges(bakeField(level), rebake),
  );

  it("after a thousand changes, which leave nothing behind", async () => {
    const random = seeded(3);
    // A maze has few portals, so each change is quick. Its boxes also part and join islands.
    const floor = maze(SIDE / 2 + 1, 0.1, 3);
    let field = bakeField(floor, { obstacles: randomBoxes(random, 30) });
    const first = field.byteLength;
    const costs = [];
    for (let change = 0; change < 1000; change++) {
      // In turn: add, move, remove.
      const obstacles = [...field.obstacles];
      const added = randomBoxes(random, change % 3 === 2 ? 0 : 1);
      obstacles.splice(Math.floor(random() * obstacles.length), change % 3 === 0 ? 0 : 1, ...added);
      const next = rebakeField(field, obstacles);
      costs.push(costOf(field, next));
      field = next;
      if (change % 100 !== 99) continue;
      expect(field.byteLength).toBeLessThan(1.1 * first);
      expectLittleSpare(field);
    }
    expect(Math.max(...costs.map(({ share }) => share))).toBeLessThan(0.2);
    await expectLocalChanges(field);
    const fresh = bakeField(floor, { obstacles: field.obstacles });
    expect(answersOf(field)).toEqual(answersOf(fresh));
    expect(isSameField(field, fresh)).toBe(true);
  });

  it("on a floor of one quad that got its boxes one at a time", async () => {
    let field = bakeField(emptyFloor);
    expect(blocksOf(field.bake)).toHaveLength(1);
    const costs = [];
    for (const box of randomBoxes(seeded(4), 400)) {
      const next = rebakeField(field, [...field.obstacles, box]);
      costs.push(costOf(field, next));
      field = next;
    }
    // The style of mesh and the damping move in coarse steps as the floor fills, and each step re-bakes every cell.
    expect(costs.filter(({ blocks }) => blocks > MOST_BLOCKS).length).toBeLessThanOrEqual(3);
    expectLittleSpare(field);
    await expectLocalChanges(field);
    expect(isSameField(field, bakeField(emptyFloor, { obstacles: field.obstacles }))).toBe(true);
  });
});

it("a field that is held gives the same paths, distances and bytes after later changes", () => {
  const boxes = randomBoxes(seeded(5), 12);
  const recordOf = (field) => ({ answers: answersOf(field), bytes: Buffer.from(saveField(field)).toString("base64") });
  const fields = [bakeField(level)];
  const records = [recordOf(fields[0])];
  for (const count of [4, 8, 12, 2]) {
    fields.push(rebakeField(fields.at(-1), boxes.slice(0, count)));
    records.push(recordOf(fields.at(-1)));
  }
  expect(records[3].answers).not.toEqual(records[0].answers);
  // A change to an old field branches off, and takes nothing from those that came after it.
  const branch = rebakeField(fields[1], boxes.slice(0, 8));
  expect(recordOf(branch)).toEqual(records[2]);
  for (const index of [1, 4, 0, 3, 2, 4]) expect(recordOf(fields[index])).toEqual(records[index]);
});

it.each([
  ["forest", forest(SIDE + 1, 0.1, 6)],
  ["bare floor", emptyFloor],
])("in a %s, any order of changes gives the paths and the factors of a first bake", (_, floor) => {
  const [obstacles, passing] = [randomBoxes(seeded(7), 40), randomBoxes(seeded(8), 60)];
  const fresh = bakeField(floor, { obstacles });
  const histories = [
    [5, 10, 20, 30].map((count) => obstacles.slice(0, count)),
    [30, 20, 10, 5].map((count) => obstacles.slice(count).reverse()),
    [passing, [...passing, ...obstacles], [...obstacles, ...passing.slice(30)]],
  ];
  for (const history of histories) {
    let field = bakeField(floor);
    for (const each of [...history, obstacles]) {
      field = rebakeField(field, each);
      field.layOutIn(field.store, 0);
    }
    expect(answersOf(field)).toEqual(answersOf(fresh));
    expect(isSameField(field, fresh)).toBe(true);
  }
});
