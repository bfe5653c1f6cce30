import { NullEngine } from "@babylonjs/core/Engines/nullEngine.js";
import { CreateGround } from "@babylonjs/core/Meshes/Builders/groundBuilder.js";
import { Scene } from "@babylonjs/core/scene.js";
import fc from "fast-check";
import { bakeField, NavError, type NavField } from "harmonav/core";
import { buildNavMeshAsync, buildNavMeshChunkAsync } from "harmonav/recast";
import { describe, expect, it } from "vitest";
import { at, join, type Level, seeded, transformed } from "../support/levels.js";
import { freeBytes } from "./freeBytes.js";
import { areaOf, flatFloor, lengthOf } from "./shapes.js";

const SIDE = 24;
/** What the docs ask for at the default settings. */
const MARGIN = 1.2;

const bounds = (x0: number, z0: number, x1: number, z1: number) => ({ min: { x: x0, z: z0 }, max: { x: x1, z: z1 } });
type Bounds = ReturnType<typeof bounds>;

/** The four sides of a block 3 high. It has no top, so it adds no floor. */
function wall(x0: number, z0: number, x1: number, z1: number): Level {
  const positions = [0, 3].flatMap((y) => [x0, y, z0, x1, y, z0, x1, y, z1, x0, y, z1]);
  return {
    positions,
    indices: [0, 1, 2, 3].flatMap((a) => [a, (a + 1) % 4, a + 4, (a + 1) % 4, ((a + 1) % 4) + 4, a + 4]),
  };
}

/** A floor that rises along x from `y0` to `y1`. */
function slab(x0: number, z0: number, x1: number, z1: number, y0: number, y1 = y0): Level {
  return transformed(flatFloor(1), (x, _, z) => [x0 + x * (x1 - x0), y0 + x * (y1 - y0), z0 + z * (z1 - z0)]);
}

const ground = flatFloor(SIDE, 0, 48);
const hills = transformed(ground, (x, _, z) => [x, 1.5 * Math.sin(x / 3) * Math.cos(z / 2.5), z]);
/** Chunks of 8 have borders along the first wall and the second's face, and through both doors. */
const rooms = join(
  ground,
  wall(7.8, 0, 8.2, 7.2),
  wall(7.8, 8.8, 8.2, SIDE),
  wall(8.2, 16, 15.2, 16.4),
  wall(16.8, 16, SIDE, 16.4),
);
/** The ramp runs along the rim, so there is one way round it, and lengths differ by the navmesh and not by the route. */
const storeys = join(ground, slab(4, 0, 18, 6, 0, 3), slab(18, 0, 22, 22, 3), slab(2, 14, 18, 22, 3));
const stairs = join(
  slab(0, 0, 5, SIDE, 0),
  ...Array.from({ length: 20 }, (_, i) => slab(5 + 0.6 * i, 0, 5.6 + 0.6 * i, SIDE, 0.25 * (i + 1))),
  slab(17, 0, SIDE, SIDE, 5),
);
const LEVELS = { hills, rooms, storeys, stairs };

/** Chunks that cover the level. `stagger` shifts every other row of them, like bricks. */
function chunksOf(size: number, shift = 0, stagger = 0): Bounds[] {
  const chunks = [];
  for (let row = -1; shift + row * size < SIDE; row++) {
    const start = shift - (row & 1) * stagger;
    for (let x = start - size; x < SIDE; x += size)
      chunks.push(bounds(x, shift + row * size, x + size, shift + (row + 1) * size));
  }
  return chunks;
}

/** The triangles that come within `margin` of a chunk. */
function near({ positions, indices }: Level, { min, max }: Bounds, margin: number): Level {
  const kept = [];
  for (let i = 0; i < indices.length; i += 3) {
    const corners = indices.slice(i, i + 3);
    const [xs, zs] = [0, 2].map((axis) => corners.map((vertex) => positions[3 * vertex + axis]));
    const gap = Math.max(
      min.x - Math.max(...xs),
      Math.min(...xs) - max.x,
      min.z - Math.max(...zs),
      Math.min(...zs) - max.z,
    );
    if (gap < margin) kept.push(...corners);
  }
  return { positions, indices: kept };
}

