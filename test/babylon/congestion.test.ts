import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import { NavCrowd } from "harmonav";
import { describe, expect, it } from "vitest";
import { twoDoors, WALKER } from "../support/twoDoors.js";
import { BACKENDS, pointsOf, useStage } from "./stage.js";

describe.each(BACKENDS)("a swarm with congestion, on the %s", (backend) => {
  const stage = useStage(backend);

  it("spreads over two doors, though its jam lies beyond the first thousand members", async () => {
    const scene = stage.createScene();
    const crowd = await NavCrowd.CreateAsync(scene, twoDoors(), { autoUpdate: false, congestion: true });
    expect(crowd.backend).toBe(backend);
    const block = (count: number, x: number) =>
      Array.from({ length: count }, (_, i) => new Vector3(x + 0.8 * (i % 15), 0, 7 + 0.8 * (Math.floor(i / 15) % 15)));
    crowd.addSwarm(CreateBox("idle", {}, scene), { positions: block(1100, 1), radius: 0 });
    const target = new Vector3(55, 0, 12);
    const horde = crowd.addSwarm(CreateBox("horde", {}, scene), { ...WALKER, positions: block(225, 16), target });
    for (let frame = 0; frame < 15 * 15; frame++) {
      crowd.update(1 / 15);
      await crowd.syncAsync();
    }
    // Without congestion, nobody is further along the wall than the jam is wide.
    expect(pointsOf(await horde.readPositionsAsync()).filter(({ z }) => z > 23).length).toBeGreaterThan(20);
  });
});
