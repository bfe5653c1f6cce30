import { type Agent, bakeField, type Crowd, type Point } from "harmonav/core";
import { expect, test } from "vitest";
import { AGENT_INTS, AGENT_REALS, AgentFlag, AgentInt, AgentReal } from "../../src/crowd/state/records.js";
import { floorTriangles } from "../../src/mesh/nearestFloor.js";
import { TRIANGLE_WORDS } from "../../src/mesh/meshTables.js";
import { advance, allArrived, createCrowd, describeBackends, runUntil, send } from "../support/backends.js";
import { planDistance } from "../support/floorOracle.js";
import { at, cells, seeded, transformed } from "../support/levels.js";

const box = (x: number, z: number, width: number, depth: number) =>
  ({ type: "box", center: at(x, z, 1), size: { x: width, y: 2, z: depth } }) as const;
const manual = { autoRebake: false };

/** A long hall of pillars, which the bake cuts into many cells. */
const hall = cells(150, 15, (x, z) => x % 3 !== 1 || z % 3 !== 1);
const intOf = ({ crowd, slot }: Agent, word: number) => crowd.roster.agents.ints[slot * AGENT_INTS + word];
const hasJustAimed = ({ crowd, slot }: Agent) => crowd.roster.agents.reals[slot * AGENT_REALS + AgentReal.aimAge] === 0;
const isOutdated = (agent: Agent) => (intOf(agent, AgentInt.flags) & AgentFlag.outdated) !== 0;

/** One who hardly moves uses up no waypoint, so only a change can make it aim. */
const CRAWL = { maxSpeed: 1e-3 };

function sendWithin(crowd: Crowd, count: number, [low, high]: number[], random: () => number) {
  const anywhere = () => crowd.field.closestPoint(at(low + (high - low) * random(), 15 * random()));
  return Array.from({ length: count }, () => send(crowd, anywhere(), anywhere(), CRAWL));
}

/** Whether the agent's record names a floor triangle of the present tables, and stands in it. */
function standsInItsTriangle(agent: Agent, floor: Set<number>) {
  const { triangles, origin } = agent.crowd.field.tables;
  const triangle = intOf(agent, AgentInt.triangle);
  const { x, z } = agent.position;
  const corners = [0, 2, 4].map((word) => {
    const first = triangle * TRIANGLE_WORDS + word;
    return [triangles.floats[first] + origin.x - x, triangles.floats[first + 1] + origin.z - z];
  });
  return (
    floor.has(triangle) &&
    corners.every(([ax, az], i) => ax * corners[(i + 1) % 3][1] - az * corners[(i + 1) % 3][0] > -1e-3)
  );
}

