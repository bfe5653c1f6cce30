import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";
import { BaseSequencer } from "vitest/node";
import { inlineWorker } from "./build/inlineWorker.js";
import { transpile } from "./build/transpile.js";
import { sourceAliases } from "./entryPoints.js";

// Vitest reads every import through a getter, which makes the hot loops several times as slow unless constants are inlined.
const asBuilt = {
  name: "as-built",
  enforce: "pre",
  transform: (code, id) =>
    id.startsWith(fileURLToPath(new URL("src", import.meta.url))) ? transpile().transform(code, id) : null,
};

/** The longest files start first, so that neither is left to run alone at the end. */
class LongestFirst extends BaseSequencer {
  async sort(files) {
    const isLong = ({ moduleId }) => /(gallery|package)\.test\.ts$/.test(moduleId);
    return (await super.sort(files)).toSorted((a, b) => isLong(b) - isLong(a));
  }
}

export default defineConfig({
  plugins: [inlineWorker(), asBuilt],
  resolve: { alias: sourceAliases },
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: "test/support/globalSetup.ts",
    // Dawn is a native module that reads its driver's path from the environment of a fresh process.
    pool: "forks",
    // Files then share a worker's GPU device, on which the shaders take seconds to compile.
    isolate: false,
    maxWorkers: Math.min(availableParallelism(), 4),
    sequence: { sequencer: LongestFirst },
    silent: "passed-only",
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
