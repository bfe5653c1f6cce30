import { existsSync, readdirSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { serveExamples } from "../support/browser.js";
import { checkBenchmark, checkBenchmarkWithoutWebGpu } from "./benchmarkChecks.js";
import { checkDemo } from "./demoChecks.js";
import { checkExplorer, checkExplorerOpens } from "./explorerChecks.js";
import { EXAMPLES, launchVisitor, serveBuiltGallery, type Visitor } from "./galleryBrowser.js";
import { gap, openExample } from "./galleryExample.js";

// Every page is checked from this one file, so that they share a server, a browser and its compiled shaders.

const FOLDERS = readdirSync(EXAMPLES).filter(
  (name) => name !== "dist" && existsSync(join(EXAMPLES, name, "index.html")),
);
const WITH_OWN_CHECKS = ["benchmark", "demo", "explorer"];

let server: Awaited<ReturnType<typeof serveBuiltGallery>>;
beforeAll(async () => void (server = await serveBuiltGallery()));
afterAll(() => server.close());

describe.each(["WebGPU", "WebGL2"])("on %s", (renderer) => {
  const isWebGpu = renderer === "WebGPU";
  let visitor: Visitor;
  beforeAll(async () => void (visitor = await launchVisitor(server.url, isWebGpu)));
  afterAll(() => visitor.close());

  async function open(path: string) {
    const example = await openExample(visitor, `${path}?backend=${renderer.toLowerCase()}&agents=100`);
    onTestFinished(async () => {
      await example.page.close();
      expect([...example.errors, ...example.outsideRequests]).toEqual([]);
    });
    return example;
  }

  it.each(FOLDERS.filter((name) => !WITH_OWN_CHECKS.includes(name)))("%s runs, and its agents move", async (name) => {
    const { page, advance, agents, draw } = await open(`${name}/`);
    expect(await page.evaluate("crowd.backend")).toBe(isWebGpu ? "gpu" : "cpu");
    expect(await page.locator("a[href='../']").count()).toBeGreaterThan(0);
    await advance(0.2);
    const before = Object.values(await agents()).flat();
    await advance(2);
    const after = Object.values(await agents()).flat();
    const moved = before.filter((place, index) => gap(place, after[index]) > 0.5);
    expect(moved.length).toBeGreaterThan(before.length / 2);
    await draw();
  });

  describe("the demo", () => checkDemo(() => visitor, renderer));
  describe("the benchmark", () => (isWebGpu ? checkBenchmark : checkBenchmarkWithoutWebGpu)(() => visitor));
  describe("the explorer", () => (isWebGpu ? checkExplorerOpens : checkExplorer)(() => visitor));
  if (isWebGpu) return;

  it("the gallery has a card with a picture for each example", async () => {
    const { page, errors, outsideRequests } = visitor.home;
    const cards = await page
      .locator("nav a")
      .evaluateAll((links) =>
        links.map((link) => [link.getAttribute("href"), link.querySelector("img")!.naturalWidth]),
      );
    expect(cards.sort()).toEqual(FOLDERS.map((name) => [`./${name}/`, 480]).sort());
    expect([...errors, ...outsideRequests]).toEqual([]);
  });

  it("the horde follows its slider, over several frames", async () => {
    const { page, advance, figure } = await open("horde/");
    const slider = page.locator("#size");
    expect(await slider.getAttribute("max")).toBe("100000");
    await advance(1 / 15);
    const counts = [];
    for (const size of ["1200", "1200", "1200", "1200", "300", "300"]) {
      await slider.fill(size);
      await advance(1 / 15);
      counts.push(await figure("Imps"));
    }
    expect(counts).toEqual(["600", "1,100", "1,200", "1,200", "700", "300"]);
  });

  it("every team scores at tag", async () => {
    const { page, advance, figure } = await open("tag/");
    await page.locator("#show-lines").dispatchEvent("click");
    await advance(15);
    for (const team of ["Red", "Gold", "Blue"]) expect(Number(await figure(`${team} tags`))).toBeGreaterThan(5);
  });

  it("the dev server of `npm run demo` runs an example too", async () => {
    // Its own cache keeps a gallery that is running meanwhile from reloading.
    const dev = await serveExamples({ cacheDir: join(tmpdir(), `harmonav-gallery-tests-${process.getuid?.()}`) });
    onTestFinished(dev.close);
    const { advance, figure } = await open(`${dev.url}minimal/`);
    await advance(0.2);
    expect(await figure("Guard")).toBe("moving");
  });
});
