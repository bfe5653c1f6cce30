import type { Visitor } from "./galleryBrowser.js";
import { openExample, type Point } from "./galleryExample.js";

// The demo's own handle, which exists inside the page.
// eslint-disable-next-line @typescript-eslint/no-explicit-any
declare const demo: any;

export type DemoPage = Awaited<ReturnType<typeof openDemo>>;

/** Opens the demo, with a player who stands until a test steers. */
export async function openDemo(visitor: Visitor, imps: number) {
  const example = await openExample(visitor, `demo/?agents=${imps}`, { width: 800, height: 450 });
  const { page, draw } = example;
  await page.evaluate(() => void (demo.controls.used = true));

  async function places() {
    const { nodes, members } = await example.agents();
    const [x, y, z] = await page.evaluate(() => demo.chase.player.mesh.position.asArray());
    return { player: { x, y, z }, guards: nodes, imps: members };
  }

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
    return page.locator("#message").textContent();
  }

  return { ...example, places, project, colorsAt, drop };
}
