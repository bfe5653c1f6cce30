import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const STAMP = "dist/.stamp";
const FOLDERS = ["src", "build"];
const FILES = ["entryPoints.js", "rollup.config.mjs", "tsconfig.json", "package.json", "package-lock.json"];

/** A plugin for the build's last output. It records what the build was made from. */
export function stamp() {
  const hash = hashInputs();
  return { name: "stamp", writeBundle: () => writeFileSync(STAMP, hash) };
}

/** Whether dist/ is a whole build of the present source. */
export function isBuilt() {
  return existsSync(STAMP) && readFileSync(STAMP, "utf8") === hashInputs();
}

function hashInputs() {
  const paths = FOLDERS.flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name)));
  const hash = createHash("sha256");
  for (const path of [...FILES, ...paths].sort()) {
    if (statSync(path, { throwIfNoEntry: false })?.isFile()) hash.update(`${path}\0`).update(readFileSync(path));
  }
  return hash.digest("hex");
}
