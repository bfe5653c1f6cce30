import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { checkPackage, createPackageFromTarballData } from "@arethetypeswrong/core";
import { transform } from "esbuild";
import { publint } from "publint";
import { build, createServer } from "vite";
import { build as esbuild } from "esbuild";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import webpack from "webpack";
import { API_PAGE, apiPageAsync } from "../build/apiPage.js";
import { readPublicInterface } from "../build/publicInterface.js";
import { commands, entryPoints } from "../entryPoints.js";
import { bakeInPage, serveFolder } from "./browser/webGame.js";
import { playInPage } from "./package/babylonGame.js";
import { addPeers, commitCheckout, installGame, run } from "./package/scratch.js";
import { measureSmallestGame } from "./package/size.js";
import { forgetTypes, typeErrors, writeImports, writeSnippets } from "./package/types.js";
import { launchBrowser } from "./support/browser.js";
import { shareDevice } from "./support/sharedDevice.js";

const INSTALL_TIMEOUT = 300_000;
const scratch = mkdtempSync(join(tmpdir(), "harmonav-package-"));
const repository = join(scratch, "repository");
const cloned = join(scratch, "cloned");
const game = join(scratch, "packed");
const dist = join(game, "node_modules/harmonav/dist");
const readJson = (...path) => JSON.parse(readFileSync(join(...path), "utf8"));

let tarball, entries;
// npm builds and packs a package to install it from a git URL, so that one build makes the tarball too.
beforeAll(async () => {
  await commitCheckout(repository);
  await installGame(cloned, `git+${pathToFileURL(repository)}`);
  const packed = await run(
    join(cloned, "node_modules/harmonav"),
    "npm",
    "pack",
    "--ignore-scripts",
    "--pack-destination",
    scratch,
  );
  tarball = join(scratch, packed.trim());
  await installGame(game, tarball);
  ({ entries } = readPublicInterface(dist));
}, INSTALL_TIMEOUT);

afterAll(() => {
  forgetTypes();
  rmSync(scratch, { recursive: true, force: true });
});

describe("the tarball", () => {
  it("holds code and types for each entry point, and the licence", () => {
    const files = [
      "LICENSE",
      "dist/THIRD-PARTY-LICENSES.txt",
      "dist/harmonav.min.js",
      ...commands.map(({ name }) => `dist/${name}.js`),
      ...entryPoints.flatMap(({ name }) => [`dist/${name}.js`, `dist/${name}.d.ts`]),
    ];
    expect(files.filter((file) => !existsSync(join(game, "node_modules/harmonav", file)))).toEqual([]);
  });

  it("is clean by publint", async () => {
    const { messages } = await publint({ pack: { tarball: new Uint8Array(readFileSync(tarball)).buffer } });
    expect(messages).toEqual([]);
  });

  it("is clean by attw, as a package of ES modules", async () => {
    const { problems } = await checkPackage(createPackageFromTarballData(readFileSync(tarball)));
    expect(problems.filter(({ resolutionKind }) => !["node10", "node16-cjs"].includes(resolutionKind))).toEqual([]);
  });

  it("has the interface of docs/api.md (`npm run api` renews the page)", async () => {
    expect(await apiPageAsync(dist)).toBe(readFileSync(API_PAGE, "utf8").replaceAll("\r", ""));
  });

  it("costs a game with one behavior under 60 KB up front, and no package but Babylon", async () => {
    const { fetched, onDemand, packages } = await measureSmallestGame(game);
    console.log("Gzipped bytes", { fetched, onDemand });
    const sum = (sizes: object) => Object.values(sizes).reduce((sum, size) => sum + size);
    expect(packages).toEqual(["@babylonjs"]);
    expect(fetched.page).toBeLessThan(60_000);
    // Code that moves out of the page still has to load, and even a saved field is solved in the worker.
    expect(fetched.page + fetched.core + fetched.worker).toBeLessThan(130_000);
    expect(sum(fetched)).toBeLessThan(168_000);
    expect(sum(fetched) + sum(onDemand)).toBeLessThan(200_000);
  });
});

