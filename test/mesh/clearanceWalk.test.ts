import { bakeField, Crowd } from "harmonav/core";
import { expect, it } from "vitest";
import { buildFloor } from "../../src/mesh/buildFloor.js";
import { corpusNavmesh, TRIP_AGENT, TRIP_STEP } from "../support/corpus.js";
import { describeCorpus } from "../support/describeCorpus.js";
import { at, forest, maze, seeded, spiral, twoRooms, type Level } from "../support/levels.js";
import { wallDistance, wallsOf } from "./cutOracle.js";

function sendAtRandom(crowd: Crowd) {
  const random = seeded(4);
  return Array.from({ length: 20 }, () => {
    const agent = crowd.addAgent(crowd.field.randomPoint(random), TRIP_AGENT);
    agent.target = crowd.field.randomPoint(random, agent.position);
    return agent;
  });
}

it.each([
  ["two rooms", twoRooms(), 0.45],
  ["a maze", maze(5, 0.2, 1), 0.3],
  ["a forest", forest(11, 0.7, 2), 0.35],
  ["a spiral", spiral(2), 0.8],
])("agents arrive in %s, and never come nearer to a wall than the clearance", (_, level, clearance) => {
  const field = bakeField(level, { clearance });
  const crowd = new Crowd(field, { avoidance: false });
  const agents = sendAtRandom(crowd);
  const walls = wallsOf(buildFloor(level).floor);
  const walking = () => agents.filter((agent) => agent.state !== "arrived");
  let nearest = Infinity;
  for (let time = 0; time < 60 && walking().length > 0; time += TRIP_STEP) {
    crowd.update(TRIP_STEP);
    for (const agent of walking()) nearest = Math.min(nearest, wallDistance(walls, agent.position, 1));
  }
  expect(walking().length).toBe(0);
  expect(nearest).toBeGreaterThanOrEqual(clearance);
  expect(nearest).toBeLessThan(1.2 * clearance);
});

it("an agent cannot reach the room behind a door that the clearance closes", () => {
  const field = bakeField(twoRooms(), { clearance: 0.5 });
  const crowd = new Crowd(field, { avoidance: false });
  const agent = crowd.addAgent(at(2, 5), TRIP_AGENT);
  agent.target = at(14, 5);
  for (let frame = 0; frame < 200; frame++) crowd.update(TRIP_STEP);
  expect(field.warnings.map(({ kind }) => kind)).toEqual(["split-island"]);
  expect(agent.state).toBe("unreachable");
  expect(agent.position.x).toBeLessThan(8);
});

function expectAllToArrive(level: Level, clearance: number) {
  const field = bakeField(level, { clearance });
  const crowd = new Crowd(field, { avoidance: false });
  const agents = sendAtRandom(crowd);
  const walking = () => agents.filter((agent) => agent.state !== "arrived");
  for (let time = 0; time < 120 && walking().length > 0; time += TRIP_STEP) crowd.update(TRIP_STEP);
  expect(walking().length).toBe(0);
}

it("agents pass through a door that the clearance all but closes", () => expectAllToArrive(twoRooms(), 0.4999));

describeCorpus("walking the corpus with a clearance", () => {
  it.each(["level", "dungeon-tiled", "nav_test"])("agents arrive in %s", (name) =>
    expectAllToArrive(corpusNavmesh(name), 0.5),
  );
});
