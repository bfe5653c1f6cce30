import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { expect, it, onTestFinished } from "vitest";
import { serveFolder } from "../browser/webGame.js";
import { launchBrowser, openPage } from "../support/browser.js";

it("draws a debug view in a game of Babylon's pure imports, on WebGL2 and WebGPU", async () => {
  const folder = mkdtempSync(join(tmpdir(), "harmonav-pure-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const game = fileURLToPath(new URL("pureDebugGame.js", import.meta.url));
  await build({ entryPoints: [game], bundle: true, outfile: join(folder, "game.js") });
  writeFileSync(join(folder, "game.html"), '<link rel="icon" href="data:," /><script src="game.js"></script>');
  const [browser, site] = await Promise.all([launchBrowser({ webgpu: true }), serveFolder(folder)]);
  onTestFinished(async () => void (await Promise.all([browser.close(), site.close()])));

  const { page, errors } = await openPage(browser, `${site.url}game.html`);
  // The floor fills 71% of the view.
  for (const isWebGpu of [false, true]) expect(await page.evaluate(`play(${isWebGpu})`)).toBeGreaterThan(0.6);
  expect(errors).toEqual([]);
});
