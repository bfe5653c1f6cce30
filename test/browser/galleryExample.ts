import type { Visitor } from "./galleryBrowser.js";

// What an example announces, which exists inside the page.
// eslint-disable-next-line @typescript-eslint/no-explicit-any
declare const crowd: any;

export type Point = { x: number; y: number; z: number };

const STEP = 1 / 15;

export function gap(a: Point, b: Point) {
  return Math.hypot(a.x - b.x, a.y - b.y, a.z - b.z);
}

/** Opens an example that has a crowd. Its clock stands still: tests step it, and draw only when they look. */
export async function openExample(visitor: Visitor, path: string, viewport = { width: 160, height: 90 }) {
  const visit = await visitor.open(path, viewport);
  const { page, errors } = visit;
  // WebGL drops a faulty draw with no more than a warning.
  page.on("console", (message) => message.text().includes("GL_INVALID") && errors.push(message.text()));
  const deadline = Date.now() + 90_000;
  while (!(await page.evaluate("Boolean(window.crowd?.scene.getEngine().activeRenderLoops.length)"))) {
    if (errors.length > 0 || Date.now() > deadline) {
      await page.close();
      throw new Error(`${path} has not announced a running crowd.\n${errors.join("\n")}`);
    }
    await page.waitForTimeout(50);
  }

  /** Runs the page's own render loop. */
  const runFrames = (frames: number, dt: number, isDrawn: boolean) =>
    page.evaluate(
      async ({ frames, dt, isDrawn }) => {
        const { scene } = crowd;
        const engine = scene.getEngine();
        engine.getDeltaTime = () => 1000 * dt;
        scene.customRenderFunction = isDrawn ? undefined : () => scene.onBeforeRenderObservable.notifyObservers(scene);
        if (isDrawn) for (const swarm of crowd.swarms.all) await swarm.whenReadyAsync();
        if (isDrawn) await scene.whenReadyAsync(true);
        for (let frame = 0; frame < frames; frame++) {
          engine.beginFrame();
          for (const loop of engine.activeRenderLoops) loop();
          engine.endFrame();
          // Real frames give the GPU's results time to come back, and so must this loop.
          if (frame % 3 === 2) await crowd.syncAsync();
        }
        await crowd.syncAsync();
        if (isDrawn) await engine._device?.queue.onSubmittedWorkDone();
      },
      { frames, dt, isDrawn },
    );

  /** The nodes of the behaviors, and the members of the swarms. */
  const agents = (): Promise<{ nodes: Point[]; members: Point[] }> =>
    page.evaluate(async () => {
      const nodes = [...crowd.behaviors.values()].map(({ attachedNode }) => {
        const [x, y, z] = attachedNode.computeWorldMatrix(true).getTranslation().asArray();
        return { x, y, z };
      });
      const members = [];
      for (const swarm of crowd.swarms.all) {
        const xyz = await swarm.readPositionsAsync();
        for (let i = 0; i < xyz.length; i += 3) members.push({ x: xyz[i], y: xyz[i + 1], z: xyz[i + 2] });
      }
      return { nodes, members };
    });

  return {
    ...visit,
    agents,
    advance: (seconds: number) => runFrames(Math.round(seconds / STEP), STEP, false),
    draw: () => runFrames(1, 0, true),
    figure: (label: string) => page.locator(`[data-figure="${label}"]`).textContent(),
  };
}
