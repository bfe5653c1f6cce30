import type { Browser, BrowserContextOptions } from "playwright-core";
import { openPage } from "./browser.js";

/**
 * The software GPU takes seconds to compile the crowd's shaders, and forgets them with the device. So each window from
 * `newPage` is handed one device, which belongs to the page at `url`, and a shader is compiled again only if its text
 * differs. The windows must have that page's origin, and be open one at a time.
 */
export async function shareDevice(browser: Browser, url: string) {
  const context = await browser.newContext();
  const home = await openPage({ newPage: () => context.newPage() }, url);
  async function newPage({ viewport }: BrowserContextOptions = {}) {
    const [page] = await Promise.all([home.page.waitForEvent("popup"), home.page.evaluate("void open()")]);
    if (viewport) await page.setViewportSize(viewport);
    await page.addInitScript(borrowDevice);
    return page;
  }
  return { home, newPage };
}

function borrowDevice() {
  if (!navigator.gpu) return;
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
    // Versions of Babylon differ in their comments and line breaks.
    const bare = (code: string) => code.replace(/\/\/.*|\s/g, "");
    device.createShaderModule = (shader) =>
      once({}, () => Object.assign(createShaderModule.call(device, shader), { code: bare(shader.code) }));
    device.createComputePipeline = (pass) =>
      once(Reflect.get(pass.compute.module, "code"), () => createComputePipeline.call(device, pass));
    // Dawn itself finds an equal render pipeline, for as long as that one is alive.
    device.createRenderPipeline = (pass) => once({}, () => createRenderPipeline.call(device, pass));
    // The benchmark times its passes through this window's prototype.
    device.createCommandEncoder = (options) =>
      Object.setPrototypeOf(createCommandEncoder.call(device, options), GPUCommandEncoder.prototype);
    // Answers from another window's device can stall while nothing else is asked of it.
    setInterval(() => device.queue.onSubmittedWorkDone(), 50);
    device.destroy = () => undefined;
    return device;
  };
}
