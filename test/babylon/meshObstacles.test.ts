import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import "@babylonjs/core/Meshes/instancedMesh.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import { CreateGround } from "@babylonjs/core/Meshes/Builders/groundBuilder.js";
import { CreatePlane } from "@babylonjs/core/Meshes/Builders/planeBuilder.js";
import { CreateSphere } from "@babylonjs/core/Meshes/Builders/sphereBuilder.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { geometryFromMeshes, NavError, type Obstacle } from "harmonav";
import { describe, expect, it } from "vitest";
import { addWalker, at, BACKENDS, run, seededRandom, useStage } from "./stage.js";

function solidOf({ shape }: Obstacle) {
  if (shape.type !== "polygon") throw new Error(`The shape is a ${shape.type}.`);
  const xs = shape.points.map(({ x }) => x);
  return { ...shape, width: Math.max(...xs) - Math.min(...xs), left: Math.min(...xs), foot: shape.points[0].y };
}

describe.each(BACKENDS)("a mesh as a door, on the %s", (backend) => {
  const stage = useStage(backend);

  it("holds an agent until the mesh is raised, and again once it is lowered", async () => {
    const { scene, crowd } = await stage.createCrowd();
    const gate = CreatePlane("gate", { width: 5, height: 4 }, scene);
    gate.position = at(9, 8);
    gate.rotation.y = Math.PI / 2;
    const door = crowd.addDoor(gate, { follow: true });
    const { node, behavior } = addWalker(crowd, at(5, 8), { target: at(13, 8), maxSpeed: 8 });
    await run(crowd, 1);
    expect([door.name, door.shape.isDoor, node.position.x < at(9, 8).x]).toEqual(["gate", true, true]);
    gate.position.y += 4;
    crowd.rebake();
    await run(crowd, 1.5);
    expect(behavior.state).toBe("arrived");
    gate.position.y -= 4;
    behavior.target = at(5, 8);
    await run(crowd, 1);
    expect(node.position.x).toBeGreaterThan(at(9, 8).x);
  });
});

describe("a mesh as an obstacle", () => {
  const stage = useStage("cpu");

  it("is held tightly by an outline of few corners, however it is turned, scaled or mirrored", async () => {
    const { scene, crowd } = await stage.createCrowd();
    const random = seededRandom(5);
    const vector = (low: number, high: number) => Vector3.FromArray([0, 0, 0].map(() => low + (high - low) * random()));
    for (let round = 0; round < 90; round++) {
      const root = new TransformNode("root", scene);
      const meshes = Array.from({ length: 1 + (round % 2) }, () => {
        const mesh = [CreateBox, CreateSphere, CreatePlane][round % 3]("part", {}, scene);
        const rotation = round % 5 < 2 ? new Vector3(0, 7 * random(), 0) : vector(0, 7);
        return Object.assign(mesh, { parent: root, position: vector(-1, 1), rotation, scaling: vector(0.2, 3) });
      });
      root.position = at(5, 5);
      root.scaling.x = round % 4 === 0 ? -1 : 1;
      const { points, foot, height } = solidOf(crowd.addObstacle(root));
      const { positions } = geometryFromMeshes(meshes);
      const vertices = Array.from({ length: positions.length / 3 }, (_, i) => Vector3.FromArray(positions, 3 * i));
      for (let angle = 0; angle < 6.3; angle += 0.3) {
        const reach = (list) => Math.max(...list.map(({ x, z }) => x * Math.cos(angle) + z * Math.sin(angle)));
        expect(reach(points) - reach(vertices)).toBeGreaterThan(-1e-4);
        expect(reach(points) - reach(vertices)).toBeLessThan(0.07);
      }
      expect(points.length).toBeLessThan(24);
      expect([foot, foot + height]).toEqual(
        [Math.min, Math.max].map((pick) => expect.closeTo(pick(...vertices.map(({ y }) => y)), 6)),
      );
    }
  });

  it("follows the mesh and its children, and only if asked to", async () => {
    const { scene, crowd } = await stage.createCrowd();
    const crate = CreateBox("crate", {}, scene);
    const lid = Object.assign(crate.createInstance("lid"), { parent: crate, position: new Vector3(1, 0, 0) });
    crate.position = at(4, 4);
    const [followed, fixed] = [crowd.addObstacle(crate, { follow: true }), crowd.addObstacle(crate, { name: "was" })];
    const after = (change: () => unknown) => {
      change();
      crowd.update(0.01);
      return followed;
    };
    const { shape } = followed;
    expect(after(() => (crate.position.x += 1e-4)).shape).toBe(shape);
    expect(solidOf(after(() => (crate.position.x += 1))).left).toBeCloseTo(at(4.5, 0).x, 3);
    expect(solidOf(after(() => (crate.scaling.x = 2))).width).toBeCloseTo(4, 3);
    expect(solidOf(after(() => lid.setEnabled(false))).width).toBeCloseTo(2, 3);
    expect(solidOf(after(() => lid.setEnabled(true))).width).toBeCloseTo(4, 3);
    expect(solidOf(after(() => lid.dispose())).width).toBeCloseTo(2, 3);
    expect(solidOf(after(() => (crate.rotation.y = Math.PI / 2))).width).toBeCloseTo(1, 3);
    expect(after(() => crate.setEnabled(false)).enabled).toBe(false);
    expect(after(() => crate.setEnabled(true)).enabled).toBe(true);
    expect(after(() => crate.scaling.setAll(0)).enabled).toBe(false);
    expect(after(() => crate.scaling.setAll(1)).enabled).toBe(true);
    expect(after(() => followed.open()).enabled).toBe(false);
    expect(after(() => crate.dispose()).isRemoved).toBe(true);
    expect([fixed.name, solidOf(fixed).points, crowd.obstacles]).toEqual(["was", shape["points"], [fixed]]);
  });

  it("waits for a followed mesh to grow, and stops following once it is removed", async () => {
    const { scene, crowd } = await stage.createCrowd();
    const tower = Object.assign(CreateBox("tower", {}, scene), { position: at(4, 4), scaling: Vector3.Zero() });
    const obstacle = crowd.addObstacle(tower, { follow: true });
    crowd.rebake();
    expect(crowd.field.raycast(at(2, 4), at(6, 4)).hit).toBe(false);
    tower.scaling.setAll(2);
    await crowd.rebakeAsync();
    expect(crowd.field.raycast(at(2, 4), at(6, 4)).point.x).toBeCloseTo(at(3, 4).x, 2);
    obstacle.remove();
    tower.position.x++;
    crowd.rebake();
    expect(crowd.field.obstacles).toEqual([]);
  });

  it("refuses what can block nothing, and adds nothing", async () => {
    const { scene, crowd } = await stage.createCrowd();
    const box = CreateBox("box", {}, scene);
    expect(() => crowd.addObstacle(new TransformNode("empty", scene))).toThrow(/"empty" has no triangles/);
    expect(() => crowd.addObstacle(CreateGround("rug", {}, scene))).toThrow(/"rug" has no height/);
    expect(() => crowd.addObstacle(box, { follow: 1 as never })).toThrow(/follow must be/);
    expect(() => crowd.addDoor(box, { clearance: -1, follow: true })).toThrow(NavError);
    box.dispose();
    expect(() => crowd.addObstacle(box)).toThrow(/"box" has been disposed of/);
    expect(crowd.obstacles).toEqual([]);
  });
});
