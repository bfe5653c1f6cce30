import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { inlineWorker } from "./build/inlineWorker.js";
import { sourceAliases } from "./entryPoints.js";

export default defineConfig({
  plugins: [inlineWorker()],
  resolve: { alias: sourceAliases },
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: "test/support/globalSetup.ts",
    // Dawn is a native module that reads its driver's path from the environment of a fresh process.
    pool: "forks",
    // Files then share a worker's GPU device, on which the shaders take seconds to compile.
    isolate: false,
    maxWorkers: Math.min(availableParallelism(), 4),
    silent: "passed-only",
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
