import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import type { Browser } from "playwright-core";
import { openPage } from "../support/browser.js";
import { forest } from "../support/levels.js";

declare const harmonav: typeof import("harmonav/core");

/** Serves a folder of pages and scripts to any origin, on a free local port. `url` ends in a slash. */
export async function serveFolder(folder: string) {
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url!, "http://localhost");
    const content = await readFile(join(folder, pathname)).catch(() => null);
    const type = pathname.endsWith(".html") ? "text/html" : "text/javascript";
    response.writeHead(content ? 200 : 404, { "Content-Type": type, "Access-Control-Allow-Origin": "*" });
    response.end(content);
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    close: () => void server.close().closeAllConnections(),
  };
}

/** Bakes in a page that sets `window.harmonav`, and tells how it went. The page may also load from `otherOrigin`. */
export async function bakeInPage(browser: Browser, url: string, otherOrigin?: string) {
  const { page, errors, outsideRequests } = await openPage(
    browser,
    otherOrigin ? new URL("blank.html", url).href : url,
  );
  try {
    if (otherOrigin) {
      await page.route(`${otherOrigin}**`, (route) => route.continue());
      await page.goto(url);
    }
    await page.waitForFunction(() => "harmonav" in window);
    return { ...(await page.evaluate(bakeAndCompare, forest(24, 0.15, 1))), errors, outsideRequests };
  } finally {
    await page.close();
  }
}

async function bakeAndCompare(level: ReturnType<typeof forest>) {
  let inWorker = false;
  window.Worker = class extends Worker {
    constructor(url: string, options: WorkerOptions) {
      super(url, options);
      this.addEventListener("message", ({ data }) => (inWorker ||= data.kind === "done"));
    }
  };
  const controller = new AbortController();
  const onProgress = (share: number) => share > 0 && controller.abort("enough");
  const aborted = await harmonav.bakeFieldAsync(level, { signal: controller.signal, onProgress }).catch(String);

  let share = 0;
  let timersRan = false;
  const timer = setInterval(() => (timersRan ||= share > 0 && share < 1));
  const field = await harmonav.bakeFieldAsync(level, { onProgress: (value) => (share = value) });
  clearInterval(timer);
  const text = ({ tables }: typeof field) =>
    JSON.stringify(tables, (_, value) => (ArrayBuffer.isView(value) ? String(value) : value));
  return { inWorker, aborted, share, timersRan, isSame: text(field) === text(harmonav.bakeField(level)) };
}
