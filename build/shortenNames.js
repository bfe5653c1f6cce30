import { join } from "node:path";
import { tableInliner } from "./inlineTables.js";
import { minifyShaders } from "./minifyShaders.js";
import { innerNames, memberShortener, surveyNames } from "./shortenMembers.js";
import { shortenPrivates } from "./shortenPrivates.js";
import { shaderNameShortener } from "./shortenShaderNames.js";
import { readFiles } from "./syntax.js";

const ROOT = join(import.meta.dirname, "..");
/** The packages whose objects the source uses, or that use the source's. */
const ENGINES = ["@babylonjs/core", "@recast-navigation", "cannon-es"];
const PLATFORM = ["@types/node", "flatqueue", "typescript/lib"];
/** These import no engine, and save nothing. */
const INNER_FOLDERS = ["mesh", "kernel", "steering", "bake", "crowd"].map((name) => join(ROOT, "src", name, "/"));

/**
 * The steps of `transpile` that shorten the names which a game's minifier may not touch. The tests run the source
 * without them, as they know those names.
 * @param dir Where the package's types have been built.
 */
export function nameShorteners(dir) {
  const sources = readFiles(join(ROOT, "src"), ".ts");
  const names = surveyNames(sources.values());
  const typesIn = (folder) => [...readFiles(folder, ".d.ts").values()];
  const typesOf = (packages) => packages.flatMap((name) => typesIn(join(ROOT, "node_modules", name)));
  const common = [...typesIn(dir), ...typesOf(PLATFORM)];
  const [inner, outer] = [[], []];
  for (const [path, source] of sources)
    (INNER_FOLDERS.some((folder) => path.startsWith(folder)) ? inner : outer).push(source);
  const shortenMembers = memberShortener(names, [...common, ...typesOf(ENGINES)], innerNames(inner, outer, common));
  const shaders = [...sources].filter(([path]) => path.startsWith(join(ROOT, "src/gpu")));
  const shortenShaders = shaderNameShortener(
    shaders.map(([, source]) => minifyShaders(source)),
    names.keys,
  );
  const inlineTables = tableInliner([...sources.values()]);
  return {
    inShaders: (code) => shortenShaders(inlineTables(code)),
    inScript: (source, code) => shortenMembers(shortenPrivates(source, code)),
  };
}
