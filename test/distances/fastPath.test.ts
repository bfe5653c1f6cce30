import { bakeField } from "harmonav/core";
import { createDomain } from "harmonav/distances";
import { describe, expect, test } from "vitest";
import { shareOnSameRoute } from "../../bench/paper/fastPath.js";
import { denseKernel } from "../support/denseKernel.js";

/** A hall of 20 by 20 round a block, which leaves a gap of 2 to the west and one of 8 to the east. */
function hall() {
  const geometry = { positions: [], indices: [] };
  for (let z = 0; z <= 20; z++) {
    for (let x = 0; x <= 20; x++) {
      const at = geometry.positions.push(x, 0, z) / 3 - 1;
      const isBlock = x >= 2 && x < 12 && z >= 6 && z < 14;
      if (x < 20 && z < 20 && !isBlock) geometry.indices.push(at, at + 1, at + 22, at, at + 22, at + 21);
    }
  }
  return geometry;
}

/** The least x from which a trip across the hall goes east of the block. */
function watershed(pathOf) {
  for (let x = 1; x < 20; x += 0.5) {
    const path = pathOf({ x, y: 0, z: 3 }, { x, y: 0, z: 17 });
    if (path.some((point) => point.x > 11.9)) return x;
  }
}

/** A domain on the very mesh that carries a field's kernel. */
function domainUnder({ origin }, { fans, nodeAt, placeAt, triangles }) {
  const positions = fans.map(([edge]) => placeAt(edge)).flatMap(([x, z]) => [origin.x + x, 0, origin.z + z]);
  const indices = triangles.flatMap((triangle) => [0, 1, 2].map((corner) => nodeAt.get(4 * triangle + corner)));
  return createDomain({ positions, indices }, { refine: false });
}

describe("the crowd's field with directness 0", () => {
  test("gives up a narrow gap for a wide one where dense KL on its mesh does, unlike the default", () => {
    const [plain, direct] = [bakeField(hall(), { directness: 0 }), bakeField(hall())];
    const dense = denseKernel(plain);
    const domain = domainUnder(plain.tables, dense);
    expect(domain.innerCount).toBe(dense.innerCount);
    const reference = watershed((from, to) => domain.distanceTo(to).trace(from));
    const [fast, damped] = [plain, direct].map((field) => watershed((from, to) => field.findPath(from, to).points));
    expect(Math.abs(fast - reference)).toBeLessThanOrEqual(1);
    expect(damped - reference).toBeGreaterThan(2);
    // A coarse mesh understates how fast the kernel falls in the narrow gap.
    const fine = createDomain(hall());
    expect(watershed((from, to) => fine.distanceTo(to).trace(from))).toBeLessThan(reference);
  });

  test("passes holes on the same side as dense KL", () => {
    expect(shareOnSameRoute(1200, 0, 200)).toBeGreaterThanOrEqual(0.95);
  });
});
