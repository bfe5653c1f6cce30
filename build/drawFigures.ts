// Draws the pictures of docs/method.md with the explorer's code, in a headless browser: npx tsx build/drawFigures.ts
import { writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Figure } from "../examples/explorer/figures.js";
import { launchBrowser, openPage, serveExamples } from "../test/support/browser.js";
import { palettePng } from "./palettePng.js";

const server = await serveExamples({
  optimizeDeps: { noDiscovery: true },
  cacheDir: join(tmpdir(), "harmonav-figures"),
});
const browser = await launchBrowser({ webgpu: false });
try {
  const { page } = await openPage(browser, server.url);
  const figures = await page.evaluate<Record<string, Figure>>(
    `import("./explorer/figures.ts").then(({ drawFigures }) => drawFigures())`,
  );
  for (const [name, { rgba, width }] of Object.entries(figures)) {
    const png = palettePng(Buffer.from(rgba), width);
    writeFileSync(new URL(`../docs/images/method-${name}.png`, import.meta.url), png);
    console.log(`docs/images/method-${name}.png, ${Math.round(png.length / 1000)} kB`);
  }
} finally {
  await browser.close();
  await server.close();
}
