import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { type Browser, chromium } from "playwright-core";
import { createServer, type InlineConfig } from "vite";
import { hasBundledChromium, unpackChromium } from "./bundledChromium.js";

const HOST = "127.0.0.1";
const QUIET_FLAGS = [
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];
const SOFTWARE_WEBGPU_FLAGS = [
  "--enable-unsafe-webgpu",
  "--enable-features=Vulkan",
  "--use-vulkan=swiftshader",
  "--use-angle=swiftshader",
  "--use-webgpu-adapter=swiftshader",
];

/** Headless Chromium: the one from npm on Linux x64, and the installed Chrome elsewhere. */
export function launchBrowser({ webgpu }: { webgpu: boolean }) {
  if (!hasBundledChromium) {
    const flags = webgpu ? ["--enable-unsafe-webgpu", "--enable-gpu"] : ["--disable-features=WebGPUService"];
    return chromium.launch({ channel: "chrome", args: [...QUIET_FLAGS, ...flags] });
  }
  const folder = unpackChromium();
  return chromium.launch({
    executablePath: join(folder, "chromium"),
    args: [...QUIET_FLAGS, ...(webgpu ? SOFTWARE_WEBGPU_FLAGS : [])],
    env: { ...process.env, LD_LIBRARY_PATH: join(folder, "lib"), FONTCONFIG_PATH: folder },
  });
}

/** Serves examples/ as `npm run demo` does, on a free local port. `url` ends in a slash. */
export async function serveExamples(overrides: InlineConfig = {}) {
  const server = await createServer({
    root: fileURLToPath(new URL("../../examples", import.meta.url)),
    logLevel: "error",
    ...overrides,
    server: { host: HOST, port: 0, open: false, watch: null, ...overrides.server },
  });
  await server.listen();
  return { url: server.resolvedUrls!.local[0], close: () => server.close() };
}

/**
 * Opens a page. `errors` gathers its console errors, exceptions and WebGPU errors.
 * `outsideRequests` gathers what it asks of any other server; those requests are stopped.
 */
export async function openPage(browser: Pick<Browser, "newPage">, url: string, viewport = { width: 800, height: 450 }) {
  const page = await browser.newPage({ viewport });
  const errors: string[] = [];
  const outsideRequests: string[] = [];
  page.on("pageerror", (error) => errors.push(error.stack ?? error.message));
  page.on("console", (message) => {
    // Babylon logs WebGPU's errors as warnings, and so does a crowd that leaves the GPU.
    const isGpuFault = /WebGPU uncaptured error|Harmonav .* CPU\. The GPU/.test(message.text());
    if (message.type() === "error" || isGpuFault) errors.push(message.text());
  });
  const { origin } = new URL(url);
  await page.route(
    (request) => request.protocol.startsWith("http") && request.origin !== origin,
    (route) => {
      outsideRequests.push(route.request().url());
      return route.abort();
    },
  );
  await page.goto(url);
  return { page, errors, outsideRequests };
}
