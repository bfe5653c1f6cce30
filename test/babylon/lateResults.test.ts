import { describe, expect, it } from "vitest";
import { addWalker, at, groundGap, isOnFloor, seededRandom, useStage } from "./stage.js";

const STEP = 0.016;

describe("a node whose results come late from the GPU", () => {
  const stage = useStage("gpu");

  /** Results can land only while the test waits, which it does after `framesAWait()` frames. */
  async function walk(framesAWait: () => number, frames: number) {
    const { scene, crowd } = await stage.createCrowd({ autoUpdate: true });
    scene.useConstantAnimationDeltaTime = true;
    const { node, behavior } = addWalker(crowd, at(7, 1), { target: at(11, 1), maxSpeed: 4 });
    let arrivals = 0;
    behavior.onReachTargetObservable.add(() => arrivals++);
    const speeds: number[] = [];
    while (speeds.length < frames) {
      for (let left = framesAWait(); left > 0; left--) {
        const before = node.position.clone();
        stage.render(scene);
        expect(isOnFloor(node.position)).toBe(true);
        speeds.push(groundGap(node.position, before) / STEP);
      }
      await crowd.syncAsync();
    }
    expect(Math.max(...speeds)).toBeLessThan(4.001);
    expect(groundGap(node.position, at(11, 1))).toBeLessThan(0.501);
    expect([arrivals, speeds.at(-1)]).toEqual([1, 0]);
    return speeds;
  }

  it("keeps an even pace when they come every one to four frames", async () => {
    const random = seededRandom(5);
    const speeds = await walk(() => 1 + Math.floor(4 * random()), 300);
    const onTheStraight = speeds.slice(35, 70);
    expect(Math.min(...onTheStraight)).toBeGreaterThan(3.6);
  });

  it("goes round the wall when the agent has done so between two of them", async () => {
    await walk(() => 90, 900);
  });
});
