import { bakeField, Crowd } from "harmonav/core";
import { expect, it, onTestFinished } from "vitest";
import { moveToGpuAsync } from "../../src/babylon/gpuSupport.js";
import { corpusNavmesh } from "../support/corpus.js";
import { describeCorpus } from "../support/describeCorpus.js";
import { at, bentCorridor, cells, forest, join, type Level, maze, transformed } from "../support/levels.js";
import { sharedWebGpuEngine } from "../support/webgpu.js";

// refusals.test.ts has the drivers that fail it.

async function expectToPass(level: Level, options = {}) {
  const crowd = new Crowd(bakeField(level, options));
  onTestFinished(() => crowd.dispose());
  await moveToGpuAsync(crowd, await sharedWebGpuEngine());
  crowd.update(1 / 30);
  await crowd.backend.syncAsync!();
  expect([crowd.roster.agents.end, crowd.stats]).toEqual([0, { trips: 0, stalledTrips: 0 }]);
}

const small = maze(6, 0.2, 2);
const scaled = (scale: number) => transformed(small, (...point) => point.map((value) => scale * value));
const areas = [8, 0.5, 20].map((cost, i) => ({
  points: [at(6 * i, 3), at(6 * i + 5, 3), at(6 * i + 5, 15), at(6 * i, 15)],
  cost,
  speedFactor: 0.5 + i,
}));

it.each<[string, Level, object?]>([
  ["one triangle", { positions: [0, 0, 0, 0, 0, 1, 1, 0, 0], indices: [0, 1, 2] }],
  ["a maze of a millimetre", scaled(1e-4)],
  ["a maze of 1,000 km", scaled(1e5)],
  ["a maze 6,400 km away", transformed(small, (x, y, z) => [x + 6.4e6, y + 1e4, z])],
  [
    "two mazes 200 km apart",
    join(
      small,
      transformed(small, (x, y, z) => [x + 2e5, y, z]),
    ),
  ],
  ["a long corridor", bentCorridor(10, 60)],
  [
    "hills with a regular grid of trees",
    cells(
      20,
      20,
      (x, z) => x % 5 > 0 || z % 5 > 0,
      (x, z) => Math.sin(x / 3 + z / 4),
    ),
  ],
  ["areas and a link", forest(21, 0.4, 1), { areas, links: [{ from: at(0.5, 0.5), to: at(20.5, 20.5) }] }],
])("the self-check passes on %s, and leaves no trace", (_, level, options) => expectToPass(level, options));

describeCorpus("the self-check on the corpus", () => {
  it.each(["arena", "dungeon", "level", "nav_test"])("passes on %s", (name) => expectToPass(corpusNavmesh(name)));
});
