import { expect, it } from "vitest";
import { bandsOf, BAND_COUNT } from "../../examples/explorer/bands.js";
import { placeOf } from "../../examples/explorer/floor.js";
import { Study } from "../../examples/explorer/study.js";

it("draws the contours of a cone as circles of evenly growing area", () => {
  const { floor } = new Study("disk", 2000);
  const radii = Array.from({ length: floor.positions.length / 3 }, (_, vertex) => placeOf(floor, vertex)).map(
    ({ x, z }) => Math.hypot(x, z),
  );
  bandsOf(floor, radii).regions.forEach((loops, band) => {
    expect(loops).toHaveLength(1);
    const radius = Math.sqrt(1 - band / BAND_COUNT);
    for (let at = 0; at < loops[0].length; at += 2) {
      expect(Math.abs(Math.hypot(loops[0][at], loops[0][at + 1]) - radius)).toBeLessThan(0.05);
    }
  });
});
