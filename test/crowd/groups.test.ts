import { bakeField } from "harmonav/core";
import { expect, it } from "vitest";
import { advance, allArrived, createCrowd, describeBackends, runUntil, send } from "../support/backends.js";
import { planDistance } from "../support/floorOracle.js";
import { at, cells } from "../support/levels.js";

const field = bakeField(cells(30, 30, () => true));
const BODY = { radius: 0.5, reachRadius: 0.5, maxAcceleration: 20 };
const GHOST = { ...BODY, avoidanceGroup: 2, avoidanceMask: 0 };
const LIVING = { ...BODY, avoidanceMask: ~2 };

describeBackends("avoidance groups", (backend) => {
  const stage = () => createCrowd(backend, field, { avoidance: true });

  async function meetHeadOn(first, second) {
    const crowd = await stage();
    const pair = [send(crowd, at(10, 15), at(20, 15), first), send(crowd, at(20, 15), at(10, 15), second)];
    const swerves = [0, 0];
    let nearest = Infinity;
    const watch = () => {
      nearest = Math.min(nearest, planDistance(pair[0].position, pair[1].position));
      pair.forEach((agent, i) => (swerves[i] = Math.max(swerves[i], Math.abs(agent.position.z - 15))));
      return allArrived(pair)();
    };
    expect(await runUntil(crowd, watch, 5)).toBeLessThan(4);
    return { swerves, nearest };
  }

  it("two who ignore each other walk straight through", async () => {
    const { swerves, nearest } = await meetHeadOn(GHOST, LIVING);
    expect(Math.max(...swerves)).toBeLessThan(1e-3);
    expect(nearest).toBeLessThan(0.2);
  });

  it("one who is ignored does all the giving way, whatever its priority", async () => {
    const { swerves, nearest } = await meetHeadOn(GHOST, { ...BODY, priority: 9 });
    expect(swerves[0]).toBeLessThan(1e-3);
    expect(nearest).toBeGreaterThan(0.95);
  });

  it("those who are not heeded take up no room at a shared target", async () => {
    const crowd = await stage();
    const ghosts = Array.from({ length: 20 }, (_, i) => send(crowd, at(12, 13 + i / 5), at(15, 15), GHOST));
    const living = send(crowd, at(22, 15), at(15, 15), LIVING);
    expect(await runUntil(crowd, allArrived([...ghosts, living]), 3, 5)).toBeLessThan(2.5);
  });

  it("a change of mask or group takes effect on agents that stand", async () => {
    const crowd = await stage();
    const [ghost, living] = [crowd.addAgent(at(15, 15), GHOST), crowd.addAgent(at(15.2, 15), LIVING)];
    await advance(crowd, 20);
    expect(planDistance(ghost.position, living.position)).toBeCloseTo(0.2, 4);
    ghost.avoidanceGroup = 1 << 31;
    await advance(crowd, 30);
    expect(planDistance(ghost.position, at(15, 15))).toBeLessThan(1e-4);
    expect(planDistance(ghost.position, living.position)).toBeGreaterThan(0.9);
    living.avoidanceMask = 1;
    living.target = at(15, 15);
    expect(await runUntil(crowd, allArrived([living]), 1, 5)).toBeLessThan(1);
    crowd.removeAgent(ghost);
    expect(ghost.avoidanceGroup).toBe(1 << 31);
  });
});
