import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build, preview } from "vite";
import { launchBrowser, openPage } from "../support/browser.js";
import { shareDevice } from "../support/sharedDevice.js";

export const EXAMPLES = fileURLToPath(new URL("../../examples", import.meta.url));

export type Visitor = Awaited<ReturnType<typeof launchVisitor>>;
export type Visit = Awaited<ReturnType<typeof openPage>>;

/** Runs `vite build examples`, and serves the result. Its pages load far sooner than those of the dev server. */
export async function serveBuiltGallery() {
  const outDir = mkdtempSync(join(tmpdir(), "harmonav-gallery-"));
  const config = { root: EXAMPLES, logLevel: "error", build: { outDir } } as const;
  await build(config);
  const server = await preview({ ...config, preview: { host: "127.0.0.1", port: 0, open: false } });
  const close = () => server.close().finally(() => rmSync(outDir, { recursive: true }));
  return { url: server.resolvedUrls!.local[0], close };
}

/** One browser on the gallery's page, which opens each example in a window of its own. Open one at a time. */
export async function launchVisitor(url: string, webgpu: boolean) {
  const browser = await launchBrowser({ webgpu });
  const { home, newPage: newWindow } = await shareDevice(browser, url);

  /** `script` runs before the page's own. */
  function open(path: string, viewport: { width: number; height: number }, script?: string) {
    const newPage = async () => {
      const page = await newWindow({ viewport });
      await page.addInitScript(holdFrames);
      if (script) await page.addInitScript(script);
      return page;
    };
    return openPage({ newPage }, new URL(path, url).href, viewport);
  }
  return { home, open, close: () => browser.close() };
}

/** Drawing in software is slow, so a page's clock stops once it announces its crowd. Tests run its frames. */
function holdFrames() {
  let announced: unknown;
  Object.defineProperty(window, "crowd", {
    get: () => announced,
    set(crowd) {
      announced = crowd;
      crowd.scene.getEngine().customAnimationFrameRequester = { requestAnimationFrame: () => 1 };
    },
  });
}
