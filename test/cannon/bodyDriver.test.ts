import { Body, Sphere, Vec3 } from "cannon-es";
import { describe, expect, it } from "vitest";
import { BodyDriver } from "../../src/cannon.js";
import { bakeField, Crowd, NavError } from "../../src/core.js";
import { at, cells, seeded, twoRooms } from "../support/levels.js";
import { addBox, createYard, DT, gap, islands, speedOf } from "./yard.js";

describe.each(["velocity", "force"] as const)("the %s drive", (drive) => {
  const options = { drive };

  it("reaches maxSpeed within maxAcceleration and stops in reach, whatever the mass, shape and sub-steps", () => {
    const random = seeded(1);
    for (let trial = 0; trial < 8; trial++) {
      const parameters = { maxSpeed: 2 + 2 * random(), maxAcceleration: 2 + 30 * random() ** 2, reachRadius: 0.3 };
      const mass = 10 ** (3 * random() - 0.5);
      const { world, agent, body, run } = createYard({ mass, isBox: trial % 2 === 1, parameters, options });
      agent.target = at(14, 5);
      const before = new Vec3();
      let [top, hardest] = [0, 0];
      world.addEventListener("postStep", () => {
        top = Math.max(top, speedOf(body));
        hardest = Math.max(hardest, gap(body.velocity, before) / DT);
        before.copy(body.velocity);
      });
      run(9, undefined, 1 + (trial % 3));
      expect(top / parameters.maxSpeed).toBeCloseTo(1, 2);
      expect(hardest).toBeLessThan(1.03 * parameters.maxAcceleration);
      expect(gap(body.position, at(14, 5))).toBeLessThan(0.3);
      expect(speedOf(body)).toBeLessThan(1e-3);
    }
  });

  it("climbs a ramp that outweighs its acceleration, rests on it, and comes down", () => {
    const crowd = new Crowd(bakeField(cells(14, 4, undefined, (x) => Math.max(x - 4, 0) / 2)));
    const { world, agent, body, run } = createYard({ crowd, options, parameters: { maxAcceleration: 3 } });
    const angle = Math.atan(0.5);
    const ramp = addBox(world, [9 + Math.sin(angle), 2.5 - Math.cos(angle), 2], [7, 1, 3]);
    ramp.quaternion.setFromEuler(0, 0, angle);
    ramp.aabbNeedsUpdate = true;
    agent.target = at(11, 2, 3.5);
    run(7);
    const rest = body.position.clone();
    expect(gap(rest, at(11, 2))).toBeLessThan(0.5);
    expect(rest.y).toBeCloseTo((rest.x - 4) / 2 + 0.4 / Math.cos(angle), 1);
    run(5);
    expect(gap(body.position, rest)).toBeLessThan(0.01);
    agent.target = at(2, 2);
    run(7);
    expect(gap(body.position, at(2, 2))).toBeLessThan(0.5);
  });

  it("crosses a trigger as if it were not there", () => {
    const [plain, crossing] = [false, true].map((hasTrigger) => {
      const { world, agent, body, run } = createYard({ options, parameters: { maxSpeed: 2, maxAcceleration: 3 } });
      const trigger = new Body({ isTrigger: true, shape: new Sphere(2), position: new Vec3(8, -1, 2) });
      if (hasTrigger) world.addBody(trigger);
      agent.target = at(14, 2);
      const speeds: number[] = [];
      run(8, () => void speeds.push(speedOf(body)));
      return speeds;
    });
    expect(Math.max(...crossing.map((speed, frame) => Math.abs(speed - plain[frame])))).toBeLessThan(1e-6);
  });

  it("pushes a light crate along, and is stopped by a fixed one", () => {
    for (const mass of [0.2, 0]) {
      const { world, agent, body, run } = createYard({ options });
      const crate = addBox(world, [6, 0.5, 2], [0.5, 0.5, 1], mass);
      agent.target = at(10, 2);
      run(6);
      expect(agent.state).toBe(mass > 0 ? "arrived" : "moving");
      if (mass > 0) expect(gap(crate.position, at(6, 2))).toBeGreaterThan(1);
      else expect(body.position.x).toBeCloseTo(5.1, 1);
    }
  });

  it("slides v²/2a from a knock-back, off the navmesh, and still arrives through the door", () => {
    const crowd = new Crowd(bakeField(twoRooms()));
    const parameters = { maxAcceleration: 10 };
    const { world, agent, body, run } = createYard({ crowd, start: at(2, 7), options, parameters });
    addBox(world, [8.5, 1, 7.4], [0.1, 1, 5]);
    agent.target = at(15, 7);
    body.applyImpulse(new Vec3(-700, 0, 0));
    let least = 2;
    run(14, () => void (least = Math.min(least, body.position.x)));
    expect(Math.abs(2 - least - 10 ** 2 / 20)).toBeLessThan(0.4);
    expect(gap(body.position, at(15, 7))).toBeLessThan(0.5);
  });

  it("comes back to rest at its target from any knock, among walls", () => {
    const random = seeded(2);
    const field = bakeField(twoRooms());
    for (let trial = 0; trial < 12; trial++) {
      const parameters = { maxAcceleration: 4 + 20 * random() };
      const { world, agent, body, run } = createYard({ crowd: new Crowd(field), start: at(4, 6), options, parameters });
      addBox(world, [8.5, 5, 52.4], [0.1, 5, 50]);
      agent.target = at(13, 6);
      run(5 * random());
      const angle = 2 * Math.PI * random();
      body.velocity.set(10 * Math.cos(angle), 4 * random(), 10 * Math.sin(angle));
      run(18);
      expect(gap(body.position, at(13, 6)), `trial ${trial}`).toBeLessThan(0.5);
      expect(speedOf(body)).toBeLessThan(1e-3);
    }
  });

  it("falls exactly as an undriven body does", () => {
    const { world, agent, body, run } = createYard({ options, start: at(2, 2, 9) });
    const twin = new Body({ mass: 1, shape: new Sphere(0.4), position: new Vec3(-5, 9.4, 0) });
    world.addBody(twin);
    agent.target = at(15, 2);
    run(1);
    expect(body.position.y).toBeCloseTo(twin.position.y, 9);
  });

  it("holds its pace in a wind, or gives way to it", () => {
    const { agent, body, run } = createYard({ options });
    agent.target = at(19, 2);
    run(2, () => void (body.force.x = -70 * 8));
    expect(body.velocity.x).toBeCloseTo(drive === "force" ? 3.5 - 8 * 0.05 : 3.5, 2);
  });

  it("pauses, sleeps, wakes and teleports", () => {
    const { world, agent, body, run } = createYard({ options });
    world.allowSleep = true;
    agent.target = at(18, 2);
    run(1);
    agent.pause();
    run(2);
    expect([body.sleepState, body.position.x < 6]).toEqual([Body.SLEEPING, true]);
    agent.resume();
    run(1);
    expect(speedOf(body)).toBeCloseTo(3.5, 1);
    agent.teleport(at(15, 6));
    expect(body.position.distanceTo(new Vec3(15, 0.4, 6)) + speedOf(body)).toBeLessThan(1e-3);
    body.velocity.z = -5;
    run(DT);
    expect(body.velocity.z).toBeLessThan(-4.5);
    run(3);
    expect(gap(body.position, at(18, 2))).toBeLessThan(0.5);
  });
});

