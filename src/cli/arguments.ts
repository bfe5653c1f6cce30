import { parseArgs } from "node:util";
import type { BakeOptions } from "../field/bakeField.js";
import { NavError } from "../mesh/navError.js";
import { parseDecimal } from "./text.js";

export const HELP = `Usage: harmonav bake FILE [-o FIELD] [options]

Bakes the navmesh in a .glb or .obj file, and prints its islands, warnings and size.

  -o, --output FIELD        Save the field, for loadField. Without this, only check.
  --left-handed             Negate x, as Babylon's loaders do in a left-handed scene (its default).
  --recast                  FILE is a level, not a navmesh: find its floor with recast-navigation.
  --recast-option NAME=N    A Recast setting, such as cs=0.3. May be repeated. Implies --recast.
  --directness N            How strongly short ways are preferred to wide ones.
  --memory-budget SIZE      The most that the field may take: bytes, or such as 500kB or 64MB.
  --clearance N             How far paths keep from walls, in world units.
  --weld-distance N         Vertices and edges this close become one.
  --step-height N           Edges that differ this little in height are joined.
  --features FILE           A JSON file of obstacles, areas, links and profiles to bake in.
  --profile NAME=N          A profile that differs only in its clearance, such as ogre=1.2. May be repeated.
  --all-places              List every island, and every place of each warning.
  -h, --help                Print this text.
  -v, --version             Print the version.

Exit code: 0 if baked, 1 if the file cannot be read, baked or saved, 2 if the command is mistyped.`;

export class UsageError extends NavError {}

export interface BakeRequest {
  readonly input: string;
  readonly output: string | undefined;
  readonly isLeftHanded: boolean;
  readonly allPlaces: boolean;
  readonly bakeOptions: BakeOptions;
  /** The path of the JSON file. */
  readonly features: string | undefined;
  /** Undefined if the input is a navmesh already. */
  readonly recastOptions: Record<string, number> | undefined;
}

const FLAGS = {
  output: { type: "string", short: "o" },
  "left-handed": { type: "boolean" },
  recast: { type: "boolean" },
  "recast-option": { type: "string", multiple: true },
  directness: { type: "string" },
  "memory-budget": { type: "string" },
  clearance: { type: "string" },
  "weld-distance": { type: "string" },
  "step-height": { type: "string" },
  features: { type: "string" },
  profile: { type: "string", multiple: true },
  "all-places": { type: "boolean" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "v" },
} as const;

const BYTES_IN: Record<string, number> = { b: 1, kb: 1e3, mb: 1e6, gb: 1e9, kib: 2 ** 10, mib: 2 ** 20, gib: 2 ** 30 };

export function readArguments(args: string[]): BakeRequest | "help" | "version" {
  const { values, positionals } = split(args);
  if (values.help) return "help";
  if (values.version) return "version";
  const [command, input] = positionals;
  if (command === undefined) throw new UsageError('Give a command, as in "harmonav bake level.glb -o level.field".');
  if (command !== "bake") throw new UsageError(`There is no command "${command}". The only one is "bake".`);
  if (positionals.length !== 2) {
    throw new UsageError(
      `bake takes one .glb or .obj file, but it got ${positionals.length - 1}. Put -o before the output, and quote a path with spaces.`,
    );
  }
  if (values.output === "") throw new UsageError("-o needs a file name.");
  const bakeOptions = {
    directness: readNumber("--directness", values.directness),
    memoryBudget: readSize("--memory-budget", values["memory-budget"]),
    clearance: readNumber("--clearance", values.clearance),
    weldDistance: readNumber("--weld-distance", values["weld-distance"]),
    stepHeight: readNumber("--step-height", values["step-height"]),
    profiles: values.profile?.map(readProfile),
  };
  const settings = values["recast-option"] ?? (values.recast ? [] : undefined);
  return {
    input,
    output: values.output,
    isLeftHanded: values["left-handed"] ?? false,
    allPlaces: values["all-places"] ?? false,
    bakeOptions,
    features: values.features,
    recastOptions: settings && Object.fromEntries(settings.map(readSetting)),
  };
}

function split(args: string[]): ReturnType<typeof parseArgs<{ options: typeof FLAGS; allowPositionals: true }>> {
  try {
    return parseArgs({ args, options: FLAGS, allowPositionals: true });
  } catch (cause) {
    throw new UsageError((cause as Error).message.replace(/ To specify a positional.*/s, ""), { cause });
  }
}

function readNumber(flag: string, text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  const value = parseDecimal(text);
  if (value >= 0) return value;
  throw new UsageError(`${flag} takes a number from 0 up, such as 0.5, but it got "${text}".`);
}

function readSize(flag: string, text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  const [, amount, unit = "b"] = /^(.*?) ?([kmg]i?b|b)?$/is.exec(text)!;
  const bytes = Math.round(parseDecimal(amount) * BYTES_IN[unit.toLowerCase()]);
  if (bytes > 0) return bytes;
  throw new UsageError(`${flag} takes a size, such as 500kB or 64MB, but it got "${text}".`);
}

function readProfile(text: string): { name: string; clearance: number } {
  const match = /^(.+)=(.+)$/.exec(text);
  if (!match) throw new UsageError(`--profile takes NAME=CLEARANCE, such as ogre=1.2, but it got "${text}".`);
  return { name: match[1], clearance: readNumber(`--profile ${match[1]}`, match[2])! };
}

function readSetting(text: string): [string, number] {
  const match = /^(\w+)=(.+)$/.exec(text);
  if (!match) throw new UsageError(`--recast-option takes NAME=NUMBER, such as cs=0.3, but it got "${text}".`);
  return [match[1], readNumber(`--recast-option ${match[1]}`, match[2])!];
}
