import { join } from "node:path";
import { tableInliner } from "./inlineTables.js";
import { minifyShaders } from "./minifyShaders.js";
import { memberShortener, surveyNames } from "./shortenMembers.js";
import { shortenPrivates } from "./shortenPrivates.js";
import { shaderNameShortener } from "./shortenShaderNames.js";
import { readFiles } from "./syntax.js";

const ROOT = join(import.meta.dirname, "..");
/** The packages whose objects the source uses, or that use the source's. */
const NEIGHBOURS = ["@babylonjs/core", "@recast-navigation", "@types/node", "cannon-es", "flatqueue", "typescript/lib"];

/**
 * The steps of `transpile` that shorten the names which a game's minifier may not touch. The tests run the source
 * without them, as they know those names.
 * @param dir Where the package's types have been built.
 */
export function nameShorteners(dir) {
  const sources = readFiles(join(ROOT, "src"), ".ts");
  const names = surveyNames(sources.values());
  const folders = [dir, ...NEIGHBOURS.map((name) => join(ROOT, "node_modules", name))];
  const shortenMembers = memberShortener(
    names,
    folders.flatMap((folder) => [...readFiles(folder, ".d.ts").values()]),
  );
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
