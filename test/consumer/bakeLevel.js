import { bakeField } from "harmonav/core";
import { bakeLevelAsync, buildNavMeshAsync } from "harmonav/recast";

const level = { positions: [0, 0, 0, 0, 0, 20, 20, 0, 0], indices: [0, 1, 2] };
const fields = [
  bakeField(await buildNavMeshAsync(level)),
  await bakeLevelAsync(level, { autoLinks: { dropHeight: 2 } }),
];
console.log(`${Math.max(...fields.map(({ islandCount }) => islandCount))} island`);
