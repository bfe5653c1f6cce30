import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

/** The last commit whose kernel was one table for the whole map. */
export const BASELINE = "894271e";

const BUILD_INPUTS = ["src", "build", "entryPoints.js", "rollup.config.mjs", "tsconfig.json", "package.json"];
const root = fileURLToPath(new URL("..", import.meta.url));
/** It lies inside the repository, so that it finds the same node_modules. */
const folder = join(root, ".cache", BASELINE);

/** An entry point of the baseline, such as "core", which is built on first use. Without that commit there is none. */
export async function importBaseline<Module>(entryPoint: string): Promise<Module | undefined> {
  // The stamp is the last file that a build writes.
  if (!existsSync(join(folder, "dist", ".stamp"))) {
    if (spawnSync("git", ["cat-file", "-e", `${BASELINE}^{commit}`], { cwd: root }).status !== 0) {
      console.log(`The baseline is skipped: commit ${BASELINE} is not in this copy's git history.`);
      return undefined;
    }
    buildBaseline();
  }
  return import(pathToFileURL(join(folder, "dist", `${entryPoint}.js`)).href);
}

function buildBaseline(): void {
  console.log(`Building commit ${BASELINE} into .cache/, once.`);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  const archive = execFileSync("git", ["archive", BASELINE, ...BUILD_INPUTS], { cwd: root, maxBuffer: Infinity });
  execFileSync("tar", ["-xf", "-"], { cwd: folder, input: archive });
  const rollup = join(root, "node_modules", "rollup", "dist", "bin", "rollup");
  execFileSync(process.execPath, [rollup, "--config", "--silent"], { cwd: folder, stdio: "inherit" });
}
