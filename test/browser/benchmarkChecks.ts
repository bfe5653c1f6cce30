import type { Page } from "playwright-core";
import { expect, it, onTestFinished } from "vitest";
import { hasBundledChromium } from "../support/bundledChromium.js";
import type { Visitor } from "./galleryBrowser.js";

/** Clicks Run, and gives the cells of each table. `script` takes a feature from the browser before the page loads. */
async function run(visitor: Visitor, sizes: string, script?: string) {
  const path = `benchmark/?${sizes}&frames=6&rooms=2`;
  const { page, errors, outsideRequests } = await visitor.open(path, { width: 500, height: 400 }, script);
  onTestFinished(() => page.close());
  await page.locator("#run").click({ timeout: 90_000 });
  await page.getByText(/Done\.|stopped/).waitFor({ timeout: 90_000 });
  expect([...errors, ...outsideRequests]).toEqual([]);
  return { page, tables: await readTables(page), warnings: await page.locator("#warnings").textContent() };
}

function readTables(page: Page) {
  return page
    .locator("tbody")
    .evaluateAll((bodies: HTMLTableSectionElement[]) =>
      bodies.map(({ rows }) => [...rows].map(({ cells }) => [...cells].map((cell) => cell.textContent))),
    );
}

export function checkBenchmark(visitor: () => Visitor) {
  it("times each pass beside the CPU and recast-navigation, and copies the result", async () => {
    const { page, tables, warnings } = await run(visitor(), "agents=70");
    const [frames, passes, battles, battlePasses] = tables;
    if (hasBundledChromium) expect(warnings).toContain("software adapter");
    expect(frames.map((row) => row.slice(0, 2).join(" "))).toEqual(["70 off", "70 on"]);
    for (const row of frames) expect(row.at(-1)).toMatch(/^[4-6] \/ 6 \/ 6$/);
    const names = passes.map(([name]) => name);
    expect(names).toContain("writeMatrices");
    expect(names).not.toContain("other");
    // The passes lie within the frames that the clock timed.
    frames.forEach((row, i) => {
      expect(Number(passes.at(-1)![i + 1])).toBeGreaterThan(0);
      expect(Number(passes.at(-1)![i + 1])).toBeLessThan(Number(row[2]) + 1);
    });
    expect(battles.map(([count]) => count)).toEqual(["70"]);
    const features = ["changeLayers", "enterTree", "followOrders", "aimOverTerrain", "scanMembers", "walk", "cull"];
    expect(battlePasses.map(([name]) => name)).toEqual(expect.arrayContaining([...features, "drawing"]));
    expect(Number(battlePasses.at(-1)![1])).toBeGreaterThan(0);

    await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
    await page.locator("#copy").click();
    await page.getByText("Copied.").waitFor();
    const copied = await page.evaluate(() => navigator.clipboard.readText());
    for (const text of ["WebGPU adapter:", warnings!, "| writeMatrices", "| cull", frames[1][2]!])
      expect(copied).toContain(text);
  });

  it("says so when there are no timestamp queries, and times whole frames", async () => {
    const script = "GPUSupportedFeatures.prototype.has = () => false";
    const { tables, warnings } = await run(visitor(), "agents=20&battles=none", script);
    expect(warnings).toContain("no timestamp queries");
    expect(tables).toHaveLength(1);
    for (const row of tables[0]) expect(Number(row[2])).toBeGreaterThan(0);
  });
}

export function checkBenchmarkWithoutWebGpu(visitor: () => Visitor) {
  it("says so when there is no WebGPU, and times the CPU", async () => {
    const { tables, warnings } = await run(visitor(), "agents=20,70", "delete Navigator.prototype.gpu");
    expect(warnings).toContain("no WebGPU");
    expect(tables).toHaveLength(1);
    expect(tables[0].map((row) => row.at(-1))).toEqual(Array(4).fill("– / 6 / 6"));
  });
}
