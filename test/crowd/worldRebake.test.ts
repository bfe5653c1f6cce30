import { bakeField, type Crowd, NavError } from "harmonav/core";
import { afterEach, describe, expect, test, vi } from "vitest";
import { advance, createCrowd, send } from "../support/backends.js";
import { at, cells } from "../support/levels.js";

const field = bakeField(cells(12, 12));
const box = (x: number, z: number, width = 1, depth = 1) =>
  ({ type: "box", center: at(x, z, 1), size: { x: width, y: 2, z: depth } }) as const;
/** It leaves no floor, so no field can hold it. */
const LID = box(6, 6, 20, 20);
const pause = (ms = 0) => new Promise((resolve) => setTimeout(resolve, ms));
const isCut = (crowd: Crowd, x: number, z: number) => crowd.field.raycast(at(x, 0.1), at(x, z)).hit;

/** Starts a re-bake that is too large to end in the task in which it begins. */
async function startLongRebake(crowd: Crowd) {
  for (let i = 0; i < 300; i++) crowd.addObstacle(box(1 + (i % 30) / 3, 8 + Math.floor(i / 30) / 3, 0.1, 0.1));
  const waiting = crowd.rebakeAsync();
  await pause();
  expect(crowd.field).toBe(field);
  return { waiting };
}

afterEach(() => vi.restoreAllMocks());

describe("Re-baking", () => {
  test("the changes made during one re-bake go into one more", async () => {
    const crowd = await createCrowd("cpu", field);
    const counts: number[] = [];
    crowd.onFieldChange = ({ obstacles }) => counts.push(obstacles.length);
    crowd.addObstacle(box(2, 2));
    crowd.addObstacle(box(4, 2));
    await pause();
    crowd.addObstacle(box(6, 2));
    crowd.addObstacle(box(8, 2));
    await crowd.rebakeAsync();
    expect(counts).toEqual([2, 4]);
    expect([isCut(crowd, 8, 2), isCut(crowd, 10, 2), field.raycast(at(8, 1), at(8, 2)).hit]).toEqual([
      true,
      false,
      false,
    ]);
  });

  test("an obstacle that moves every frame holds up no other change", async () => {
    const crowd = await createCrowd("cpu", field);
    const cart = crowd.addObstacle(box(6, 9));
    await pause();
    crowd.addObstacle(box(3, 3));
    for (let frame = 0; !isCut(crowd, 3, 3); frame++) {
      expect(frame).toBeLessThan(4000);
      cart.moveTo(at(6 + Math.sin(frame), 9, 1));
      crowd.update(1 / 60);
      await pause();
    }
  });

  test("a change to the same, or none, starts nothing, nor does any without autoRebake", async () => {
    const crowd = await createCrowd("cpu", field, { autoRebake: false });
    const crate = crowd.addObstacle({ ...box(3, 3), name: "crate", clearance: 0.25 });
    const heap = crowd.addObstacle({ type: "polygon", points: [at(0.1, 7), at(1.3, 7), at(0.7, 8.1)], height: 1 });
    heap.moveTo(at(8.1, 8.3));
    await pause(30);
    expect(crowd.field).toBe(field);
    await crowd.rebakeAsync();
    expect(isCut(crowd, 8.1, 8.3)).toBe(true);
    const baked = crowd.field;
    crate.shape = box(3, 3);
    crate.shut();
    heap.moveTo(at(8.1, 8.3));
    await crowd.rebakeAsync();
    crowd.rebake();
    expect(crowd.field).toBe(baked);
    expect(crate.shape).toMatchObject({ name: "crate", clearance: 0.25, enabled: true });
  });

  test("rebake overtakes a running re-bake, whose result is dropped", async () => {
    const crowd = await createCrowd("cpu", field);
    const onFieldChange = (crowd.onFieldChange = vi.fn());
    const crate = crowd.addObstacle(box(3, 3));
    const { waiting } = await startLongRebake(crowd);
    crate.moveTo(at(7, 3, 1));
    crowd.rebake();
    await waiting;
    await pause(100);
    expect([isCut(crowd, 3, 3), isCut(crowd, 7, 3)]).toEqual([false, true]);
    expect(onFieldChange).toHaveBeenCalledTimes(1);
  });

  test("a failure is told once, keeps the old field and the blockers, and ends with the next change", async () => {
    const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
    const crowd = await createCrowd("cpu", field);
    const onRebakeError = (crowd.onRebakeError = vi.fn());
    const agent = send(crowd, at(1, 6), at(11, 6));
    const lid = crowd.addObstacle(LID);
    crowd.addObstacle(box(6, 6, 1, 14));
    await vi.waitFor(() => expect(onRebakeError).toHaveBeenCalled(), 4000);
    await advance(crowd, 90);
    await pause(50);
    expect(onRebakeError.mock.calls).toEqual([[expect.any(NavError)]]);
    expect(crowd.field).toBe(field);
    expect(agent.position.x).toBeCloseTo(5.5, 2);
    expect(warn).not.toHaveBeenCalled();

    lid.remove();
    await vi.waitFor(() => expect(crowd.field.islandCount).toBe(2), 4000);
  });

  test("a failure goes to whoever asked, and else to the console", async () => {
    const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
    const crowd = await createCrowd("cpu", field);
    const lid = crowd.addObstacle(LID);
    expect(() => crowd.rebake()).toThrow(NavError);
    await expect(crowd.rebakeAsync()).rejects.toThrow(NavError);
    expect(warn).not.toHaveBeenCalled();
    lid.moveTo(at(5, 5, 1));
    await vi.waitFor(() => expect(warn).toHaveBeenCalledExactlyOnceWith(expect.stringMatching(/old field/)), 4000);
  });

  test("dispose cancels", async () => {
    const crowd = await createCrowd("cpu", field);
    const heard = (crowd.onFieldChange = crowd.onRebakeError = vi.fn());
    const crate = crowd.addObstacle(box(3, 4));
    const { waiting } = await startLongRebake(crowd);
    crowd.dispose();
    await pause(100);
    await expect(waiting).rejects.toThrow(/disposed/);
    expect(heard).not.toHaveBeenCalled();
    expect(crowd.field).toBe(field);
    expect(() => crate.open()).toThrow(/removed/);
    expect(() => crowd.addObstacle(box(1, 1))).toThrow(/disposed/);
  });

  test("bad input is named, and changes nothing", async () => {
    const crowd = await createCrowd("cpu", field);
    const crate = crowd.addObstacle(box(3, 3));
    const heap = crowd.addObstacle({ type: "polygon", points: [at(7, 7), at(8, 7), at(7, 8)], height: 1 });
    crowd.rebake();
    const baked = crowd.field;
    expect(() => crowd.addObstacle(box(1, 1, -1))).toThrow(/size\.x/);
    expect(() => crowd.addDoor({ ...box(1, 1), open: 1 as never })).toThrow(/open must be true or false/);
    expect(() => crowd.addDoor({ ...box(1, 1), open: true, enabled: true })).toThrow(/only one/);
    expect(() => crate.moveTo(at(NaN, 1))).toThrow(/center/);
    expect(() => heap.moveTo(at(1, 1), 1)).toThrow(/no rotation/);
    expect(() => (crate.shape = null as never)).toThrow(/must be an object/);
    expect(() => (crate.enabled = "no" as never)).toThrow(/enabled/);
    await expect(createCrowd("cpu", field, { autoRebake: 0 as never })).rejects.toThrow(/autoRebake/);
    crowd.rebake();
    expect(crowd.field).toBe(baked);
    expect(crowd.obstacles).toEqual([crate, heap]);
  });
});
