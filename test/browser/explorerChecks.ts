import type { Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect, it } from "vitest";
import { EXTENT } from "../../examples/explorer/picture.js";
import type { Visit, Visitor } from "./galleryBrowser.js";

const GREEN = [0x2f, 0xd6, 0x6f];
const RED = [0xf5, 0x39, 0x4b];

let page: Page;

function sharePage(visitor: () => Visitor) {
  let visit: Visit;
  beforeAll(async () => {
    visit = await visitor().open("explorer/", { width: 800, height: 640 });
    page = visit.page;
  });
  afterEach(() => expect([...visit.errors, ...visit.outsideRequests]).toEqual([]));
  afterAll(() => page.close());
}

/** Waits for the worker's last answer to be drawn, and reads both panels. */
async function read() {
  await page.waitForFunction(() => document.querySelector("#panels")!.ariaBusy === "false");
  await page.evaluate(() => new Promise(requestAnimationFrame));
  return page.locator("section").evaluateAll((panels) =>
    panels.map((panel) => {
      const canvas = panel.querySelector("canvas")!;
      const { data } = canvas.getContext("2d")!.getImageData(0, 0, canvas.width, canvas.height);
      const summary = panel.querySelector(".summary")!.textContent;
      return {
        picture: data.reduce((hash, byte) => (Math.imul(hash, 31) + byte) | 0, 0),
        length: Number(/Length ([\d.]+)/.exec(summary)?.[1]),
        summary,
        ticks: panel.querySelector(".ticks")!.textContent,
        note: panel.querySelector(".note")!.textContent,
      };
    }),
  );
}

async function onScreen(panel: number, [x, z]: number[]) {
  const box = (await page.locator("canvas").nth(panel).boundingBox())!;
  return { x: box.x + (box.width * (1 + x / EXTENT)) / 2, y: box.y + (box.height * (1 - z / EXTENT)) / 2 };
}

function colourAt(panel: number, [x, z]: number[]) {
  return page
    .locator("canvas")
    .nth(panel)
    .evaluate(
      (canvas: HTMLCanvasElement, [u, v]) => [
        ...canvas
          .getContext("2d")!
          .getImageData(u * canvas.width, v * canvas.height, 1, 1)
          .data.slice(0, 3),
      ],
      [(1 + x / EXTENT) / 2, (1 - z / EXTENT) / 2],
    );
}

async function dragWithMouse(panel: number, from: number[], to: number[]) {
  const [start, end] = [await onScreen(panel, from), await onScreen(panel, to)];
  await page.mouse.move(start.x, start.y);
  await page.mouse.down();
  await page.mouse.move(end.x, end.y, { steps: 2 });
  await page.mouse.up();
}

async function dragWithFinger(panel: number, from: number[], to: number[]) {
  const session = await page.context().newCDPSession(page);
  await session.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: [await onScreen(panel, from)] });
  await session.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: [await onScreen(panel, to)] });
  await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
}

export function checkExplorerOpens(visitor: () => Visitor) {
  sharePage(visitor);
  it("traces a path in both panels", async () => {
    expect((await read()).map(({ length }) => length > 1)).toEqual([true, true]);
  });
}

/** The tests share one page, to save its loading, and each goes on from where the last left the two ends. */
export function checkExplorer(visitor: () => Visitor) {
  sharePage(visitor);

  it("switches one panel's distance, and says when a path is stuck", async () => {
    await page.selectOption("#resolution", "500");
    await read();
    // Resistance has a spurious minimum between these two.
    await dragWithMouse(1, [0.65, 0.35], [-0.4, 0.64]);
    await dragWithMouse(0, [-0.7, -0.55], [0.83, -0.71]);
    const before = await read();
    await page.locator("section select").last().selectOption("resistance");
    const [left, right] = await read();
    expect(left).toEqual(before[0]);
    expect([left.note, before[1].note]).toEqual(["", ""]);
    expect(right.picture).not.toBe(before[1].picture);
    expect(right.length).toBeLessThan(before[1].length);
    expect(right.note).toContain("stuck");
    expect(right.summary).toMatch(/\d+ spurious minim/);

    await page.check("#mesh");
    expect((await read())[0].picture).not.toBe(left.picture);
    await page.uncheck("#mesh");
  });

  it("follows a mouse, a finger and the keys, in both panels", async () => {
    await page.locator("section select").last().selectOption("green");
    await dragWithMouse(0, [0.83, -0.71], [-0.7, -0.55]);
    await page.selectOption("#shape", "disk");
    const before = await read();

    await dragWithMouse(0, [-0.4, 0.64], [0, 0]);
    const centred = await read();
    for (const panel of [0, 1]) {
      expect(await colourAt(panel, [0, 0])).toEqual(RED);
      expect(centred[panel].picture).not.toBe(before[panel].picture);
      expect(centred[panel].ticks).not.toBe(before[panel].ticks);
      // Paths to the centre of a disk are radii.
      expect(centred[panel].length).toBeCloseTo(Math.hypot(0.7, 0.55), 1);
    }

    await dragWithFinger(1, [-0.7, -0.55], [0.5, 0]);
    for (const [panel, { length, ticks, note }] of (await read()).entries()) {
      expect(await colourAt(panel, [0.5, 0])).toEqual(GREEN);
      expect(length).toBeCloseTo(0.5, 1);
      expect([ticks, note]).toEqual([centred[panel].ticks, ""]);
    }

    for (let i = 0; i < 3; i++) await page.locator("canvas").first().press("ArrowRight");
    expect((await read())[0].length).toBeCloseTo(0.62, 1);

    // A source that is dragged off the floor stays at the rim.
    await dragWithMouse(0, [0.62, 0], [1, 1]);
    expect((await read())[0].length).toBeCloseTo(0.92, 1);
  });

  it("draws every distance in its menu, each with values of its own", async () => {
    // At the centre of a disk, sparse KL would drop nothing.
    await page.selectOption("#shape", "holes");
    const menu = page.locator("section select").first();
    const count = await menu.locator("option").count();
    const legends = new Set();
    for (let index = 0; index < count; index++) {
      await menu.selectOption({ index });
      const [{ length, ticks }] = await read();
      expect(length).toBeGreaterThanOrEqual(0);
      expect(ticks).not.toContain("NaN");
      legends.add(ticks);
    }
    expect(legends.size).toBe(13);
  });
}
