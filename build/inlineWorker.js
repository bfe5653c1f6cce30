import { join, normalize } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const folder = fileURLToPath(new URL("../src/bake/worker", import.meta.url));

/**
 * A plugin for Vite that fills workerSource.ts with the bundled worker, for the tests and examples that run the source.
 * The package has shareWithWorker.js instead.
 */
export function inlineWorker() {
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
      return `export const workerSource = ${JSON.stringify(outputFiles[0].text)};`;
    },
  };
}
