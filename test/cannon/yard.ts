import { Body, Box, Plane, Sphere, Vec3, World } from "cannon-es";
import { BodyDriver, type BodyDriverOptions } from "../../src/cannon.js";
import { bakeField, Crowd, type Point } from "../../src/core.js";
import { at, cells } from "../support/levels.js";

export const DT = 1 / 60;
export const hall = bakeField(cells(20, 8));
/** Two islands, with a gap from x = 6 to 10. */
export const islands = (link = {}) =>
  bakeField(
    cells(16, 4, (x) => x < 6 || x >= 10),
    { links: [{ from: at(5.5, 2), to: at(10.5, 2), motion: "jump", ...link }] },
  );

export const gap = (a: Point, b: Point) => Math.hypot(a.x - b.x, a.z - b.z);
export const speedOf = (body: Body) => Math.hypot(body.velocity.x, body.velocity.z);

export function addBox(world: World, centre: number[], halves: number[], mass = 0) {
  const body = new Body({ mass, shape: new Box(new Vec3(...halves)), position: new Vec3(...centre) });
  world.addBody(body);
  return body;
}

/** A world with default materials, a floor at y = 0, and one driven body whose centre is 0.4 above its feet. */
export function createYard({
  crowd = new Crowd(hall),
  start = at(2, 2),
  mass = 70,
  isBox = false,
  floorY = 0,
  parameters = {},
  options = {} as BodyDriverOptions,
} = {}) {
  const world = new World({ gravity: new Vec3(0, -9.8, 0) });
  const floor = new Body({ shape: new Plane(), position: new Vec3(0, floorY, 0) });
  floor.quaternion.setFromEuler(-Math.PI / 2, 0, 0);
  const shape = isBox ? new Box(new Vec3(0.3, 0.4, 0.3)) : new Sphere(0.4);
  const body = new Body({ mass, shape, position: new Vec3(start.x, start.y + 0.4, start.z) });
  world.addBody(floor);
  world.addBody(body);
  const agent = crowd.addAgent(start, parameters);
  const driver = new BodyDriver(agent, body, options);
  /** Each frame has `subSteps` physics steps. */
  const run = (seconds: number, afterFrame = () => {}, subSteps = 1) => {
    for (let frame = 0; frame < Math.round(seconds / DT / subSteps); frame++) {
      crowd.update(DT * subSteps);
      for (let step = 0; step < subSteps; step++) world.step(DT);
      afterFrame();
    }
  };
  return { world, crowd, agent, body, driver, run };
}
