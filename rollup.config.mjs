import { rmSync } from "node:fs";
import { dts } from "rollup-plugin-dts";
import { bundlePackages } from "./build/bundlePackages.js";
import { inlineWorker } from "./build/inlineWorker.js";
import { transpile } from "./build/transpile.js";
import { commands, entryPoints, installedPackages } from "./entryPoints.js";

const dir = "dist";
const inputOf = (entries) => Object.fromEntries(entries.map(({ name, source }) => [name, source]));

// One build for all entry points: they share chunks, so a class such as NavError is the same from each.
const common = {
  external: (id) => id.startsWith("node:") || installedPackages.some((name) => `${id}/`.startsWith(`${name}/`)),
  onwarn(warning, warn) {
    if (warning.code === "CIRCULAR_DEPENDENCY") return warn(warning);
    throw new Error(warning.message);
  },
};

const emptyOutput = { name: "empty-output", buildStart: () => rmSync(dir, { recursive: true, force: true }) };

export default [
  {
    ...common,
    input: inputOf([...entryPoints, ...commands]),
    output: {
      dir,
      format: "es",
      chunkFileNames: "chunks/[name].js",
      minifyInternalExports: false,
      hoistTransitiveImports: false,
    },
    plugins: [emptyOutput, inlineWorker(), transpile(), bundlePackages()],
  },
  {
    ...common,
    input: inputOf(entryPoints),
    output: { dir, format: "es", chunkFileNames: "chunks/[name].d.ts", minifyInternalExports: false },
    plugins: [dts()],
  },
];
