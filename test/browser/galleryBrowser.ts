import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { Browser } from "playwright-core";
import { build, preview } from "vite";
import { launchBrowser, openPage } from "../support/browser.js";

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
  const context = await browser.newContext();
  const home = await openPage({ newPage: () => context.newPage() } as Browser, url);

  /** `script` runs before the page's own. */
  function open(path: string, viewport: { width: number; height: number }, script?: string) {
    const newPage = async () => {
      const [page] = await Promise.all([home.page.waitForEvent("popup"), home.page.evaluate("void open()")]);
      await page.setViewportSize(viewport);
      if (webgpu) await page.addInitScript(borrowDevice);
      await page.addInitScript(holdFrames);
      if (script) await page.addInitScript(script);
      return page;
    };
    return openPage({ newPage } as Browser, new URL(path, url).href, viewport);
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

/**
 * The software GPU takes seconds to compile the crowd's shaders, and forgets them with the device. So every page is
 * handed one device, which belongs to the gallery's window, and a shader is compiled again only if its text differs.
 */
function borrowDevice() {
  const home = opener as typeof window & { lent?: { device: GPUDevice; kept: Map<unknown, unknown> } };
  const { createCommandEncoder, createComputePipeline, createRenderPipeline, createShaderModule } = GPUDevice.prototype;

  GPUAdapter.prototype.requestDevice = async () => {
    if (!home.lent) {
      const adapter = (await home.navigator.gpu.requestAdapter())!;
      const requiredFeatures = [...adapter.features].filter((name) => name === "timestamp-query") as GPUFeatureName[];
      home.lent = { device: await adapter.requestDevice({ requiredFeatures }), kept: new home.Map() };
    }
    const { device, kept } = home.lent;
    const once = <T>(key: unknown, create: () => T) => (kept.get(key) ?? kept.set(key, create()).get(key)) as T;
    device.createShaderModule = (shader) =>
      once({}, () => Object.assign(createShaderModule.call(device, shader), { code: shader.code }));
    device.createComputePipeline = (pass) =>
      once(Reflect.get(pass.compute.module, "code"), () => createComputePipeline.call(device, pass));
    // Dawn itself finds an equal render pipeline, for as long as that one is alive.
    device.createRenderPipeline = (pass) => once({}, () => createRenderPipeline.call(device, pass));
    // The benchmark times its passes through this window's prototype.
    device.createCommandEncoder = (options) =>
      Object.setPrototypeOf(createCommandEncoder.call(device, options), GPUCommandEncoder.prototype);
    // Answers from another window's device can stall while nothing else is asked of it.
    setInterval(() => device.queue.onSubmittedWorkDone(), 50);
    return device;
  };
}