describeBackends("A local change", (backend) => {
  test.each([
    [1 / 60, 4],
    [1 / 15, 2],
  ])("has only those aim whose way it may alter: in steps of %f, over %i of them", async (dt, steps) => {
    const crowd = await createCrowd(backend, bakeField(hall), manual);
    const random = seeded(1);
    const far = sendWithin(crowd, 256, [0, 20], random);
    const through = Array.from({ length: 256 }, () => send(crowd, at(100, 15 * random()), at(149, 7), CRAWL));
    const idler = crowd.addAgent(at(131, 6));
    const agents = [...far, ...through];
    await advance(crowd, 3, dt);
    const place = idler.position;
    crowd.addObstacle(box(132, 9, 1, 1));
    crowd.rebake();
    const aims: Agent[][] = [];
    for (let step = 0; step < 6; step++) {
      await advance(crowd, 1, dt);
      aims.push(agents.filter(hasJustAimed));
      expect(through.filter(({ velocity }) => planDistance(velocity, at(0, 0)) === 0)).toEqual([]);
    }
    expect(aims.map(({ length }) => length)).toEqual(aims.map((_, step) => (step < steps ? 256 / steps : 0)));
    expect(
      aims
        .flat()
        .map(({ slot }) => slot)
        .sort(),
    ).toEqual(through.map(({ slot }) => slot).sort());
    expect(planDistance(idler.position, place)).toBeLessThan(1e-4);
  });

  test("leaves alone one who sees its target past the change, however long the line", async () => {
    const crowd = await createCrowd(
      backend,
      bakeField(cells(60, 60, (x, z) => z < 3 || x % 3 !== 1 || z % 3 !== 1)),
      manual,
    );
    const agent = send(crowd, at(20, 1), at(40, 1), CRAWL);
    await advance(crowd, 2);
    crowd.addObstacle(box(30, 24, 1, 1));
    crowd.rebake();
    await advance(crowd, 0);
    expect(isOutdated(agent)).toBe(false);
    crowd.addObstacle(box(30, 1, 1, 1));
    crowd.rebake();
    await advance(crowd, 0);
    expect(isOutdated(agent)).toBe(true);
  });

  test.each([1, 2])("misses nobody whose path it alters, and leaves no void triangle: seed %i", async (seed) => {
    const random = seeded(seed);
    const field = bakeField(cells(70, 70, () => random() > 0.15));
    const crowd = await createCrowd(backend, field, manual);
    const trips = Array.from({ length: 200 }, () => {
      const from = field.randomPoint(random);
      return { from, to: field.closestPoint(at(from.x + 30 * random() - 15, from.z + 30 * random() - 15)) };
    });
    const agents = trips.map(({ from, to }) => send(crowd, from, to, { maxSpeed: 0 }));
    const lengthOf = (points: Point[]) =>
      points.slice(1).reduce((sum, point, i) => sum + planDistance(point, points[i]), 0);
    const measure = () => agents.map(({ position }, i) => lengthOf(crowd.field.findPath(position, trips[i].to).points));
    const wall = crowd.addObstacle(box(0, 0, 6, 0.5));
    let [altered, spared] = [0, 0];
    for (let round = 0; round < 10; round++) {
      await advance(crowd, 4);
      const [places, before] = [agents.map(({ position }) => position), measure()];
      wall.moveTo(at(70 * random(), 70 * random(), 1), 3 * random());
      crowd.rebake();
      await advance(crowd, 0);
      const floor = new Set(floorTriangles(crowd.field.tables));
      measure().forEach((length, i) => {
        const agent = agents[i];
        if (!agent.isOnFloor) return;
        expect(standsInItsTriangle(agent, floor)).toBe(true);
        if (intOf(agent, AgentInt.way) === 0 || planDistance(agent.position, places[i]) > 1e-3) return;
        const isAltered = Math.abs(length - before[i]) > 0.01 * length;
        if (isAltered) expect(isOutdated(agent)).toBe(true);
        altered += Number(isAltered);
        spared += Number(!isOutdated(agent));
      });
    }
    expect(altered).toBeGreaterThan(20);
    expect(spared).toBeGreaterThan(200);
  });

  test("far from an agent opens its way, or brings the floor nearer to its target", async () => {
    const crowd = await createCrowd(backend, bakeField(hall, { obstacles: [box(75, 7, 0.5, 20)] }), manual);
    const shutOut = send(crowd, at(0.5, 0.5), at(149.5, 0.5), CRAWL);
    const eager = send(crowd, at(148, 3), at(158, 3));
    const arrivals: number[] = [];
    eager.onReachTarget = () => arrivals.push(eager.position.x);
    await advance(crowd, 30);
    expect(shutOut.state).toBe("unreachable");
    crowd.obstacles[0].remove();
    crowd.addFloor(transformed(cells(10, 15), (x, y, z) => [x + 150, y, z]));
    crowd.rebake();
    await advance(crowd, 4);
    expect(shutOut.state).toBe("moving");
    await advance(crowd, 100);
    expect(planDistance(eager.position, at(158, 3))).toBeLessThan(0.11);
    expect(arrivals).toHaveLength(1);
  });

  test("in every frame keeps nobody from arriving", async () => {
    const crowd = await createCrowd(backend, bakeField(cells(24, 15, (x, z) => x % 3 !== 1 || z % 3 !== 1)), manual);
    const random = seeded(2);
    const agents = Array.from({ length: 130 }, () =>
      send(crowd, at(0.5, 15 * random()), at(23.5, 15 * random()), { maxSpeed: 10 }),
    );
    const crate = crowd.addObstacle(box(12, 6, 0.5, 0.5));
    const stir = () => {
      crate.moveTo(at(11.5 + random(), 6, 1));
      crowd.rebake();
      return allArrived(agents)();
    };
    expect(await runUntil(crowd, stir, 5)).toBeLessThan(5);
  });
});
