import { completeBakeOptions } from "../../../bake/bakeOptions.js";
import { checkOptions } from "../../../mesh/checks.js";
import { loadRecast } from "../buildNavMesh.js";
import { checkAreaCosts } from "../detourFeatures.js";
import type { RecastBakeOptions } from "../fromRecast.js";
import type { NavigationPlugin } from "./navigationPlugin.js";

export interface NavigationPluginOptions {
  /** Options for each field that the plugin bakes. */
  bake?: RecastBakeOptions;
  /** Has no effect: Recast comes from the installed recast-navigation. */
  instance?: unknown;
  /** Has no effect: nothing is downloaded. */
  version?: string;
}

/** Takes the place of the function of the same name in `@babylonjs/addons`. */
export async function CreateNavigationPluginAsync(options: NavigationPluginOptions = {}): Promise<NavigationPlugin> {
  checkOptions("The plugin's options", options);
  const { bake = {} } = options;
  completeBakeOptions(bake);
  if (bake.areaCosts !== undefined) checkAreaCosts(bake.areaCosts);
  // Imported on demand, so that the rest of harmonav/recast runs where Babylon is not installed.
  const [{ NavigationPlugin }] = await Promise.all([import("./navigationPlugin.js"), loadRecast()]);
  return new NavigationPlugin({ ...bake });
}
