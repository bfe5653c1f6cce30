import { type BakeOptions, completeBakeOptions } from "../bake/bakeOptions.js";
import { readProfiles } from "../bake/profiles.js";
import { checkOptions } from "../mesh/checks.js";
import { NavError } from "../mesh/navError.js";
import { readWhole } from "./files.js";
import { decodeText } from "./text.js";

const LISTS = ["obstacles", "areas", "links", "profiles"] as const;

/** Reads a JSON file that holds any of the bake's lists. */
export function readFeatures(path: string): Required<Pick<BakeOptions, (typeof LISTS)[number]>> {
  const text = decodeText(readWhole(path));
  try {
    const given = JSON.parse(text) as BakeOptions;
    checkOptions("Its content", given);
    const stray = Object.keys(given).find((key) => !LISTS.some((name) => name === key));
    if (stray !== undefined) throw new NavError(`It has "${stray}", but it may only have ${LISTS.join(", ")}.`);
    const { obstacles, areas, links } = completeBakeOptions({ ...given, profiles: [] });
    return { obstacles, areas, links, profiles: readProfiles(given.profiles, areas) };
  } catch (cause) {
    if (!(cause instanceof NavError || cause instanceof SyntaxError)) throw cause;
    throw new NavError(`Cannot use ${path}. ${cause instanceof NavError ? "" : "It is not JSON: "}${cause.message}`, {
      cause,
    });
  }
}
