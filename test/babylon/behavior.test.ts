import { Quaternion, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import fc from "fast-check";
import { NavAgentBehavior, NavError } from "harmonav";
import { describe, expect, it } from "vitest";
import { addWalker, at, BACKENDS, DT, groundGap, isOnFloor, run, useStage, worldPosition } from "./stage.js";

function headingOf(node: TransformNode, side: Vector3) {
  const { x, z } = Vector3.TransformNormal(side, node.computeWorldMatrix(true));
  return Math.atan2(x, z);
}

const angleBetween = (a: number, b: number) => Math.acos(Math.min(Math.cos(a - b), 1));

describe.each(BACKENDS)("NavAgentBehavior on the %s", (backend) => {
  const stage = useStage(backend);

  it("walks round a wall, on the floor and within its speed, and arrives once", async () => {
    const { crowd } = await stage.createCrowd();
    const { node, behavior } = addWalker(crowd, at(2, 2), { target: at(16, 2), maxSpeed: 5, heightOffset: 1 });
    let arrivals = 0;
    behavior.onReachTargetObservable.add(() => arrivals++);
    expect(behavior.state).toBe("moving");
    let before = node.position.clone();
    await run(crowd, 6, () => {
      expect(isOnFloor(node.position.subtractFromFloats(0, 1, 0))).toBe(true);
      expect(groundGap(node.position, before)).toBeLessThan(5 * DT + 1e-3);
      before = node.position.clone();
    });
    expect(groundGap(node.position, at(16, 2))).toBeLessThan(0.501);
    expect([behavior.state, arrivals, behavior.velocity.length()]).toEqual(["arrived", 1, 0]);
  });

  it("takes the same world track and heading under any upright parent, in either handedness", async () => {
    const size = fc.constantFrom(-2, -1, 0.5, 1, 3);
    const cases = fc.record({
      rightHanded: fc.boolean(),
      hasQuaternion: fc.boolean(),
      scale: fc.tuple(size, size, size),
      ownScale: fc.tuple(size, size, size),
      yaw: fc.integer({ min: -3, max: 3 }),
      facing: fc.constantFrom("+z", "-z", "+x", "-x"),
    });
    const sides = { "+z": [0, 0, 1], "-z": [0, 0, -1], "+x": [1, 0, 0], "-x": [-1, 0, 0] };
    const property = fc.asyncProperty(cases, async ({ rightHanded, hasQuaternion, scale, ownScale, yaw, facing }) => {
      const { scene, crowd } = await stage.createCrowd({ rightHanded });
      const plain = addWalker(crowd, at(1, 1), { target: at(7, 9) });
      const parent = new TransformNode("parent", scene);
      parent.position.set(90, 2, -40);
      parent.rotation.y = yaw;
      parent.scaling.fromArray(scale);
      const child = new TransformNode("child", scene);
      child.parent = parent;
      child.scaling.fromArray(ownScale);
      child.setAbsolutePosition(at(1, 1));
      if (hasQuaternion) child.rotationQuaternion = Quaternion.Identity();
      child.addBehavior(new NavAgentBehavior(crowd, { target: at(7, 9), facing }), true);
      await run(crowd, 0.7, () => {
        expect(Vector3.Distance(worldPosition(child), plain.node.position)).toBeLessThan(1e-3);
        parent.position.x += 0.1;
      });
      expect(groundGap(plain.node.position, at(1, 1))).toBeGreaterThan(1.5);
      expect(angleBetween(headingOf(child, Vector3.FromArray(sides[facing])), Math.atan2(6, 8))).toBeLessThan(0.01);
      expect(child.rotationQuaternion !== null).toBe(hasQuaternion);
    });
    await fc.assert(property, { seed: 1, numRuns: 16 });
  });

  it("turns about the world's vertical under a tilted parent, no faster than turnSpeed", async () => {
    const { scene, crowd } = await stage.createCrowd();
    const { node, behavior } = addWalker(crowd, at(1, 8), { turnSpeed: 2 });
    const unturned = addWalker(crowd, at(1, 8), { target: at(19, 8), facing: "none" });
    const parent = new TransformNode("parent", scene);
    parent.rotation.set(0.5, 1, -0.3);
    node.setParent(parent);
    behavior.target = at(19, 8);
    let before = headingOf(node, Vector3.Forward());
    await run(crowd, 1.5, () => {
      const heading = headingOf(node, Vector3.Forward());
      expect(angleBetween(heading, before)).toBeLessThan(2 * DT + 1e-3);
      before = heading;
    });
    expect(before).toBeCloseTo(Math.PI / 2, 2);
    expect(Vector3.TransformNormal(Vector3.Up(), node.getWorldMatrix()).y).toBeCloseTo(1, 4);
    expect(unturned.node.rotation.y).toBe(0);
  });

  it("follows a live point, and a node in world space until it is disposed of", async () => {
    const { scene, crowd } = await stage.createCrowd();
    const point = at(2, 8);
    const [carrier, prey] = [new TransformNode("carrier", scene), new TransformNode("prey", scene)];
    prey.parent = carrier;
    carrier.position = point;
    const walkers = [point, prey].map((target) => addWalker(crowd, at(2, 2), { target, maxSpeed: 8 }));
    await run(crowd, 0.5);
    point.copyFrom(at(18, 3));
    await run(crowd, 4);
    for (const { node } of walkers) expect(groundGap(node.position, at(18, 3))).toBeLessThan(0.501);
    prey.dispose();
    await run(crowd, DT);
    expect([walkers[1].behavior.state, walkers[1].behavior.target]).toEqual(["idle", null]);
  });

  it("chases another behavior whenever that one is attached", async () => {
    const { scene, crowd } = await stage.createCrowd();
    const prey = new NavAgentBehavior(crowd);
    const { node, behavior } = addWalker(crowd, at(2, 2), { target: prey, maxSpeed: 8 });
    const body = new TransformNode("prey", scene);
    for (const place of [at(16, 2), at(2, 8)]) {
      await run(crowd, 0.2);
      expect(behavior.state).toBe("idle");
      prey.teleport(place);
      body.addBehavior(prey, true);
      await run(crowd, 4);
      expect(groundGap(node.position, place)).toBeLessThan(0.501);
      body.removeBehavior(prey);
    }
  });

  it("chases a behavior of another crowd", async () => {
    const [first, second] = [await stage.createCrowd(), await stage.createCrowd()];
    const prey = addWalker(second.crowd, at(6, 8));
    const { node } = addWalker(first.crowd, at(2, 2), { target: prey.behavior });
    await run(first.crowd, 3);
    expect(groundGap(node.position, at(6, 8))).toBeLessThan(0.501);
  });

  it("fires one event a leg on a patrol that sets its next target inside the event", async () => {
    const { crowd } = await stage.createCrowd();
    const posts = Array.from({ length: 12 }, (_, leg) => at(2 + 2 * (Math.min(leg, 10) % 3), 8));
    const { node, behavior } = addWalker(crowd, at(2, 6), { target: posts[0], maxSpeed: 10, maxAcceleration: 60 });
    let legs = 0;
    behavior.onReachTargetObservable.add(() => {
      expect(groundGap(node.position, posts[legs])).toBeLessThan(0.501);
      if (++legs < posts.length) behavior.target = posts[legs];
    });
    await run(crowd, 8, () => {});
    expect(legs).toBe(posts.length);
  });

  it("is not pulled back, or told of an arrival, by results from before a teleport", async () => {
    const { crowd } = await stage.createCrowd();
    const { node, behavior } = addWalker(crowd, at(2, 2), { target: at(2, 2) });
    crowd.update(DT);
    let arrivals = 0;
    behavior.onReachTargetObservable.add(() => arrivals++);
    behavior.teleport(at(16, 2));
    expect(groundGap(node.position, at(16, 2))).toBeLessThan(1e-2);
    await crowd.syncAsync();
    await run(crowd, DT);
    expect(groundGap(node.position, at(16, 2))).toBeLessThan(0.1);
    expect([arrivals, behavior.state]).toEqual([0, "moving"]);
  });

  it("reports a target on another island, and takes new parameters", async () => {
    const { crowd } = await stage.createCrowd();
    const { behavior } = addWalker(crowd, at(2, 8), { target: at(24, 2) });
    await run(crowd, 0.5);
    behavior.maxSpeed = 1;
    await run(crowd, 0.5);
    expect(behavior.velocity.length()).toBeLessThan(1.001);
    behavior.maxSpeed = 10;
    await run(crowd, 4);
    expect(behavior.state).toBe("unreachable");
  });

  it("gives its agent a priority, and makes it immovable, before and after attachment", async () => {
    const { crowd } = await stage.createCrowd();
    const { behavior } = addWalker(crowd, at(2, 8), { priority: 3, immovable: true });
    const seen = () => [behavior, behavior.source.agent!].flatMap(({ priority, immovable }) => [priority, immovable]);
    expect(seen()).toEqual([3, true, 3, true]);
    Object.assign(behavior, { priority: -1, immovable: false });
    expect(() => (behavior.priority = NaN)).toThrow(/^priority must/);
    expect(() => (behavior.immovable = 1 as never)).toThrow(/^immovable must/);
    expect(seen()).toEqual([-1, false, -1, false]);
  });

  it("gives its agent a group and a mask, before and after attachment", async () => {
    const { crowd } = await stage.createCrowd();
    const { behavior } = addWalker(crowd, at(2, 8), { avoidanceGroup: 2 ** 31 });
    const seen = () => [behavior, behavior.source.agent!].flatMap((one) => [one.avoidanceGroup, one.avoidanceMask]);
    expect(seen()).toEqual([1 << 31, -1, 1 << 31, -1]);
    Object.assign(behavior, { avoidanceGroup: 6, avoidanceMask: ~2 });
    for (const bad of [0.5, 2 ** 32, NaN, "1"])
      expect(() => (behavior.avoidanceMask = bad as never)).toThrow(/^avoidanceMask must be a whole number/);
    expect(seen()).toEqual([6, ~2, 6, ~2]);
  });

  it("carries on when an observer disposes of its own node or throws", async () => {
    const { crowd } = await stage.createCrowd();
    const walkers = [0, 1, 2].map(() => addWalker(crowd, at(2, 2), { target: at(2, 2) }));
    let heard = 0;
    walkers[0].behavior.onReachTargetObservable.add(() => walkers[0].node.dispose());
    walkers[1].behavior.onReachTargetObservable.add(() => JSON.parse("{"));
    walkers[2].behavior.onReachTargetObservable.add(() => heard++);
    await expect(run(crowd, DT)).rejects.toThrow(SyntaxError);
    await run(crowd, 0.2);
    expect([heard, walkers[0].behavior.attachedNode]).toEqual([1, null]);
  });

  it("refuses senseless input, and stays as it was", async () => {
    const { scene, crowd } = await stage.createCrowd();
    const target = at(6, 6);
    const { behavior } = addWalker(crowd, at(2, 2), { target });
    const lost = new TransformNode("lost", scene);
    lost.position.x = NaN;
    const attempts: [() => unknown, RegExp][] = [
      [() => new NavAgentBehavior(Promise.resolve(crowd) as never), /await NavCrowd.CreateAsync/],
      [() => new NavAgentBehavior(crowd, { maxSpeed: -1 }), /maxSpeed/],
      [() => (behavior.maxSpeed = NaN), /maxSpeed/],
      [() => (behavior.turnSpeed = -1), /turnSpeed/],
      [() => (behavior.heightOffset = Infinity), /heightOffset/],
      [() => (behavior.facing = "up" as never), /facing/],
      [() => (behavior.target = behavior), /own target/],
      [() => (behavior.target = "player" as never), /a point, a node/],
      [() => (behavior.target = lost), /"lost"/],
      [() => behavior.teleport({ x: 0, y: NaN, z: 0 }), /teleport/],
      [() => lost.addBehavior(behavior, true), /already moves/],
      [() => crowd.update(-1), /dt/],
    ];
    for (const [attempt, message] of attempts) {
      expect(attempt).toThrow(NavError);
      expect(attempt).toThrow(message);
    }
    await run(crowd, 3);
    expect([behavior.target, behavior.maxSpeed, behavior.state]).toEqual([target, 3.5, "arrived"]);
  });
});
