import { bakeField } from "harmonav/core";
import { buildNavMeshAsync, buildNavMeshChunkAsync } from "harmonav/recast";
import { expect, test } from "vitest";
import { allArrived, createCrowd, describeBackends, mean, randomTrips, runUntil, send } from "../support/backends.js";
import { planLength } from "../support/floorOracle.js";
import { join, type Level, seeded, transformed } from "../support/levels.js";
import { flatFloor } from "./shapes.js";

const SIDE = 36;
const CHUNK = 12;

/** The four sides of a block. */
function wall(x0: number, z0: number, x1: number, z1: number): Level {
  return {
    positions: [-2, 5].flatMap((y) => [x0, y, z0, x1, y, z0, x1, y, z1, x0, y, z1]),
    indices: [0, 1, 2, 3].flatMap((a) => [a, (a + 1) % 4, a + 4, (a + 1) % 4, ((a + 1) % 4) + 4, a + 4]),
  };
}

const level = join(
  transformed(flatFloor(SIDE, 0, 48), (x, _, z) => [x, Math.sin(x / 3) * Math.cos(z / 4), z]),
  wall(11.8, 0, 12.2, 22),
  wall(18, 23.7, SIDE, 24.1),
  wall(23.5, 8, 24.5, 14),
);

describeBackends("Chunks from Recast", (backend) => {
  test("join up as they are added, into a floor like that of the whole level", async () => {
    const chunks = [];
    for (const i of [0, 8, 4, 2, 6, 1, 7, 3, 5]) {
      const min = { x: CHUNK * (i % 3), z: CHUNK * Math.floor(i / 3) };
      chunks.push((await buildNavMeshChunkAsync(level, { min, max: { x: min.x + CHUNK, z: min.z + CHUNK } }))!);
    }
    const crowd = await createCrowd(backend, bakeField(chunks[0]));
    for (const chunk of chunks.slice(1)) {
      crowd.addFloor(chunk);
      await crowd.rebakeAsync();
    }
    const whole = bakeField(await buildNavMeshAsync(level));
    expect([crowd.field.islandCount, whole.islandCount]).toEqual([1, 1]);
    const trips = randomTrips(whole, 40, seeded(1));
    const ratios = trips.map(({ from, to }) => {
      return planLength(crowd.field.findPath(from, to).points) / planLength(whole.findPath(from, to).points);
    });
    expect(Math.abs(mean(ratios) - 1)).toBeLessThan(0.02);
    const agents = trips.map(({ from, to }) => send(crowd, from, to));
    expect(await runUntil(crowd, allArrived(agents), 40, 30)).toBeLessThan(40);
  });
});
