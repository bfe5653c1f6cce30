import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";

/**
 * A Rollup plugin that bundles each package that is not external, and writes out their licences. A script tag can
 * load the core only if it imports no package by name.
 */
export function bundlePackages() {
  return {
    name: "bundle-packages",
    resolveId(id, importer) {
      if (importer === undefined || !/^[@\w]/.test(id)) return null;
      return fileURLToPath(import.meta.resolve(id));
    },
    generateBundle() {
      const folders = [...this.getModuleIds()].map(
        (id) => /^.*node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/.exec(id)?.[0],
      );
      const source = [...new Set(folders.filter(Boolean))].sort().map(licenceOf).join("\n\n");
      this.emitFile({ type: "asset", fileName: "THIRD-PARTY-LICENSES.txt", source });
    },
  };
}

function licenceOf(folder) {
  const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
  if (file === undefined) throw new Error(`${folder} has no licence file, so it cannot be bundled.`);
  return `${basename(folder)}\n\n${readFileSync(join(folder, file), "utf8")}`;
}
