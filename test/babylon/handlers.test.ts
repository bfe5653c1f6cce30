import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import { bakeField, NavCrowd, saveField } from "harmonav";
import { describe, expect, it } from "vitest";
import { addWalker, at, BACKENDS, DT, groundGap, isOnFloor, levelGeometry, pointsOf, run, useStage } from "./stage.js";

const field = bakeField(levelGeometry(), { links: [{ from: at(19, 2), to: at(23, 2), motion: "jump" }] });
const CRATE = { type: "box", center: at(14, 2), size: { x: 1, y: 2, z: 1 } } as const;
const WALL = { type: "box", center: at(9, 8), size: { x: 1, y: 4, z: 6 } } as const;
const EVENTS = ["arrival", "member's arrival", "entry", "exit", "field change"] as const;

class GameError extends Error {}

describe.each(BACKENDS)("on the %s", (backend) => {
  const stage = useStage(backend);
  const createCrowd = (scene = stage.createScene()) =>
    NavCrowd.CreateAsync(scene, field, { autoUpdate: false, avoidance: false, autoRebake: false });

  /** Two of everything, so that a second event falls due in the same update as the first. */
  async function play(event: (typeof EVENTS)[number], misbehave: (crowd: NavCrowd) => void) {
    const crowd = await createCrowd();
    const heard: string[] = [];
    const hear = (name: string) => () => {
      heard.push(name);
      if (name !== event || heard.indexOf(name) < heard.length - 1) return;
      misbehave(crowd);
      throw new GameError();
    };
    const walkers = [0, 1].map(() => addWalker(crowd, at(18, 2), { target: at(25, 2), maxSpeed: 8 }));
    for (const { behavior } of walkers) {
      behavior.onEnterLinkObservable.add(hear("entry"));
      behavior.onLeaveLinkObservable.add(hear("exit"));
      behavior.onReachTargetObservable.add(hear("arrival"));
    }
    const swarm = crowd.addSwarm(CreateBox("box", {}, crowd.scene), {
      positions: [at(2, 2), at(2, 2)],
      target: at(4, 2),
    });
    swarm.onReachTargetObservable.add(hear("member's arrival"));
    crowd.onFieldChangeObservable.add(hear("field change"));
    const errors: unknown[] = [];
    for (let frame = 0; frame < 12 && !crowd.scene.isDisposed; frame++) {
      try {
        if (frame === 2) crowd.addObstacle(CRATE);
        if (frame === 2) crowd.rebake();
        await run(crowd, 6 * DT);
      } catch (error) {
        errors.push(error);
      }
    }
    expect(errors).toEqual([expect.any(GameError)]);
    return { crowd, walkers, swarm, count: (name: string) => heard.filter((item) => item === name).length };
  }

  describe.each(EVENTS)("a handler of the %s that throws", (event) => {
    it("costs nobody an event, though it has added agents and re-baked", async () => {
      let late: ReturnType<typeof addWalker> | undefined;
      const { walkers, swarm, count } = await play(event, (crowd) => {
        // Enough to outgrow every table.
        crowd.addSwarm(CreateBox("more", {}, crowd.scene), { count: 70 });
        late = addWalker(crowd, at(2, 8), { target: at(2, 7) });
        crowd.addObstacle(WALL);
        crowd.rebake();
      });
      expect(EVENTS.map(count)).toEqual([2, 2, 2, 2, 2]);
      for (const { behavior, node } of [...walkers, late!]) {
        expect([behavior.state, isOnFloor(node.position)]).toEqual(["arrived", true]);
      }
      for (const place of pointsOf(await swarm.readPositionsAsync()))
        expect(groundGap(place, at(4, 2))).toBeLessThan(0.5);
    });

    it("leaves a working crowd, though it has removed everybody", async () => {
      const { crowd, count } = await play(event, ({ scene }) => {
        for (const node of [...scene.transformNodes, ...scene.meshes]) node.dispose();
      });
      const { behavior } = addWalker(crowd, at(2, 2), { target: at(3, 2) });
      await run(crowd, 1);
      expect([count(event), behavior.state]).toEqual([1, "arrived"]);
    });

    it("is the last to be told, if it has disposed of the scene", async () => {
      const { walkers, count } = await play(event, ({ scene }) => scene.dispose());
      expect([count(event), walkers[1].behavior.attachedNode]).toEqual([1, null]);
    });
  });

  it("crowds in several scenes share a field, though one re-bakes and one is disposed of", async () => {
    const bytes = saveField(field);
    const [walled, doomed] = [await createCrowd(), await createCrowd()];
    const [plain, alone] = [await createCrowd(walled.scene), await createCrowd()];
    const [held, , free, reference] = [walled, doomed, plain, alone].map((crowd) =>
      addWalker(crowd, at(2, 2), { target: at(16, 2), maxSpeed: 8 }),
    );
    await run(alone, 4);
    for (const crowd of [walled, doomed]) crowd.addObstacle(WALL);
    const abandoned = doomed.rebakeAsync();
    for (let frame = 0; frame < 120; frame++) {
      if (frame === 5) doomed.scene.dispose();
      if (frame === 10) await walled.rebakeAsync();
      for (const crowd of frame < 5 ? [walled, doomed, plain] : [walled, plain]) crowd.update(DT);
    }
    await Promise.all([walled.syncAsync(), plain.syncAsync()]);
    await expect(abandoned).rejects.toThrow(/disposed of/);
    expect([held.behavior.state, free.behavior.state]).toEqual(["unreachable", "arrived"]);
    expect(free.node.position.asArray()).toEqual(reference.node.position.asArray());
    expect(plain.field).toBe(field);
    expect(Buffer.compare(saveField(field), bytes)).toBe(0);
  });
});