async function buildInChunks(level: Level, chunks: Bounds[]): Promise<Level> {
  const pieces = await Promise.all(chunks.map((chunk) => buildNavMeshChunkAsync(near(level, chunk, MARGIN), chunk)));
  return join(
    ...pieces.flatMap((piece) =>
      piece ? { positions: Array.from(piece.positions), indices: Array.from(piece.indices) } : [],
    ),
  );
}

function expectSameWays(field: NavField, whole: NavField): void {
  expect(field.islandCount).toBe(1);
  expect(field.warnings.map(({ kind }) => kind)).not.toContain("open-seam");
  const random = seeded(1);
  for (let trip = 0; trip < 30; trip++) {
    const [from, to] = [whole.randomPoint(random), whole.randomPoint(random)];
    const [path, length] = [field.findPath(from, to), lengthOf(whole.findPath(from, to).points)];
    expect(path.complete).toBe(true);
    // Recast simplifies each wall by up to 1.3 cells, and not in the same way in a chunk.
    expect(Math.abs(lengthOf(path.points) - length)).toBeLessThan(0.5 + 0.03 * length);
  }
}

describe.each(Object.entries(LEVELS))("chunks of %s", (_, level) => {
  it.each([
    ["whose borders lie on the grid", chunksOf(8)],
    ["whose borders lie in the middle of cells", chunksOf(5.1, 0.1)],
    ["that are laid like bricks", chunksOf(7.37, 0.55, 3)],
  ])("give the ways of the whole level's navmesh: chunks %s", async (_, chunks) => {
    const [inChunks, inOne] = [await buildInChunks(level, chunks), await buildNavMeshAsync(level)];
    expect(areaOf(inChunks) / areaOf(inOne)).toBeCloseTo(1, 1);
    expectSameWays(bakeField(inChunks), bakeField(inOne));
  });

  it("of one size meet vertex to vertex, so that no step needs to be allowed", async () => {
    const field = bakeField(await buildInChunks(level, chunksOf(5.1, 0.1)), { stepHeight: 0 });
    expect(field.islandCount).toBe(1);
    expect(field.warnings.map(({ kind }) => kind)).not.toContain("open-seam");
  });
});

