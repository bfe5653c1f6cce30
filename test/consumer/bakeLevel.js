import { bakeField } from "harmonav/core";
import { buildNavMeshAsync } from "harmonav/recast";

const navMesh = await buildNavMeshAsync({ positions: [0, 0, 0, 0, 0, 20, 20, 0, 0], indices: [0, 1, 2] });
console.log(`${bakeField(navMesh).islandCount} island`);
