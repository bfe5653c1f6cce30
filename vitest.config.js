import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";
import { BaseSequencer } from "vitest/node";
import { inlineWorker } from "./build/inlineWorker.js";
import { transpile } from "./build/transpile.js";
import { sourceAliases } from "./entryPoints.js";
import { swiftShaderManifest } from "./test/support/globalSetup.ts";

const SOURCE = fileURLToPath(new URL("src", import.meta.url));
const transpiled = new Map();

/** Vitest reads an import through a getter at each use, which slows the hot loops. No export of the source ever changes. */
function readImportsOnce(code) {
  return code.replace(
    /^import \{([^}]+)\} from ("\.[^"]+");/gm,
    (_, names, from, at) => `import * as $${at} from ${from}; const {${names.replaceAll(" as ", ": ")}} = $${at};`,
  );
}

const asBuilt = {
  name: "as-built",
  enforce: "pre",
  transform(code, id) {
    if (!id.startsWith(SOURCE) || !id.endsWith(".ts")) return null;
    // Each project asks for itself.
    if (!transpiled.has(id + code)) {
      const built = transpile().transform(code, id).code;
      // Tests spy on what the Babylon layer imports.
      transpiled.set(id + code, id.startsWith(`${SOURCE}/babylon`) ? built : readImportsOnce(built));
    }
    return { code: transpiled.get(id + code), map: null };
  },
};

/** The longest files start first, so that none is left to run alone at the end. */
class LongestFirst extends BaseSequencer {
  async sort(files) {
    const rankOf = ({ moduleId, project }) =>
      /(gallery|package)\.test\.ts$/.test(moduleId) ? 0 : project.name === "swiftshader" ? 1 : 2;
    return (await super.sort(files)).toSorted((a, b) => rankOf(a) - rankOf(b));
  }
}

const projects = [{ extends: true, test: { name: "all", include: ["test/**/*.test.ts"] } }];
// The parity tests run a second time, on the driver that the rest run on by default.
if (process.env.HARMONAV_BOTH_DRIVERS) {
  projects.push({
    extends: true,
    test: {
      name: "swiftshader",
      include: ["test/**/*[pP]arity.test.ts"],
      env: { VK_ICD_FILENAMES: swiftShaderManifest() },
    },
  });
}

export default defineConfig({
  plugins: [inlineWorker(), asBuilt],
  resolve: { alias: sourceAliases },
  test: {
    projects,
    globalSetup: "test/support/globalSetup.ts",
    // Dawn is a native module that reads its driver's path from the environment of a fresh process.
    pool: "forks",
    // A bake makes much short-lived garbage, and the workers leave no core to collect it on.
    execArgv: ["--min-semi-space-size=64", "--max-semi-space-size=64", "--single-threaded-gc"],
    // Files then share a worker's GPU device, on which the shaders take seconds to compile.
    isolate: false,
    maxWorkers: Math.min(availableParallelism(), 4),
    sequence: { sequencer: LongestFirst },
    silent: "passed-only",
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
