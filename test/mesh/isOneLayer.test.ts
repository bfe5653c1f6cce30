import { expect, it } from "vitest";
import { buildFloor } from "../../src/mesh/buildFloor.js";
import { isOneLayer } from "../../src/mesh/repair/isOneLayer.js";
import { mapPoints, slab, soup } from "./floorShapes.js";
import { forSeeds, randomLevel, randomPose } from "./randomLevels.js";

it("knows a level of one storey, turned or not, and never takes two for one", () => {
  forSeeds((random) => {
    const { faces } = randomLevel(random);
    const pose = random() < 0.5 ? randomPose(random).move : (point: number[]) => point;
    const isOne = (all: typeof faces) => isOneLayer(buildFloor(soup(mapPoints(all, pose))).floor);
    expect(isOne(faces)).toBe(true);

    const [[x, , z]] = faces[Math.floor(faces.length * random())];
    const reach = () => (random() < 0.5 ? Math.floor(3 * random()) : 2 * random());
    expect(isOne([...faces, ...slab(x - reach(), z - reach(), x + 0.5 + reach(), z + 1 + reach(), 5)])).toBe(false);
  });
});
