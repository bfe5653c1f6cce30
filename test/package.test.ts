import { execFile } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { build, createServer } from "vite";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import webpack from "webpack";
import { commands, entryPoints } from "../entryPoints.js";
import { bakeInPage, serveFolder } from "./browser/webGame.js";
import { launchBrowser } from "./support/browser.js";

const INSTALL_TIMEOUT = 300_000;
const checkout = fileURLToPath(new URL("..", import.meta.url));
const compiler = join(checkout, "node_modules/typescript/bin/tsc");
const scratch = mkdtempSync(join(tmpdir(), "harmonav-package-"));
const repository = join(scratch, "repository");

/** Under `npm test` these point at the checkout, and would lead a nested npm back to it. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_local)|GIT_(DIR|INDEX|WORK)|NODE_ENV)/i.test(name),
  ),
);

async function run(cwd, command, ...args) {
  const shell = command === "npm" && process.platform === "win32";
  try {
    return (await promisify(execFile)(command, args, { cwd, env, shell })).stdout;
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`, { cause: error });
  }
}

/** Makes a game outside the checkout, with `source` as its only dependency. */
async function install(name, source) {
  const game = join(scratch, name);
  cpSync(join(checkout, "test/consumer"), game, { recursive: true });
  writeFileSync(join(game, "package.json"), JSON.stringify({ private: true, type: "module" }));
  await run(game, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", source);
  return game;
}

/** Links a peer dependency, as unpacking Babylon again would take longer than all the rest. */
function addPeer(game, name) {
  const link = join(game, "node_modules", name);
  mkdirSync(dirname(link), { recursive: true });
  symlinkSync(join(checkout, "node_modules", name), link, "junction");
}

// The copy holds the working tree, so the tests see uncommitted changes and leave the checkout's dist/ alone.
beforeAll(() => {
  const skipped = [".git", "node_modules", "dist"];
  for (const name of readdirSync(checkout).filter((name) => !skipped.includes(name))) {
    cpSync(join(checkout, name), join(repository, name), { recursive: true });
  }
});

afterAll(() => rmSync(scratch, { recursive: true, force: true }));

describe("from npm pack", () => {
  let game;
  beforeAll(async () => {
    const modules = join(repository, "node_modules");
    symlinkSync(join(checkout, "node_modules"), modules, "junction");
    await run(repository, "npm", "pack", "--pack-destination", scratch).finally(() => rmSync(modules));
    const tarball = readdirSync(scratch).find((name) => name.endsWith(".tgz"));
    game = await install("packed", join(scratch, tarball));
  }, INSTALL_TIMEOUT);

  it("holds code and types for each entry point, and the licence", () => {
    const files = [
      "LICENSE",
      "dist/THIRD-PARTY-LICENSES.txt",
      ...commands.map(({ name }) => `dist/${name}.js`),
      ...entryPoints.flatMap(({ name }) => [`dist/${name}.js`, `dist/${name}.d.ts`]),
    ];
    expect(files.filter((file) => !existsSync(join(game, "node_modules/harmonav", file)))).toEqual([]);
  });

  it("runs the core with no peer installed", async () => {
    expect(existsSync(join(game, "node_modules/@babylonjs"))).toBe(false);
    expect(await run(game, process.execPath, "server.js")).toBe("arrived\n");
  });

  it("runs the command", async () => {
    writeFileSync(join(game, "floor.obj"), "v 0 0 0\nv 0 0 9\nv 9 0 0\nf 1 2 3\n");
    await run(game, "npm", "exec", "--no", "--", "harmonav", "bake", "floor.obj", "-o", "floor.field");
    expect(existsSync(join(game, "floor.field"))).toBe(true);
  });

  it("bakes in a worker of Node, which lets the process exit", async () => {
    expect(await run(game, process.execPath, "bakeInWorker.js")).toBe("1 worker\n");
  });

  describe("in a browser, with no configuration", () => {
    const BAKED = {
      inWorker: true,
      aborted: "enough",
      share: 1,
      timersRan: true,
      isSame: true,
      errors: [],
      outsideRequests: [],
    };
    const HEAD = '<!doctype html><link rel="icon" href="data:," />';
    let browser, site, root;
    beforeAll(async () => {
      root = join(game, "web");
      [browser, site] = await Promise.all([launchBrowser({ webgpu: false }), serveFolder(game)]);
    });
    afterAll(() => Promise.all([browser?.close(), site?.close()]));

    function writePage(name, content) {
      writeFileSync(join(game, name), HEAD + content);
      return site.url + name;
    }

    function scriptTag(origin) {
      const core = `${origin}node_modules/harmonav/dist/core.js`;
      return `<script type="module">import * as core from "${core}"; window.harmonav = core;</script>`;
    }

    it("bakes in a worker under Vite's development server", async () => {
      const server = await createServer({
        root,
        logLevel: "error",
        server: { host: "127.0.0.1", port: 0, watch: null },
      });
      await server.listen();
      expect(await bakeInPage(browser, server.resolvedUrls.local[0]).finally(() => server.close())).toEqual(BAKED);
    });

    it("bakes in a worker after a Vite build", async () => {
      await build({ root, base: "./", logLevel: "error" });
      expect(await bakeInPage(browser, `${site.url}web/dist/index.html`)).toEqual(BAKED);
    });

    it("bakes in a worker after a webpack build", async () => {
      const stats = await promisify(webpack)({
        mode: "production",
        context: game,
        entry: "./web/main.js",
        output: { path: join(game, "webpack") },
      });
      expect([...stats.compilation.errors, ...stats.compilation.warnings]).toEqual([]);
      const url = writePage("webpack.html", '<script src="webpack/main.js"></script>');
      expect(await bakeInPage(browser, url)).toEqual(BAKED);
    });

    it("bakes in a worker from a script tag of another origin", async () => {
      const cdn = await serveFolder(game);
      writePage("blank.html", "");
      const url = writePage("script.html", scriptTag(cdn.url));
      expect(await bakeInPage(browser, url, cdn.url).finally(cdn.close)).toEqual(BAKED);
    });

    it("bakes in slices where the page's policy forbids workers", async () => {
      const policy = `<meta http-equiv="Content-Security-Policy" content="worker-src 'none'" />`;
      const result = await bakeInPage(browser, writePage("policy.html", policy + scriptTag("/")));
      const errors = result.errors.filter((error) => !error.includes("Content Security Policy"));
      expect({ ...result, errors }).toEqual({ ...BAKED, inWorker: false });
    });
  });

  it("runs Recast without Babylon, and then a typed game on both", async () => {
    addPeer(game, "recast-navigation");
    expect(await run(game, process.execPath, "bakeLevel.js")).toBe("1 island\n");

    addPeer(game, "@babylonjs/core");
    await run(game, process.execPath, compiler, "--strict", "--skipLibCheck", "--module", "nodenext", "game.ts");
    expect(await run(game, process.execPath, "game.js")).toContain("cpu arrived, one NavError: true\n");
  });

  it("has core types that stand by themselves once internals are stripped", async () => {
    const options = ["--strict", "--skipDefaultLibCheck", "--noEmit", "--module", "nodenext"];
    expect(await run(game, process.execPath, compiler, ...options, "node_modules/harmonav/dist/core.d.ts")).toBe("");
  });
});

it("builds itself when installed from a git URL", { timeout: INSTALL_TIMEOUT }, async () => {
  const author = ["-c", "user.name=Harmonav tests", "-c", "user.email=", "-c", "commit.gpgsign=false"];
  await run(repository, "git", "init", "--quiet");
  await run(repository, "git", "add", ".");
  await run(repository, "git", ...author, "commit", "--quiet", "--message", "Copy the working tree");
  const game = await install("cloned", `git+${pathToFileURL(repository)}`);
  expect(await run(game, process.execPath, "server.js")).toBe("arrived\n");
});
