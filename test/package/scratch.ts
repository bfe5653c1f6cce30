import { execFile } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

export const checkout = fileURLToPath(new URL("../..", import.meta.url));

/** Under `npm test` these point at the checkout, and would lead a nested npm back to it. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_local)|GIT_(DIR|INDEX|WORK)|NODE_ENV)/i.test(name),
  ),
);

export async function run(cwd: string, command: string, ...args: string[]) {
  const shell = command === "npm" && process.platform === "win32";
  try {
    return (await promisify(execFile)(command, args, { cwd, env, shell })).stdout;
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`, { cause: error });
  }
}

/** Copies the working tree, so that tests see uncommitted changes and leave the checkout's dist/ alone. */
function copyCheckout(folder: string) {
  for (const name of readdirSync(checkout).filter(
    (name) => !/^(\.git|\.cache|\.scratch.*|dist|node_modules)$/.test(name),
  )) {
    cpSync(join(checkout, name), join(folder, name), { recursive: true });
  }
}

/** Makes a git repository of the working tree, which npm can build with what `npm ci` has left in its cache. */
export async function commitCheckout(folder: string) {
  copyCheckout(folder);
  // npm would install every development dependency, Chromium among them. `npm ci` has tried those.
  const builders =
    /^(@types.node|cannon-es|recast-navigation|rollup.*|typescript|esbuild|robust-predicates|flatqueue)$/;
  const manifest = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const devDependencies = Object.entries(manifest.devDependencies).filter(([name]) => builders.test(name));
  // The build reads Babylon's types, and unpacking those again would take as long as the build.
  devDependencies.push(["@babylonjs/core", `file:${realpathSync(join(checkout, "node_modules/@babylonjs/core"))}`]);
  const trimmed = { ...manifest, devDependencies: Object.fromEntries(devDependencies) };
  writeFileSync(join(folder, "package.json"), JSON.stringify(trimmed));
  const author = ["-c", "user.name=Harmonav tests", "-c", "user.email=", "-c", "commit.gpgsign=false"];
  await run(folder, "git", "init", "--quiet");
  await run(folder, "git", "add", ".");
  await run(folder, "git", ...author, "commit", "--quiet", "--message", "Copy the working tree");
}

/** Makes a game outside the checkout, with `source` as its only dependency. */
export async function installGame(game: string, source: string) {
  cpSync(join(checkout, "test/consumer"), game, { recursive: true });
  writeFileSync(join(game, "package.json"), JSON.stringify({ private: true, type: "module" }));
  await run(game, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", source);
}

/** Links peer dependencies, as unpacking Babylon again would take longer than all the rest. */
export function addPeers(game: string, ...names: string[]) {
  for (const name of names) {
    const link = join(game, "node_modules", name);
    if (existsSync(link)) continue;
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(join(checkout, "node_modules", name), link, "junction");
  }
}