describe("links", () => {
  function createChasm(link = {}, parameters = {}) {
    const yard = createYard({ crowd: new Crowd(islands(link)), floorY: -50, parameters });
    for (const x of [3, 13]) addBox(yard.world, [x, -1, 2], [3, 1, 2]);
    yard.agent.target = at(14, 2);
    return yard;
  }

  it("carries the body over a jump, and holds it there while paused", () => {
    const { agent, body, run } = createChasm();
    run(1.7);
    agent.pause();
    run(1);
    expect(agent.link).not.toBeNull();
    expect(body.position.y).toBeGreaterThan(1.4);
    agent.resume();
    run(4);
    expect(body.position.distanceTo(new Vec3(14, 0.4, 2))).toBeLessThan(0.5);
  });

  it("takes a teleporter once, even between two steps of the world's own clock", () => {
    const { world, crowd, agent, body } = createChasm({ motion: "teleport" });
    let crossings = 0;
    agent.onLeaveLink = () => crossings++;
    for (let frame = 0; frame < 1200; frame++) {
      crowd.update(1 / 240);
      world.step(DT, 1 / 240);
    }
    expect([crossings, agent.state]).toEqual([1, "arrived"]);
    expect(body.position.distanceTo(new Vec3(14, 0.4, 2))).toBeLessThan(0.5);
  });

  it("leaves a manual crossing to the game, which can throw the body", () => {
    const { agent, body, run } = createChasm({}, { manualLinks: true });
    run(2);
    expect([agent.link !== null, speedOf(body) < 0.01]).toEqual([true, true]);
    body.velocity.set(10.5 - body.position.x, 4.9, 0);
    run(1);
    expect(body.position.distanceTo(new Vec3(10.5, 0.4, 2))).toBeLessThan(0.2);
    agent.link!.finish();
    run(3);
    expect(agent.state).toBe("arrived");
  });
});