describe("with no peer installed", () => {
  it("runs the core", async () => {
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

  it.each([
    ["minifies it", { minify: true }, 0],
    ["lowers it to ES2020", { target: "es2020" }, 0],
    ["adds helpers to it", { keepNames: true }, 2],
  ])("bakes after a bundler %s, in the worker if that still runs", async (_, options, failures) => {
    const outfile = join(game, "bundled.mjs");
    const supported = { "top-level-await": true };
    await esbuild({
      entryPoints: [join(game, "countFailures.js")],
      bundle: true,
      format: "esm",
      supported,
      outfile,
      ...options,
    });
    expect(await run(game, process.execPath, outfile)).toBe(`${failures} of 2 bakes fell back\n`);
  });

  it("has core types that stand by themselves once internals are stripped", () => {
    expect(typeErrors(game, ["node_modules/harmonav/dist/core.d.ts"], "nodenext")).toEqual([]);
  });

  it("runs Recast without Babylon", async () => {
    addPeers(game, "recast-navigation");
    expect(await run(game, process.execPath, "bakeLevel.js")).toBe("1 island\n");
  });
});

describe("beside Babylon", () => {
  beforeAll(() => addPeers(game, "@babylonjs/core", "recast-navigation", "cannon-es", "babylonjs", "babylonjs-oldest"));

  it("gives Node exactly the values that its types promise", async () => {
    const listValues = "for (const name of process.argv.slice(1)) console.log(Object.keys(await import(name)).join())";
    const specifiers = entries.map(({ specifier }) => specifier);
    const found = await run(game, process.execPath, "--input-type=module", "--eval", listValues, ...specifiers);
    const promised = entries.map(({ exports }) => exports.filter(({ isValue }) => isValue).map(({ name }) => name));
    expect(found.trim().split("\n")).toEqual(promised.map((names) => names.sort().join()));
  });

  it("runs a typed game in Node", async () => {
    const { code } = await transform(readFileSync(join(game, "game.ts"), "utf8"), { loader: "ts" });
    writeFileSync(join(game, "game.js"), code);
    expect(await run(game, process.execPath, "game.js")).toContain("cpu arrived, one NavError: true\n");
  });

  it.each(["bundler", "nodenext"])("has sound types for every entry under %s", (resolution) => {
    const errors = typeErrors(game, ["game.ts", writeImports(game, entries)], resolution);
    // The types of recast-navigation import their own files with no extension, which nodenext does not follow.
    const isRecastsOwn = (error) => resolution === "nodenext" && /TS2305: Module '"recast-navigation/.test(error);
    expect(errors.filter((error) => !isRecastsOwn(error))).toEqual([]);
  });

  it("compiles every snippet of the manual", () => {
    const { snippets, preambles } = writeSnippets(game, entries);
    expect(snippets).toContain("README.md.0.ts");
    expect(typeErrors(game, [...snippets, ...preambles], "bundler")).toEqual([]);
  });

  it("names the oldest tested Babylon as its least, and imports only files that it has", () => {
    const oldest = join(game, "node_modules/babylonjs-oldest");
    const { peerDependencies } = readJson(dist, "../package.json");
    expect(peerDependencies["@babylonjs/core"].split(" ")[0]).toBe(`^${readJson(oldest, "package.json").version}`);
    const types = readFileSync(join(oldest, "babylon.module.d.ts"), "utf8");
    const known = new Set(Array.from(types.matchAll(/declare module "babylonjs\/(.*)"/g), ([, path]) => path));
    const imported = readdirSync(dist, { recursive: true })
      .filter((name) => /\.[jt]s$/.test(name))
      .flatMap((name) => [...readFileSync(join(dist, name), "utf8").matchAll(/'@babylonjs\/core\/(.*)\.js'/g)])
      .map(([, path]) => path);
    expect(imported).toContain("Compute/computeShader");
    expect(imported.filter((path) => !known.has(path))).toEqual([]);
  });

  describe("in a browser, with no configuration", () => {
    const SCRIPT = "node_modules/harmonav/dist/harmonav.min.js";
    const QUIET = { errors: [], outsideRequests: [] };
    const BAKED = { inWorker: true, aborted: "enough", share: 1, timersRan: true, isSame: true, ...QUIET };
    const PLAYED = {
      inWorker: true,
      rebakedAtOnce: true,
      guardHasArrived: true,
      swarmIsDrawnEast: true,
      debugIsDrawn: true,
      queryFindsBoth: true,
      characterIsCulledAndPosed: true,
      ...QUIET,
    };
    let browser, site, gpuWindows;
    beforeAll(async () => {
      [browser, site] = await Promise.all([launchBrowser({ webgpu: true }), serveFolder(game)]);
      gpuWindows = await shareDevice(browser, writePage("blank.html", ""));
    });
    afterAll(() => Promise.all([browser?.close(), site?.close()]));

    function writePage(name, content) {
      writeFileSync(
        join(game, name),
        `<!doctype html><meta charset="utf-8" /><link rel="icon" href="data:," />${content}`,
      );
      return site.url + name;
    }

    function moduleScript(origin) {
      const core = `${origin}node_modules/harmonav/dist/core.js`;
      return `<script type="module">import * as core from "${core}"; window.harmonav = core;</script>`;
    }

    async function expectToPlay(url, ...backends) {
      for (const backend of backends) {
        expect(await playInPage(backend === "gpu" ? gpuWindows : browser, url, backend)).toEqual({
          ...PLAYED,
          backend,
        });
      }
    }

    it("plays under Vite's development server", async () => {
      const server = await createServer({
        root: join(game, "game"),
        logLevel: "error",
        server: { host: "127.0.0.1", port: 0, watch: null },
      });
      await server.listen();
      await expectToPlay(server.resolvedUrls.local[0], "cpu").finally(() => server.close());
    });

    it("plays after a Vite build, with Babylon's pure imports", async () => {
      await build({ root: join(game, "pureGame"), base: "./", logLevel: "error" });
      await expectToPlay(`${site.url}pureGame/dist/index.html`, "cpu", "gpu");
    });

    it("plays after a webpack build", async () => {
      const stats = await promisify(webpack)({
        mode: "production",
        context: game,
        entry: "./game/main.js",
        output: { path: join(game, "webpack") },
        // Babylon takes long to minify, and is over webpack's advised size by itself.
        optimization: { minimize: false },
        performance: false,
      });
      expect([...stats.compilation.errors, ...stats.compilation.warnings]).toEqual([]);
      await expectToPlay(writePage("webpack.html", '<script src="webpack/main.js"></script>'), "gpu");
    });

    it("plays from script tags, on the oldest Babylon", async () => {
      const tags = `<script src="node_modules/babylonjs-oldest/babylon.js"></script><script src="${SCRIPT}"></script>`;
      await expectToPlay(writePage("oldest.html", tags), "cpu", "gpu");
    });

    it("plays when Babylon loads the script, as in the Playground", async () => {
      const load = `<script>BABYLON.Tools.LoadScriptAsync("${site.url}${SCRIPT}");</script>`;
      const url = writePage("playground.html", `<script src="node_modules/babylonjs/babylon.js"></script>${load}`);
      await expectToPlay(url, "cpu", "gpu");
    });

    it("bakes in a worker from a module script of another origin", async () => {
      const cdn = await serveFolder(game);
      const url = writePage("script.html", moduleScript(cdn.url));
      expect(await bakeInPage(browser, url, cdn.url).finally(cdn.close)).toEqual(BAKED);
    });

    it("bakes in slices where the page's policy forbids workers", async () => {
      const policy = `<meta http-equiv="Content-Security-Policy" content="worker-src 'none'" />`;
      const result = await bakeInPage(browser, writePage("policy.html", policy + moduleScript("/")));
      const errors = result.errors.filter((error) => !error.includes("Content Security Policy"));
      expect({ ...result, errors }).toEqual({ ...BAKED, inWorker: false });
    });
  });
});

it("builds itself when installed from a git URL", async () => {
  expect(existsSync(join(repository, "dist"))).toBe(false);
  expect(await run(cloned, process.execPath, "server.js")).toBe("arrived\n");
});
