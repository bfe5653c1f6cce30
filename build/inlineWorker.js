import { join, normalize } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const folder = fileURLToPath(new URL("../src/bake/worker", import.meta.url));

/**
 * A plugin for Rollup and Vite that fills workerSource.ts with the bundled worker. Text needs no URL, so a game's
 * bundler has no file to find, and the page's origin does not matter. `squeeze` takes seconds, and saves 5%.
 */
export function inlineWorker({ squeeze = false } = {}) {
  return {
    name: "inline-worker",
    enforce: "pre",
    async load(id) {
      if (normalize(id) !== join(folder, "workerSource.ts")) return null;
      const { outputFiles, metafile } = await build({
        absWorkingDir: folder,
        entryPoints: ["workerMain.ts"],
        bundle: true,
        minify: true,
        format: "iife",
        target: "es2022",
        metafile: true,
        write: false,
      });
      for (const input of Object.keys(metafile.inputs)) this.addWatchFile(join(folder, input));
      const { text } = outputFiles[0];
      return `export const workerSource = ${JSON.stringify(squeeze ? await squeezeAsync(text) : text)};`;
    },
  };
}

/** It only renames and rewrites: joining functions would change what V8 optimises. */
async function squeezeAsync(text) {
  const { minify } = await import("terser");
  return (await minify(text, { ecma: 2022, compress: { inline: false, reduce_funcs: false } })).code;
}
