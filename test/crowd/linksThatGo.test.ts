import { type Agent, bakeField } from "harmonav/core";
import { expect, test } from "vitest";
import { advance, allArrived, createCrowd, describeBackends, runUntil, send } from "../support/backends.js";
import { planDistance } from "../support/floorOracle.js";
import { at, cells, join, transformed } from "../support/levels.js";

const platform = (shift: number) => transformed(cells(6, 6), (x, y, z) => [x + shift, y, z]);
const field = bakeField(join(platform(0), platform(10)));
const BRIDGE = { name: "bridge", from: at(5.5, 3), to: at(10.5, 3), duration: 2 };
const manual = { autoRebake: false };

function listen(agent: Agent) {
  const events: string[] = [];
  agent.onEnterLink = (_, { link, to }) => events.push(`enter ${link.name} to ${to.x.toFixed(1)}`);
  agent.onLeaveLink = (_, { link }) => events.push(`leave ${link.name}`);
  agent.onLeaveFloor = () => events.push("off");
  return events;
}

describeBackends("A link that changes under a crowd", (backend) => {
  async function stage(from = at(5.4, 3), given = field) {
    const crowd = await createCrowd(backend, given, manual);
    const link = crowd.addLink(BRIDGE);
    crowd.rebake();
    const agent = send(crowd, from, at(15, 3));
    return { crowd, link, agent, events: listen(agent) };
  }

  test.each(["switched off", "removed", "replaced"])("is entered by nobody once it is %s", async (change) => {
    const { crowd, link } = await stage(at(1, 1));
    // Some are at the entry in each of the steps before their turn to aim.
    const agents = Array.from({ length: 256 }, (_, i) =>
      send(crowd, at(4.2 + (i % 16) / 32, 3), at(15, 3), { radius: 0.5 }),
    );
    const events = agents.map(listen);
    await advance(crowd, 1);
    if (change === "switched off") link.enabled = false;
    else link.remove();
    crowd.rebake();
    if (change === "replaced") crowd.addLink({ ...BRIDGE, name: "other", from: at(0.5, 0.5) });
    crowd.rebake();
    await advance(crowd, 20);
    expect(events.flat()).toEqual([]);
    expect(new Set(agents.map(({ state }) => state))).toEqual(
      new Set([change === "replaced" ? "moving" : "unreachable"]),
    );
  });

  test("that gets dearer is given up for another", async () => {
    const { crowd, link, agent, events } = await stage(at(3, 3));
    crowd.addLink({ name: "plank", from: at(0.5, 0.5), to: at(10.5, 0.5), duration: 0.1 });
    crowd.rebake();
    await advance(crowd, 5);
    link.cost = 100;
    crowd.rebake();
    expect(await runUntil(crowd, allArrived([agent]), 6, 10)).toBeLessThan(6);
    expect(events).toEqual(["enter plank to 10.5", "leave plank"]);
  });

  test("that is switched off is crossed to its end", async () => {
    const { crowd, link, agent, events } = await stage();
    await advance(crowd, 20);
    link.enabled = false;
    crowd.rebake();
    await advance(crowd, 10);
    expect(agent.position.x).toBeCloseTo(8, 0);
    expect(await runUntil(crowd, allArrived([agent]), 4, 10)).toBeLessThan(4);
    expect(events).toEqual(["enter bridge to 10.5", "leave bridge"]);
  });

  test.each([false, true])("that goes sets down at its exit who is on it (manualLinks %s)", async (manualLinks) => {
    const { crowd, link, agent, events } = await stage();
    agent.manualLinks = manualLinks;
    const pursuer = send(crowd, at(15, 5), agent, { maxSpeed: 1 });
    await advance(crowd, 20);
    const crossing = agent.link!;
    link.remove();
    crowd.rebake();
    // This one leaves the table of links empty.
    crowd.addObstacle({ type: "cylinder", center: at(2, 2, 1), radius: 0.5, height: 2 });
    crowd.rebake();
    await advance(crowd, 0);
    expect(planDistance(agent.position, BRIDGE.to)).toBeLessThan(1e-3);
    expect([agent.link, agent.isOnFloor]).toEqual([null, true]);
    crossing.finish();
    expect(await runUntil(crowd, allArrived([agent, pursuer]), 6, 10)).toBeLessThan(6);
    expect(events).toEqual(["enter bridge to 10.5", "leave bridge"]);
  });

  test("whose far floor goes leaves who is on it there, off the floor, until that is back", async () => {
    const crowd = await createCrowd(backend, bakeField(platform(0)), manual);
    const piece = crowd.addFloor(platform(10));
    crowd.addLink(BRIDGE);
    crowd.rebake();
    const agent = send(crowd, at(5.4, 3), at(15, 3));
    const events = listen(agent);
    await advance(crowd, 20);
    piece.remove();
    crowd.rebake();
    await advance(crowd, 5);
    expect(planDistance(agent.position, BRIDGE.to)).toBeLessThan(1e-3);
    expect(events.sort()).toEqual(["enter bridge to 10.5", "leave bridge", "off"]);
    crowd.addFloor(platform(10));
    crowd.rebake();
    expect(await runUntil(crowd, allArrived([agent]), 3, 10)).toBeLessThan(3);
    expect(planDistance(agent.position, at(15, 3))).toBeLessThan(0.11);
  });

  test("is named rightly by events that come after others have had its record", async () => {
    const { crowd, link, events } = await stage();
    const late = send(crowd, at(5.4, 3), at(15, 3));
    const lateEvents = listen(late);
    // The first agent's handler changes the world before the second has been told, and on the GPU so does the test.
    let last = link;
    const churn = () => {
      for (let i = 0; i < 3; i++) {
        last.remove();
        crowd.rebake();
        last = crowd.addLink({ name: `other ${i}`, from: at(0.5, 0.5 + i), to: at(14, 5) });
        crowd.rebake();
      }
    };
    if (backend === "cpu") crowd.agents[0].onEnterLink = churn;
    for (let frame = 0; frame < 5; frame++) crowd.update(1 / 30);
    if (backend === "gpu") churn();
    await advance(crowd, 1);
    expect(lateEvents).toEqual(["enter bridge to 10.5", "leave bridge"]);
    expect(events.at(-1)).toBe("leave bridge");
    expect(crowd.roster.linkLog.isEmpty).toBe(true);
  });

  test("is named rightly when an earlier one is removed", async () => {
    const given = bakeField(join(platform(0), platform(10)));
    const crowd = await createCrowd(backend, given, manual);
    const first = crowd.addLink({ name: "hop", from: at(1, 1), to: at(1, 5) });
    crowd.addLink(BRIDGE);
    crowd.rebake();
    const agent = send(crowd, at(5.4, 3), at(15, 3));
    first.remove();
    crowd.rebake();
    await advance(crowd, 5);
    expect(agent.link!.link).toBe(crowd.field.links[0]);
    expect(agent.link!.link.name).toBe("bridge");
  });
});
