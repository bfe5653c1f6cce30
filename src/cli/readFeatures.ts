import { type BakeOptions, completeBakeOptions } from "../bake/bakeOptions.js";
import { readProfiles } from "../bake/profiles.js";
import { describe } from "../mesh/checks.js";
import { NavError } from "../mesh/navError.js";
import { readWhole } from "./files.js";
import { decodeText } from "./text.js";

type Features = Required<Pick<BakeOptions, "obstacles" | "areas" | "links" | "profiles">>;
type KeyOfAny<Union> = Union extends unknown ? keyof Union : never;

/** No compiler checks the file, so a misspelt key would pass for an option that is left out. */
const KEYS: { [List in keyof Features]: KeyOfAny<Features[List][number]>[] } = {
  obstacles: [
    "name",
    "type",
    "center",
    "size",
    "rotation",
    "radius",
    "height",
    "points",
    "clearance",
    "isDoor",
    "enabled",
  ],
  areas: ["name", "points", "height", "triangles", "cost", "speedFactor", "enabled"],
  links: ["name", "from", "to", "bidirectional", "cost", "motion", "duration", "capacity", "snapDistance", "enabled"],
  profiles: ["name", "clearance", "costs", "ignores"],
};

/** Reads a JSON file that holds any of the bake's lists. */
export function readFeatures(path: string): Features {
  const text = decodeText(readWhole(path));
  try {
    const given = parseJson(text) as BakeOptions;
    checkKeys("Its content", given, Object.keys(KEYS));
    for (const [name, list] of Object.entries(given)) {
      if (!Array.isArray(list)) continue;
      list.forEach((part, index) => checkKeys(`${name}[${index}]`, part, KEYS[name as keyof Features]));
    }
    const { obstacles, areas, links } = completeBakeOptions({ ...given, profiles: [] });
    return { obstacles, areas, links, profiles: readProfiles(given.profiles, areas) };
  } catch (cause) {
    throw cause instanceof NavError ? new NavError(`Cannot use ${path}. ${cause.message}`, { cause }) : cause;
  }
}

function parseJson(text: string): unknown {
  const lineAt = (offset: number): number => text.slice(0, offset).split(/\r\n|\r|\n/).length;
  if (text.trim() === "") throw new NavError("It is empty.");
  // The decoder puts this in place of a letter of another code page. The game would not find such a name.
  const garbled = text.indexOf("\ufffd");
  if (garbled >= 0) throw new NavError(`Line ${lineAt(garbled)} has a letter that is not UTF-8. Save it as UTF-8.`);
  try {
    return JSON.parse(text);
  } catch (cause) {
    const reason = (cause as Error).message
      .replace(/(?:in JSON )?at position (\d+).*/, (_, offset) => `on line ${lineAt(Number(offset))}`)
      .replace(/\s+/g, " ");
    throw new NavError(
      `It is not JSON: ${reason}. JSON has no comments, trailing commas or Infinity: a cost of null forbids.`,
      { cause },
    );
  }
}

function checkKeys(label: string, given: unknown, keys: readonly string[]): void {
  if (typeof given !== "object" || given === null || Array.isArray(given)) {
    throw new NavError(`${label} must be an object, but it is ${describe(given)}.`);
  }
  const stray = Object.keys(given).find((key) => !keys.includes(key));
  if (stray !== undefined) throw new NavError(`${label} has "${stray}", but it may only have ${keys.join(", ")}.`);
}
