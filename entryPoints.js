import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL(".", import.meta.url));
const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));

/** The entry points, read from `exports` in package.json. `dist/NAME.js` is built from `src/NAME.ts`. */
export const entryPoints = Object.entries(manifest.exports)
  .filter(([, files]) => files.default)
  .map(([subpath, files]) => {
    const name = basename(files.default, ".js");
    return { name, specifier: manifest.name + subpath.slice(1), source: join(root, "src", `${name}.ts`) };
  });

/** Vite aliases, with which tests and examples import the sources by the package's public names. */
export const sourceAliases = entryPoints.map(({ specifier, source }) => ({
  find: new RegExp(`^${specifier}$`),
  replacement: source,
}));

/** The programs, read from `bin` in package.json. */
export const commands = Object.values(manifest.bin ?? {}).map((file) => {
  const name = basename(file, ".js");
  return { name, source: join(root, "src", `${name}.ts`) };
});

/** The packages that a game has beside this one. The build bundles any other that the source imports. */
export const installedPackages = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });
