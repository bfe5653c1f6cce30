import { rmSync } from "node:fs";
import { rollup } from "rollup";
import { dts } from "rollup-plugin-dts";
import { bundlePackages } from "./build/bundlePackages.js";
import { scriptTag } from "./build/scriptTag.js";
import { shareWithWorker } from "./build/shareWithWorker.js";
import { nameShorteners } from "./build/shortenNames.js";
import { stamp } from "./build/stamp.js";
import { transpile } from "./build/transpile.js";
import { typeOnlyExports } from "./build/typeOnlyExports.js";
import { commands, entryPoints, installedPackages } from "./entryPoints.js";

const dir = "dist";
const inputOf = (entries) => Object.fromEntries(entries.map(({ name, source }) => [name, source]));

// One build for all entry points: they share chunks, so a class such as NavError is the same from each.
const common = {
  external: (id) => id.startsWith("node:") || installedPackages.some((name) => `${id}/`.startsWith(`${name}/`)),
  onwarn(warning) {
    throw new Error(warning.message);
  },
};

/** Null in a build that leaves `dir` alone, which then keeps all names. */
let shorteners = null;

// The types are the first thing to go into the emptied folder, as they tell which names must stay.
const emptyOutput = {
  name: "empty-output",
  buildStart: {
    sequential: true,
    async handler() {
      rmSync(dir, { recursive: true, force: true });
      const types = await rollup({ ...common, input: inputOf(entryPoints), plugins: [dts(), typeOnlyExports()] });
      await types.write({ dir, format: "es", chunkFileNames: "chunks/[name].d.ts", minifyInternalExports: false });
      shorteners = nameShorteners(dir);
    },
  },
};

// A game's bundler defers whole files only. This root parts what a crowd needs at once from what it loads on demand.
const splitAtCrowd = {
  name: "split-at-crowd",
  buildStart() {
    this.emitFile({ type: "chunk", id: "src/babylon/navCrowd.ts", preserveSignature: "allow-extension" });
  },
};

const script = scriptTag(dir);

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
      generatedCode: "es2015",
    },
    treeshake: { moduleSideEffects: (_, isExternal) => isExternal },
    plugins: [emptyOutput, splitAtCrowd, shareWithWorker(), transpile(() => shorteners), bundlePackages()],
  },
  { ...common, ...script, plugins: [...script.plugins, stamp()] },
];