describe("buildNavMeshChunkAsync", () => {
  it("keeps doors open and walls shut wherever the borders fall", async () => {
    const whole = bakeField(await buildNavMeshAsync(rooms));
    const chunks = fc.tuple(fc.integer({ min: 300, max: 1300 }), fc.integer({ min: 0, max: 299 }));
    await fc.assert(
      fc.asyncProperty(chunks, async ([size, shift]) => {
        expectSameWays(bakeField(await buildInChunks(rooms, chunksOf(size / 100, shift / 100))), whole);
      }),
      { seed: 1, numRuns: 20 },
    );
  });

  it("fills its bounds exactly, for any size and place", async () => {
    const place = fc.double({ min: -1e6, max: 1e6, noNaN: true });
    const size = fc.double({ min: 0.5, max: 9, noNaN: true });
    await fc.assert(
      fc.asyncProperty(place, size, size, async (offset, width, depth) => {
        const chunk = bounds(offset + 2, offset + 3, offset + 2 + width, offset + 3 + depth);
        const piece = (await buildNavMeshChunkAsync(flatFloor(SIDE, offset), chunk))!;
        const [xs, ys, zs] = [0, 1, 2].map((axis) => Array.from(piece.positions).filter((_, i) => i % 3 === axis));
        expect(bounds(Math.min(...xs), Math.min(...zs), Math.max(...xs), Math.max(...zs))).toEqual(chunk);
        expect(areaOf(piece)).toBeCloseTo(width * depth, 6);
        for (const y of ys) expect(Math.abs(y - offset)).toBeLessThan(0.101);
      }),
      { seed: 1, numRuns: 40 },
    );
  });

  it("gives the same chunks a million units from the origin", async () => {
    const moved = transformed(rooms, (x, y, z) => [x + 1e6, y - 1e6, z - 1e6]);
    const home = (await buildNavMeshChunkAsync(rooms, bounds(4, 4, 12, 12)))!;
    const far = (await buildNavMeshChunkAsync(moved, bounds(1e6 + 4, 4 - 1e6, 1e6 + 12, 12 - 1e6)))!;
    expect(far.indices).toEqual(home.indices);
    Array.from(far.positions, (value, i) => expect(value + (i % 3 ? 1e6 : -1e6)).toBeCloseTo(home.positions[i], 6));
  });

  it("needs the geometry within the margin, and no more", async () => {
    const chunk = bounds(8.5, 5.5, 15, 15.5);
    for (const level of Object.values(LEVELS)) {
      expect(await buildNavMeshChunkAsync(near(level, chunk, MARGIN), chunk)).toEqual(
        await buildNavMeshChunkAsync(level, chunk),
      );
    }
    expect(areaOf((await buildNavMeshChunkAsync(near(ground, chunk, 0), chunk))!)).toBeLessThan(6.5 * 10 - 10);
  });

  it("lies as high as a whole level's navmesh, and faces up", async () => {
    const piece = (await buildNavMeshChunkAsync(ground, bounds(4, 4, 8, 8)))!;
    expect(piece.positions[1]).toBeCloseTo((await buildNavMeshAsync(ground)).positions[1], 6);
    expect(areaOf(await buildNavMeshAsync(piece))).toBeGreaterThan(0);
  });

  it("measures slopes in the world, whatever the shape of a cell", async () => {
    const build = (rise: number) =>
      buildNavMeshChunkAsync(slab(0, 0, 10, 10, 0, rise), { ...bounds(2, 2, 8, 8), ch: 0.02, walkableSlopeAngle: 30 });
    expect(areaOf((await build(5.5))!)).toBeCloseTo(36, 6);
    expect(await build(6)).toBeNull();
  });

  it("takes Babylon meshes", async () => {
    const scene = new Scene(new NullEngine());
    const piece = await buildNavMeshChunkAsync(
      [CreateGround("ground", { width: 20, height: 20 }, scene)],
      bounds(-4, -4, 0, 0),
    );
    expect(areaOf(piece!)).toBeCloseTo(16, 6);
    scene.getEngine().dispose();
  });

  it.each([
    ["no meshes", []],
    ["no triangles", { positions: [], indices: [] }],
    ["ground that is far away", flatFloor(10, 100)],
    ["ground in the margin alone", slab(-9, 0, 0, 8, 0)],
    ["walls alone", wall(2, 2, 4, 4)],
  ])("gives null for %s", async (_, level) => {
    expect(await buildNavMeshChunkAsync(level, bounds(0, 0, 8, 8))).toBeNull();
  });

  it("frees Recast's memory", async () => {
    const build = () => buildNavMeshChunkAsync(hills, bounds(4, 4, 12, 12));
    await build();
    const before = freeBytes();
    for (let round = 0; round < 20; round++) await build();
    expect((before - freeBytes()) / 20).toBeLessThan(200);
  });

  const chunk = bounds(0, 0, 8, 8);
  it.each([
    ["no options", ground, undefined, /min, max/],
    ["no max", ground, { min: chunk.min }, /max.*undefined/],
    ["a bound of x and y", ground, { ...chunk, max: { x: 8, y: 8 } }, /max\.z/],
    ["NaN", ground, { ...chunk, min: at(NaN, 0) }, /min\.x.*NaN/],
    ["bounds the wrong way round", ground, bounds(8, 0, 0, 8), /x = 8 to 0/],
    ["a chunk narrower than a cell", ground, bounds(0, 0, 8, 0.01), /at least a cell/],
    ["a vast chunk", ground, bounds(0, 0, 5000, 5000), /25000 by 25000 cells/],
    ["a tower", join(ground, slab(0, 0, 8, 8, 2000)), chunk, /cells high/],
    ["tiles", ground, { ...chunk, tileSize: 32 }, /tileSize/],
    ["an unknown option", ground, { ...chunk, radius: 1 }, /"radius"/],
    ["no level", undefined, chunk, /undefined/],
    ["an index out of range", { ...flatFloor(10), indices: [0, 1, 9] }, chunk, /vertex 9/],
  ])("refuses %s", async (_, level, options, message) => {
    const building = buildNavMeshChunkAsync(level as Level, options as Bounds);
    await expect(building).rejects.toThrow(NavError);
    await expect(building).rejects.toThrow(message);
  });
});
