import { Body, Plane, Sphere, World } from "cannon-es";
import { expect, it } from "vitest";
import { BodyDriver } from "../../src/adapters/cannon/bodyDriver.js";
import { bakeField, Crowd } from "../../src/core.js";
import { twoRooms } from "../support/levels.js";

it("rides out a knock-back off the navmesh, and arrives", () => {
  const world = new World();
  world.gravity.y = -9.8;
  world.defaultContactMaterial.friction = 0;
  const floor = new Body({ shape: new Plane() });
  floor.quaternion.setFromEuler(-Math.PI / 2, 0, 0);
  const body = new Body({ mass: 70, shape: new Sphere(0.3) });
  body.position.set(2, 0.3, 7);
  world.addBody(floor);
  world.addBody(body);
  const crowd = new Crowd(bakeField(twoRooms()));
  const agent = crowd.addAgent({ x: 2, y: 0, z: 7 }, { maxAcceleration: 10, reachRadius: 0.3 });
  agent.target = { x: 15, y: 0, z: 7 };
  new BodyDriver(agent, body, 0.3);
  body.velocity.x = -10;
  let least = 2;
  for (let frame = 0; frame < 1500; frame++) {
    crowd.update(1 / 60);
    world.step(1 / 60);
    least = Math.min(least, body.position.x);
  }
  expect(least).toBeLessThan(-2);
  expect(Math.hypot(body.position.x - 15, body.position.z - 7)).toBeLessThan(0.5);
});
