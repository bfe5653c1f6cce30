import type { Scene } from "@babylonjs/core/scene.js";
import type { NavCrowdOptions } from "../../../babylon/crowdOptions.js";
import type { NavCrowd } from "../../../babylon/navCrowd.js";
import type { BakeOptions } from "../../../bake/bakeOptions.js";
import { describe } from "../../../mesh/checks.js";
import { NavError } from "../../../mesh/navError.js";
import { bakeReadLevelAsync, type LevelSource, readLevel } from "./bakeLevel.js";
import { completeLevelOptions, type LevelOptions } from "./levelOptions.js";

export interface LevelCrowdOptions extends LevelOptions, Omit<NavCrowdOptions, keyof BakeOptions> {}

/** What `onProgress` is told once the field is baked. The rest is the shaders. */
const BAKED_SHARE = 0.95;

/** Makes a crowd from a level's ordinary meshes. They are read at the call, and the page stays alive while it works. */
export async function createNavCrowdAsync(
  scene: Scene,
  level: LevelSource,
  options: LevelCrowdOptions = {},
): Promise<NavCrowd> {
  checkScene(scene);
  const settings = completeLevelOptions(options);
  const given = { ...options };
  const geometry = readLevel(level);
  // Imported on demand, so that the rest of harmonav/recast runs where Babylon is not installed.
  const { NavCrowd, splitOptions } = await import("./babylonSide.js");
  const { bakeOptions, onProgress, ...crowdOptions } = splitOptions(given);
  const field = await bakeReadLevelAsync(geometry, {
    ...settings,
    onProgress: (share) => {
      checkScene(scene);
      onProgress?.(BAKED_SHARE * share);
    },
  });
  return NavCrowd.CreateAsync(scene, field, { ...crowdOptions, onProgress: (share) => share === 1 && onProgress?.(1) });
}

function checkScene(scene: Scene): void {
  if (typeof scene?.getEngine !== "function" || !("meshes" in scene)) {
    throw new NavError(`createNavCrowdAsync needs a Babylon scene first, but it got ${describe(scene)}.`);
  }
  if (scene.isDisposed) throw new NavError("The crowd's scene has been disposed of.");
}
