import { Quaternion, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateCapsule } from "@babylonjs/core/Meshes/Builders/capsuleBuilder.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { PhysicsMotionType, PhysicsShapeType } from "@babylonjs/core/Physics/v2/IPhysicsEnginePlugin.js";
import { PhysicsAggregate } from "@babylonjs/core/Physics/v2/physicsAggregate.js";
import { bakeField, NavAgentBehavior, NavCrowd } from "harmonav";
import { HavokDriver } from "harmonav/havok";
import { afterEach, describe, expect, it, vi } from "vitest";
import { BACKENDS, groundGap, useStage, worldPosition } from "../babylon/stage.js";
import { hall, islands } from "../cannon/yard.js";
import { at, cells } from "../support/levels.js";
import { addBody, addGuard, addSlab, box, capsule, enableHavok, FRAME } from "./yard.js";

const RISE = Math.tan(Math.PI / 6);
const ramp = bakeField(cells(14, 4, undefined, (x) => Math.max(x - 4, 0) * RISE));

describe.each(BACKENDS)("a Havok body, on the %s", (backend) => {
  const stage = useStage(backend);
  afterEach(() => void vi.restoreAllMocks());

  async function createYard(field = hall, { usesDelta = true, hasFloor = true } = {}) {
    const scene = stage.createScene();
    enableHavok(scene, usesDelta);
    if (hasFloor) addSlab(scene, [0, 0, 0], 80, 80);
    const crowd = await NavCrowd.CreateAsync(scene, field, { avoidance: false });
    /** On the GPU, results are up to four frames late. */
    const run = async (seconds: number, afterFrame = () => {}) => {
      for (let frame = 1; frame <= seconds / FRAME; frame++) {
        stage.render(scene);
        afterFrame();
        if (frame % 4 === 0) await crowd.syncAsync();
      }
    };
    return { scene, crowd, run };
  }

  it("climbs a ramp of 30° that outweighs its acceleration, stands on it, and comes down", async () => {
    const { scene, crowd, run } = await createYard(ramp);
    const guards = [capsule, box].map((shapeOf, lane) => {
      const parameters = { maxAcceleration: 3, target: at(9, 1 + 2 * lane, 5 * RISE) };
      const options = { drive: lane ? "force" : "velocity" };
      return addGuard(crowd, at(2, 1 + 2 * lane), { shape: shapeOf(scene), parameters, options });
    });
    addSlab(scene, [9, 5 * RISE, 2], 14, 6, Math.PI / 6);
    await run(5);
    for (const { behavior } of guards) expect(behavior.state).toBe("arrived");
    for (const { behavior } of guards) behavior.target = null;
    const rests = guards.map(({ node }) => node.position.clone());
    await run(3);
    guards.forEach(({ node, body, behavior }, lane) => {
      expect(Vector3.Distance(node.position, rests[lane])).toBeLessThan(0.005);
      expect(body.getGravityFactor()).toBe(1);
      behavior.target = at(2, 1 + 2 * lane);
    });
    await run(5);
    for (const { node } of guards) expect(Math.abs(node.position.x - 2)).toBeLessThan(0.5);
  });

  it("jumps a gap once, turns to face its way, and follows a teleport", async () => {
    const { scene, crowd, run } = await createYard(islands(), { hasFloor: false });
    addSlab(scene, [3, 0, 2], 6, 4);
    addSlab(scene, [13, 0, 2], 6, 4);
    const { node, behavior } = addGuard(crowd, at(2, 2), { parameters: { target: at(14, 2), facing: "-x" } });
    let [crossings, highest] = [0, 0];
    behavior.onLeaveLinkObservable.add(() => crossings++);
    await run(5, () => void (highest = Math.max(highest, node.position.y)));
    expect([crossings, behavior.state]).toEqual([1, "arrived"]);
    expect(highest).toBeCloseTo(0.9 + 5 / 4, 1);
    expect(Vector3.Distance(node.position, new Vector3(14, 0.9, 2))).toBeLessThan(0.5);
    expect(node.getDirection(Vector3.Left()).x).toBeGreaterThan(0.99);
    behavior.target = null;
    await run(1);
    behavior.teleport(at(1, 3));
    await run(0.2);
    expect(Vector3.Distance(node.position, new Vector3(1, 0.9, 3))).toBeLessThan(0.02);
  });

  if (backend === "gpu") return;

  it.each([
    ["one step a frame", { step: FRAME }],
    ["four sub-steps", { subStep: 4, step: 0.004 }],
    ["frames of 50 ms", { frameTime: 50, step: 0.05 }],
    ["frames of 200 ms, which Babylon cuts short", { frameTime: 200, step: 0.1 }],
    ["lockstep", { frameTime: 50, lockstep: true }],
    ["a plugin with a fixed step", { frameTime: 4, usesDelta: false }],
  ])("slides v²/2a from a knock-back, with %s", async (_, timing) => {
    const { step = 1 / 60, subStep = 0, frameTime, lockstep = false, usesDelta = true } = timing;
    const { scene, crowd, run } = await createYard(hall, { usesDelta });
    scene.getPhysicsEngine()!.setSubTimeStep(subStep);
    scene.useConstantAnimationDeltaTime = frameTime === undefined;
    vi.spyOn(stage.engine, "getDeltaTime").mockReturnValue(frameTime ?? 1000);
    vi.spyOn(stage.engine, "isDeterministicLockStep").mockReturnValue(lockstep);
    const { node, body } = addGuard(crowd, at(2, 2), { parameters: { maxAcceleration: 5 } });
    await run(1);
    body.applyImpulse(new Vector3(700, 0, 0), node.position);
    await run(3);
    // The drive brakes at the start of each step, which takes half a step's way off the 10 of steady braking.
    expect(node.position.x - 2).toBeCloseTo(10 - 5 * step, 1);
  });

  it("keeps to maxSpeed, maxAcceleration and turnSpeed, whatever its mass, damping and parent", async () => {
    const { scene, crowd, run } = await createYard();
    const parent = new TransformNode("parent", scene);
    parent.rotation.y = 1;
    parent.position.set(3, 2, 1);
    const guards = [0.5, 70, 3000].map((mass, lane) => {
      const parameters = { maxSpeed: 3, maxAcceleration: 2, turnSpeed: 1, target: at(14, 1 + 2 * lane) };
      const guard = addBody(crowd, at(2, 1 + 2 * lane), { mass, parameters });
      if (lane === 0) guard.body.setLinearDamping(0.2);
      if (lane === 1) guard.node.setParent(parent);
      if (lane === 2) guard.node.rotationQuaternion = Quaternion.FromEulerAngles(0.4, 0, 0);
      new HavokDriver(guard.behavior, guard.body);
      return guard;
    });
    await run(1);
    for (const { node, body } of guards) {
      expect(Math.abs(body.getLinearVelocity().x - 1.9)).toBeLessThan(0.15);
      expect(Math.atan2(node.forward.x, node.forward.z)).toBeCloseTo(0.95, 1);
      expect(node.up.y).toBeCloseTo(1, 5);
    }
    await run(1.5);
    for (const { body } of guards) expect(body.getLinearVelocity().length()).toBeCloseTo(3, 1);
    await run(4);
    for (const { node, behavior } of guards) expect(groundGap(worldPosition(node), behavior.target)).toBeLessThan(0.5);
  });

  it("is the game's on a manual link, and is put at its exit afterwards", async () => {
    const { crowd, run } = await createYard(islands());
    const { node, body, behavior } = addGuard(crowd, at(4, 2), {
      parameters: { target: at(14, 2), manualLinks: true },
    });
    behavior.onEnterLinkObservable.add(() => body.setLinearVelocity(new Vector3(0, 0, 1)));
    await run(2);
    expect(body.getLinearVelocity().z).toBeCloseTo(1, 2);
    behavior.link!.finish();
    await run(0.05);
    expect(groundGap(node.position, at(10.5, 2))).toBeLessThan(0.3);
  });

  it("gives a shared shape its friction back with the last driver, and the body all else", async () => {
    const { scene, crowd, run } = await createYard();
    const shape = capsule(scene);
    const { friction } = shape.material;
    const { inertia } = addBody(crowd, at(9, 6)).body.getMassProperties();
    const [first, second] = [2, 4].map((z) => addGuard(crowd, at(2, z), { shape }));
    await run(0.1);
    first.behavior.teleport(at(5, 2));
    first.driver.dispose();
    expect([first.body.disablePreStep, first.behavior.steerOnly, shape.material.friction]).toEqual([true, false, 0]);
    expect(first.body.getMassProperties()).toMatchObject({ mass: 70, inertia });
    expect(first.body.getObjectCenterWorld().x).toBeCloseTo(5, 3);
    second.body.shape = box(scene);
    await run(0.1);
    expect([shape.material.friction, second.body.shape.material.friction]).toEqual([friction, 0]);
    second.node.removeBehavior(second.behavior);
    await run(0.1);
    expect([second.body.shape.material.friction, scene.onBeforePhysicsObservable.hasObservers()]).toEqual([
      friction,
      false,
    ]);
  });

  it.each(["aggregate", "mesh", "crowd", "physics"])("lets go once the %s is disposed of", async (name) => {
    const { scene, crowd, run } = await createYard();
    const mesh = CreateCapsule("guard", { height: 1.8, radius: 0.4 }, scene);
    mesh.position.set(2, 0.9, 2);
    const aggregate = new PhysicsAggregate(mesh, PhysicsShapeType.CAPSULE, { mass: 70 }, scene);
    const behavior = new NavAgentBehavior(crowd, { heightOffset: 0.9, target: at(14, 2) });
    mesh.addBehavior(behavior, true);
    const driver = new HavokDriver(behavior, aggregate);
    await run(1);
    expect([mesh.position.x > 4, driver.isDisposed]).toEqual([true, false]);
    ({ aggregate, mesh, crowd, physics: { dispose: () => scene.disablePhysicsEngine() } })[name].dispose();
    stage.render(scene);
    expect([driver.isDisposed, behavior.steerOnly]).toEqual([true, false]);
  });

  it("refuses what it cannot drive, and changes nothing", async () => {
    const { crowd } = await createYard();
    const driven = addGuard(crowd, at(2, 2));
    const { body, behavior } = addBody(crowd, at(2, 4));
    expect(() => new HavokDriver(behavior, driven.body)).toThrow(/already driven/);
    expect(() => new HavokDriver(driven.behavior, body)).toThrow(/already drives/);
    expect(() => new HavokDriver(behavior, null)).toThrow(/needs a PhysicsBody/);
    expect(() => new HavokDriver(behavior, body, { drive: "magic" })).toThrow(/drive must be/);
    body.setMotionType(PhysicsMotionType.ANIMATED);
    expect(() => new HavokDriver(behavior, body)).toThrow(/dynamic/);
    expect([behavior.steerOnly, body.disablePreStep]).toEqual([false, true]);
    body.dispose();
    expect(() => new HavokDriver(behavior, body)).toThrow(/disposed/);
  });
});
