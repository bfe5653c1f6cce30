import { Matrix, Quaternion, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { NavAgentBehavior } from "harmonav";
import { afterEach, describe, expect, it, vi } from "vitest";
import { addWalker, at, BACKENDS, groundGap, run, seededRandom, useStage, worldPosition } from "./stage.js";

describe.each(BACKENDS)("a behavior's node on the %s", (backend) => {
  const stage = useStage(backend);
  afterEach(() => void vi.restoreAllMocks());

  it("is drawn on its agent, whatever its pivot, scale and parent", async () => {
    const { scene, crowd } = await stage.createCrowd();
    const random = seededRandom(3);
    const vector = () => new Vector3(random(), random(), random()).scale(4).subtractFromFloats(2, 2, 2);
    const route = [at(6, 5), { target: at(1, 1) }] as const;
    const plain = addWalker(crowd, ...route).node;
    const nodes = Array.from({ length: 16 }, (_, kind) => {
      const { node } = addWalker(crowd, ...route);
      const pivot = Matrix.Compose(Vector3.One(), Quaternion.FromEulerVector(vector()), vector());
      if (kind & 1) node.setPivotPoint(vector());
      else node.setPivotMatrix(pivot, Boolean(kind & 2));
      if (kind & 4) node.rotationQuaternion = Quaternion.Identity();
      if (kind & 8) {
        const parent = (node.parent = new TransformNode("parent", scene));
        Object.assign(parent, { position: at(0, 0), rotation: vector(), scaling: new Vector3(2, 2, -2) });
      }
      node.scaling = vector();
      return node;
    });
    await run(crowd, 1, () => {
      for (const node of nodes) expect(groundGap(worldPosition(node), plain.position)).toBeLessThan(1e-3);
    });
    expect(groundGap(plain.position, at(6, 5))).toBeGreaterThan(2);
  });

  it("is still lifted by a pivot", async () => {
    const { crowd } = await stage.createCrowd();
    const { node } = addWalker(crowd, at(6, 5), { target: at(6, 1) });
    node.setPreTransformMatrix(Matrix.Translation(0, 0.9, 0));
    await run(crowd, 0.5);
    expect(worldPosition(node).y).toBeCloseTo(at(6, 5).y + 0.9, 3);
  });

  it("walks and turns with a frozen world matrix, and names a frozen part once", async () => {
    const { scene, crowd } = await stage.createCrowd();
    const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
    const [frozen, withPart] = [0, 1].map(() => addWalker(crowd, at(1, 8), { target: at(5, 8) }).node);
    frozen.freezeWorldMatrix();
    Object.assign(new TransformNode("helmet", scene), { parent: withPart }).freezeWorldMatrix();
    await run(crowd, 2, () => expect(frozen.getWorldMatrix().m[12]).toBeCloseTo(frozen.position.x, 3));
    expect(groundGap(frozen.getWorldMatrix().getTranslation(), at(5, 8))).toBeLessThan(0.51);
    expect([frozen.isWorldMatrixFrozen, frozen.forward.x > 0.99]).toEqual([true, true]);
    expect(warn.mock.calls).toEqual([[expect.stringMatching(/"helmet".*unfreezeWorldMatrix/)]]);
  });

  describe("while Babylon puts off the attachment", () => {
    async function addWhileLoading() {
      const { scene, crowd } = await stage.createCrowd();
      const node = new TransformNode("late", scene);
      const behavior = new NavAgentBehavior(crowd);
      scene.addPendingData("level");
      node.addBehavior(behavior);
      expect(behavior.attachedNode).toBeNull();
      return { crowd, node, behavior, finishLoading: () => scene.removePendingData("level") };
    }

    it("stays detached if the crowd is disposed of", async () => {
      const { crowd, node, behavior, finishLoading } = await addWhileLoading();
      crowd.dispose();
      finishLoading();
      expect([behavior.attachedNode, node.behaviors]).toEqual([null, []]);
      expect(() => node.addBehavior(behavior)).toThrow(/disposed/);
    });

    it("gets one agent if the behavior is removed and added again", async () => {
      const { crowd, node, behavior, finishLoading } = await addWhileLoading();
      node.removeBehavior(behavior).addBehavior(behavior);
      finishLoading();
      expect(crowd.agentsWithin(at(0, 0), 100).length).toBe(1);
    });

    it("stays detached if it is disposed of, though Babylon 8.20 then calls attach", async () => {
      const { node, behavior } = await addWhileLoading();
      node.dispose();
      behavior.attach(node);
      expect(behavior.attachedNode).toBeNull();
    });
  });
});
