import { rmSync } from "node:fs";
import typescript from "@rollup/plugin-typescript";
import { dts } from "rollup-plugin-dts";
import { entryPoints } from "./entryPoints.js";

const dir = "dist";

// One build for all entry points: they share chunks, so a class such as NavError is the same from each.
const common = {
  input: Object.fromEntries(entryPoints.map(({ name, source }) => [name, source])),
  external: /^(?:node:|@[\w-]+\/)?[\w-]+(?:\/|$)/,
  onwarn(warning, warn) {
    if (warning.code === "CIRCULAR_DEPENDENCY") return warn(warning);
    throw new Error(warning.message);
  },
};

const emptyOutput = { name: "empty-output", buildStart: () => rmSync(dir, { recursive: true, force: true }) };

export default [
  {
    ...common,
    input: { ...common.input, cli: "src/cli.ts" },
    output: {
      dir,
      format: "es",
      chunkFileNames: "chunks/[name].js",
      minifyInternalExports: false,
      hoistTransitiveImports: false,
    },
    plugins: [emptyOutput, typescript({ noEmitOnError: true, rootDir: "src", outDir: dir })],
  },
  {
    ...common,
    output: { dir, format: "es", chunkFileNames: "chunks/[name].d.ts", minifyInternalExports: false },
    plugins: [dts()],
  },
];
