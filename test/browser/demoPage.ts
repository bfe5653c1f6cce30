import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Browser } from "playwright-core";
import { openPage, serveExamples } from "../support/browser.js";

// The demo's own handle, which exists inside the page.
// eslint-disable-next-line @typescript-eslint/no-explicit-any
declare const demo: any;

export type Point = { x: number; y: number; z: number };
export type DemoPage = Awaited<ReturnType<typeof openDemo>>;

export const STEP = 1 / 15;

/** Its own cache keeps a demo that is running meanwhile from reloading the page. */
export function serveDemo() {
  return serveExamples({ cacheDir: join(tmpdir(), `harmonav-demo-tests-${process.getuid?.()}`) });
}

export function gap(a: Point, b: Point) {
  return Math.hypot(a.x - b.x, a.y - b.y, a.z - b.z);
}

/** Opens the demo and stops its clock. Drawing in software is slow, so tests step it and draw only when they look. */
export async function openDemo(browser: Browser, url: string) {
  const { page, errors, outsideRequests } = await openPage(browser, url, { width: 800, height: 450 });
  await page.waitForFunction("window.demo || document.querySelector('.error')", null, { timeout: 90_000 });
  const message = () => page.locator("#message").textContent();
  if (await message()) throw new Error(`${await message()}\n${errors.join("\n")}`);
  await page.locator("[data-figure=Frame]").waitFor();
  await page.evaluate(() => {
    demo.stage.scene.getEngine().stopRenderLoop();
    demo.controls.used = true;
    demo.chase.player.route = [];
  });

  const figure = (label: string) => page.locator(`[data-figure="${label}"]`).textContent();

  const advance = (seconds: number) =>
    page.evaluate(
      async ([steps, dt]) => {
        const engine = demo.stage.scene.getEngine();
        for (let step = 0; step < steps; step++) {
          engine.beginFrame();
          demo.update(dt);
          engine.endFrame();
          // Frames give the GPU's results time to come back, and so must this loop.
          if (step % 3 === 2) await demo.chase.crowd.syncAsync();
        }
        await demo.chase.crowd.syncAsync();
      },
      [Math.round(seconds / STEP), STEP],
    );

  const places = (): Promise<{ player: Point; guards: Point[]; imps: Point[] }> =>
    page.evaluate(async () => {
      const imps = [];
      for (const swarm of demo.chase.swarms) {
        const xyz = await swarm.readPositionsAsync();
        for (let i = 0; i < xyz.length; i += 3) imps.push({ x: xyz[i], y: xyz[i + 1], z: xyz[i + 2] });
      }
      const [player, ...guards] = [demo.chase.player.mesh, ...demo.chase.guards].map(({ position: { x, y, z } }) => {
        return { x, y, z };
      });
      return { player, guards, imps };
    });

  const draw = () =>
    page.evaluate(async () => {
      const { scene } = demo.stage;
      await scene.whenReadyAsync(true);
      scene.getEngine().beginFrame();
      scene.render();
      scene.getEngine().endFrame();
    });

  /** Where points fall on the canvas, in pixels. */
  const project = (points: Point[]): Promise<{ x: number; y: number }[]> =>
    page.evaluate((points) => {
      const { camera } = demo.stage;
      const { m } = camera.getViewMatrix().multiply(camera.getProjectionMatrix());
      return points.map(({ x, y, z }) => {
        const [u, v, , w] = [0, 1, 2, 3].map((i) => x * m[i] + y * m[4 + i] + z * m[8 + i] + m[12 + i]);
        return { x: Math.floor(((1 + u / w) * innerWidth) / 2), y: Math.floor(((1 - v / w) * innerHeight) / 2) };
      });
    }, points);

  /** The red, green and blue that a screenshot, without the panels, shows at each point. */
  async function colorsAt(points: Point[]) {
    await draw();
    const png = await page.screenshot({ style: ".panel { visibility: hidden }" });
    return page.evaluate(
      async ({ base64, pixels }) => {
        const image = await createImageBitmap(await (await fetch(`data:image/png;base64,${base64}`)).blob());
        const context = new OffscreenCanvas(image.width, image.height).getContext("2d", { willReadFrequently: true })!;
        context.drawImage(image, 0, 0);
        return pixels.map(({ x, y }) => [...context.getImageData(x, y, 1, 1).data.slice(0, 3)]);
      },
      { base64: png.toString("base64"), pixels: await project(points) },
    );
  }

  /** Drops a file on the page, and gives the message that is left once it has been dealt with. */
  async function drop(name: string, content: string | Buffer) {
    await page.evaluate(
      async ([name, base64]) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([await (await fetch(`data:;base64,${base64}`)).blob()], name));
        document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
        await demo.loading;
      },
      [name, Buffer.from(content).toString("base64")],
    );
    return message();
  }

  return { page, errors, outsideRequests, figure, advance, places, draw, project, colorsAt, drop };
}
