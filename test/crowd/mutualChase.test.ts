import { bakeField } from "harmonav/core";
import { expect, it } from "vitest";
import { createCrowd, describeBackends, runUntil } from "../support/backends.js";
import { at, cells } from "../support/levels.js";

describeBackends("two who chase each other from opposite corners of a ring", (backend) => {
  it.each([
    [10, 20, 2, 60],
    [20, 10, 2, 60],
    [16, 10, 4, 30],
    [10, 10, 1, 30],
  ])("meet in one of %i × %i that is %i wide, at %i Hz", async (length, depth, width, rate) => {
    const ring = cells(length, depth, (x, z) => Math.min(x, z, length - 1 - x, depth - 1 - z) < width);
    const crowd = await createCrowd(backend, bakeField(ring));
    const pair = [at(width / 2, width / 2), at(length - width / 2, depth - width / 2)].map((it) => crowd.addAgent(it));
    [pair[0].target, pair[1].target] = [pair[1], pair[0]];
    const time = await runUntil(crowd, () => pair[0].state === "arrived", 20, 10, 1 / rate);
    // That is the time in which one could walk to the other's corner.
    expect(time).toBeLessThan((length + depth) / pair[0].maxSpeed);
  });
});