it("keeps a body upright and turns it at turnSpeed, unless told not to", () => {
  const { agent, body, run } = createYard({ isBox: true, options: { facing: "-x", turnSpeed: 1 } });
  agent.target = at(19, 2);
  body.applyImpulse(new Vec3(0, 0, 100), new Vec3(0, 0.4, 0));
  const front = () => body.quaternion.vmult(new Vec3(-1, 0, 0));
  run(1);
  expect(Math.acos(-front().x)).toBeCloseTo(1, 1);
  run(3);
  expect(front().x).toBeCloseTo(1, 2);
  expect(body.quaternion.vmult(Vec3.UNIT_Y).y).toBeCloseTo(1, 9);
  const loose = createYard({ options: { upright: false } });
  loose.body.angularVelocity.x = 2;
  loose.run(1);
  expect(loose.body.quaternion.vmult(Vec3.UNIT_Y).y).toBeCloseTo(Math.cos(2), 1);
});

it.each(["driver", "agent", "body", "crowd"])("releases everything when the %s goes in mid-step", async (what) => {
  const { world, crowd, agent, body, driver, run } = createYard({ isBox: true });
  agent.target = at(18, 2);
  run(1);
  const end = {
    driver: () => driver.dispose(),
    agent: () => crowd.removeAgent(agent),
    crowd: () => crowd.dispose(),
  }[what];
  if (end) world.addEventListener("preStep", end);
  else world.removeBody(body);
  for (let step = 0; step < 30; step++) world.step(DT);
  await Promise.resolve();
  if (end) world.removeEventListener("preStep", end);
  expect([world.constraints, Object.values(world._listeners).flat()]).toEqual([[], []]);
  expect([driver.isDisposed, agent.steerOnly, Object.hasOwn(agent, "teleport")]).toEqual([true, false, false]);
  expect(body.fixedRotation).toBe(false);
  if (end) expect(speedOf(body)).toBeLessThan(2);
});

it("refuses bad input, and changes nothing", () => {
  const { world, crowd, agent, body, driver } = createYard();
  const other = crowd.addAgent(at(5, 5));
  const free = addBox(world, [5, 1, 5], [1, 1, 1], 1);
  const cases = [
    [{}, free, {}, /needs an Agent/],
    [other, null, {}, /needs a cannon-es Body/],
    [other, new Body({ mass: 1 }), {}, /no world/],
    [other, world.bodies[0], {}, /dynamic/],
    [agent, free, {}, /already drives/],
    [other, body, {}, /already driven/],
    [other, free, { drive: "torque" }, /drive must/],
    [other, free, { heightOffset: NaN }, /heightOffset/],
    [other, free, { turnSpeed: -1 }, /turnSpeed/],
    [other, free, { upright: false, facing: "+x" }, /upright/],
  ];
  for (const [who, what, options, message] of cases) {
    expect(() => new BodyDriver(who, what, options)).toThrow(NavError);
    expect(() => new BodyDriver(who, what, options)).toThrow(message);
  }
  expect([other.steerOnly, free.fixedRotation]).toEqual([false, false]);
  driver.dispose();
  expect(new BodyDriver(other, body).isDisposed).toBe(false);
});
