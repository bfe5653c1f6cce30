import { Vec3 } from "cannon-es";
import { expect, it } from "vitest";
import { createCrowd } from "../support/backends.js";
import { at } from "../support/levels.js";
import { addBox, createYard, gap, islands, speedOf } from "./yard.js";

it("rides out a knock-back, jumps a gap once and stops, on GPU results that are up to four frames late", async () => {
  const crowd = await createCrowd("gpu", islands());
  const { world, agent, body, run } = createYard({ crowd, floorY: -50 });
  addBox(world, [0, -1, 2], [6, 1, 2]);
  addBox(world, [13, -1, 2], [3, 1, 2]);
  let [crossings, least] = [0, 2];
  agent.onLeaveLink = () => crossings++;
  agent.target = at(14, 2);
  body.velocity.x = -11;
  for (let batch = 0; batch < 52; batch++) {
    // No result can come in during these frames, which never yield.
    run(4 / 30, () => void (least = Math.min(least, body.position.x)), 2);
    await crowd.backend.syncAsync!();
  }
  expect([least < -0.5, crossings, agent.state]).toEqual([true, 1, "arrived"]);
  expect(body.position.distanceTo(new Vec3(14, 0.4, 2))).toBeLessThan(0.5);
  expect(speedOf(body) + gap(agent.position, body.position)).toBeLessThan(0.05);
});
