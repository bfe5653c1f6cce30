import { bakeField } from "harmonav/core";
import { expect, it } from "vitest";
import { createCrowd, describeBackends, walkTrips } from "../support/backends.js";
import { at, cells, fromQuads, join, type Level, transformed, twoRooms } from "../support/levels.js";

const TRIPS = [
  { from: at(4, 8), to: at(13, 8) },
  { from: at(16.5, 0.5), to: at(0.5, 8.5) },
  { from: at(1, 1), to: at(7, 7) },
];
const SHORTEST = [2 * Math.hypot(4, 6) + 1, Math.hypot(8.5, 1.5) + Math.hypot(7.5, 6.5), Math.hypot(6, 6)];

const box = (x0, z0, x1, z1) => [
  [x0, 0, z0],
  [x1, 0, z0],
  [x1, 0, z1],
  [x0, 0, z1],
];
const triangle = (...positions): Level => ({ positions, indices: [0, 1, 2] });
const rooms = twoRooms();
const flipped = (isFlipped) => ({
  ...rooms,
  indices: rooms.indices.map((_, i) => rooms.indices[isFlipped(Math.floor(i / 3)) ? i + 2 - 2 * (i % 3) : i]),
});

const FAULTS: [string, Level, string?][] = [
  ["triangle soup", rooms],
  [
    "seams of 1e-4",
    { ...rooms, positions: rooms.positions.map((v, i) => v + (i % 3 === 0 ? 1e-4 * (Math.floor(i / 12) % 2) : 0)) },
    "welded-seam",
  ],
  ["a T-junction at its only door", fromQuads([box(0, 0, 8, 9), box(8, 1, 9, 2), box(9, 0, 17, 9)]), "t-junction"],
  ["mixed winding", flipped((i) => i % 3 === 0), "mixed-winding"],
  ["a duplicate triangle", join(rooms, triangle(8, 0, 1, 9, 0, 1, 9, 0, 2)), "duplicate-triangle"],
  ["a zero-area triangle", join(rooms, triangle(7, 0, 1, 8, 0, 1, 9, 0, 1)), "zero-area-triangle"],
  ["a fin across the door", join(rooms, triangle(8, 0, 1, 8, 0, 2, 8, 1, 1.5)), "vertical-triangle"],
  [
    "two sides",
    join(
      rooms,
      flipped(() => true),
    ),
    "double-sided",
  ],
];

describeBackends("one floor gives the same trips", (backend) => {
  const expectTrips = async (level, move = (p) => p, scale = 1, slack = 1e-3) => {
    const field = bakeField(level);
    const trips = TRIPS.map(({ from, to }) => ({ from: move(from), to: move(to) }));
    const parameters = {
      maxSpeed: 7 * scale,
      maxAcceleration: 420 * scale,
      radius: 0.1 * scale,
      reachRadius: 0.1 * scale,
    };
    const lengths = await walkTrips(await createCrowd(backend, field), level, trips, {
      parameters,
      slack: slack * scale,
    });
    expect(field.islandCount).toBe(1);
    lengths.forEach((length, i) => expect(Math.abs(length / scale / SHORTEST[i] - 1)).toBeLessThan(0.01));
    return field;
  };

  it.each(FAULTS)("with %s", async (_, level, warning) => {
    const { warnings } = await expectTrips(level);
    expect(warnings.map(({ kind }) => kind)).toEqual(warning ? [warning] : []);
    for (const { places } of warnings) expect(places.length).toBeGreaterThan(0);
  });

  it.each([
    ["in centimetres", 100, 0],
    ["in kilometres", 0.001, 0],
    ["10,000 units from the origin", 1, 10_000],
  ])("%s", async (_, scale, shift) => {
    const level = transformed(rooms, (...point) => point.map((value) => value * scale + shift));
    await expectTrips(level, ({ x, y, z }) => at(x * scale + shift, z * scale + shift, y * scale + shift), scale);
  });

  it("with one room as a fan of 100:1 slivers", async () => {
    const rim = [
      [8, 2],
      [8, 9],
      [0, 9],
      [0, 0],
      [8, 0],
      [8, 1],
      [8, 2],
    ].flatMap(([x, z], i, corners) => {
      if (i === 0) return [[x, 0, z]];
      const [u, v] = corners[i - 1];
      const count = Math.ceil(Math.hypot(x - u, z - v) / 0.04);
      return Array.from({ length: count }, (_, k) => [
        u + ((x - u) * (k + 1)) / count,
        0,
        v + ((z - v) * (k + 1)) / count,
      ]);
    });
    const fan = rim.slice(1).map((point, i) => triangle(4, 0, 4.5, ...rim[i], ...point));
    await expectTrips(
      join(
        ...fan,
        cells(17, 9, (x, z) => x > 8 || (x === 8 && z === 1)),
      ),
    );
  });
});
