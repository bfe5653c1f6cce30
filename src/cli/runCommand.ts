import { bakeField } from "../field/bakeField.js";
import { saveField } from "../field/format/saveField.js";
import type { NavGeometry } from "../mesh/geometry.js";
import { NavError } from "../mesh/navError.js";
import { type BakeRequest, HELP, readArguments, UsageError } from "./arguments.js";
import { checkOutput, writeWhole } from "./files.js";
import { readFeatures } from "./readFeatures.js";
import { mirrorX, readLevel } from "./readLevel.js";
import { describeField } from "./report.js";

export interface Terminal {
  log(text: string): void;
  error(text: string): void;
}

const Exit = { done: 0, failed: 1, misused: 2 } as const;

/** Runs the `harmonav` command, and returns its exit code. */
export async function runCommand(args: string[], version: string, terminal: Terminal): Promise<number> {
  try {
    const request = readArguments(args);
    if (request === "help") terminal.log(HELP);
    else if (request === "version") terminal.log(version);
    else await bake(request, terminal);
    return Exit.done;
  } catch (error) {
    if (!(error instanceof NavError)) throw error;
    const isMisuse = error instanceof UsageError;
    terminal.error(`harmonav: ${error.message}${isMisuse ? '\nSee "harmonav --help".' : ""}`);
    return isMisuse ? Exit.misused : Exit.failed;
  }
}

async function bake(request: BakeRequest, terminal: Terminal): Promise<void> {
  const { input, output, isLeftHanded, recastOptions } = request;
  if (output !== undefined) checkOutput(output, request.features === undefined ? [input] : [input, request.features]);
  const features = request.features === undefined ? undefined : readFeatures(request.features);
  const profiles = [...(features?.profiles ?? []), ...(request.bakeOptions.profiles ?? [])];
  let geometry = readLevel(input);
  if (isLeftHanded) geometry = mirrorX(geometry);
  if (recastOptions) geometry = await findNavMesh(geometry, recastOptions);
  const field = bakeField(geometry, { ...request.bakeOptions, ...features, profiles });
  terminal.log(describeField(field, request.allPlaces));
  if (output === undefined) return terminal.log("Nothing is written without -o FILE.");

  const bytes = saveField(field);
  writeWhole(output, bytes);
  terminal.log(`Wrote ${output}, ${bytes.length.toLocaleString("en-US")} bytes.`);
  if (isLeftHanded) return;
  terminal.log(
    "The field has the file's own coordinates. For Babylon's default, left-handed scene, add --left-handed.",
  );
}

/** Recast is an optional peer, so it is loaded only when it is asked for. */
async function findNavMesh(level: NavGeometry, options: Record<string, number>): Promise<NavGeometry> {
  const { buildNavMeshAsync } = await import("../adapters/recast/buildNavMesh.js").catch((cause: unknown) => {
    if ((cause as NodeJS.ErrnoException).code !== "ERR_MODULE_NOT_FOUND") throw cause;
    throw new NavError('--recast needs recast-navigation. Run "npm install --save-dev recast-navigation".', { cause });
  });
  return buildNavMeshAsync(level, options);
}
