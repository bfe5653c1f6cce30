import { readFileSync } from "node:fs";
import { afterAll, afterEach, beforeAll, expect, it } from "vitest";
import { corpusLevel, corpusPath } from "../support/corpus.js";
import { describeCorpus } from "../support/describeCorpus.js";
import { type DemoPage, openDemo } from "./demoPage.js";
import type { Visitor } from "./galleryBrowser.js";
import { gap, type Point } from "./galleryExample.js";
import { CORRIDOR, toGlb, toObj, YARD } from "./levelFiles.js";

// eslint-disable-next-line @typescript-eslint/no-explicit-any
declare const demo: any;

const IMPS = 60;

/** The tests share a page, as loading it takes longer than most of them. */
export function checkDemo(visitor: () => Visitor, renderer: string) {
  const isWebGpu = renderer === "WebGPU";
  let game: DemoPage;

  beforeAll(async () => void (game = await openDemo(visitor(), IMPS)));
  afterAll(() => game.page.close());
  afterEach(() => {
    expect(game.errors.splice(0)).toEqual([]);
    expect(game.outsideRequests.splice(0)).toEqual([]);
  });

  /** The share of the imps at whose place the picture changes once the swarms are hidden. */
  async function shareOfImpsSeen() {
    const showImps = (shown: boolean) =>
      game.page.evaluate((shown) => {
        for (const mesh of demo.stage.scene.meshes) if (mesh.name === "imp") mesh.isVisible = shown;
      }, shown);
    const chests = (await game.places()).imps.map((imp) => ({ ...imp, y: imp.y + 0.4 }));
    const shown = await game.colorsAt(chests);
    await showImps(false);
    const hidden = await game.colorsAt(chests);
    await showImps(true);
    return shown.filter((color, i) => color.some((value, c) => Math.abs(value - hidden[i][c]) > 30)).length / IMPS;
  }

  /** How near each agent comes to the player within a time, or until that is enough. An imp that gets there leaves. */
  async function closestApproaches(seconds: number, isEnough: (nearest: Record<string, number[]>) => boolean) {
    const nearest = { guards: [] as number[], imps: [] as number[] };
    for (let time = 0; time < seconds; time += 0.6) {
      await game.advance(0.6);
      const places = await game.places();
      for (const kind of ["guards", "imps"] as const) {
        nearest[kind] = places[kind].map((agent, i) =>
          Math.min(nearest[kind][i] ?? Infinity, gap(agent, places.player)),
        );
      }
      if (isEnough(nearest)) break;
    }
    return nearest;
  }

  it("chooses its back end, and shows it with the agent count and frame time", async () => {
    expect(await game.figure("Back end")).toBe(`${isWebGpu ? "GPU" : "CPU"} · ${renderer}`);
    expect(await game.figure("Agents")).toBe(`${IMPS + 6}`);
    while ((await game.page.locator("[data-figure=Frame]").count()) === 0) await game.advance(0.1);
    expect(await game.figure("Frame")).toMatch(/^\d+\.\d ms$/);
  });

  it("draws the imps where they are", async () => {
    expect(await shareOfImpsSeen()).toBeGreaterThan(0.5);
  });

  it("moves the player by keys, as far as the wall", async () => {
    await game.page.evaluate(() => {
      demo.chase.player.mesh.position.set(0, 0, -17);
      demo.stage.camera.alpha = -Math.PI / 2;
    });
    await game.page.keyboard.down("s");
    await game.advance(1.5);
    await game.page.keyboard.up("s");
    const { player } = await game.places();
    expect(gap(player, { x: 0, y: 0, z: -21.6 })).toBeLessThan(0.4);
  });

  it("takes the player onto the bridge at a click, and the crowd follows by the ramps", async () => {
    const deck = { x: 0, y: 4.4, z: 4 };
    const [pixel] = await game.project([deck]);
    await game.page.mouse.click(pixel.x, pixel.y);
    await game.advance(12);
    expect(gap((await game.places()).player, deck)).toBeLessThan(0.7);
    const { guards, imps } = await closestApproaches(
      65,
      ({ guards, imps }) => median(imps) < 3.5 && Math.max(...imps) < 8 && Math.max(...guards) < 3.5,
    );
    expect(imps).toHaveLength(IMPS);
    // The deck is 4.4 up, so nobody comes this near from below. Those behind the first ranks queue.
    expect(median(imps)).toBeLessThan(3.5);
    expect(Math.max(...guards, ...imps)).toBeLessThan(8);
    const end = await game.places();
    expect(end.guards.filter((guard) => guard.y < 4)).toEqual([]);
  });

  it("lets the player walk under the bridge", async () => {
    await game.page.evaluate(() => demo.chase.player.mesh.position.set(0, 0, -3));
    await game.page.keyboard.down("ArrowUp");
    await game.advance(1.6);
    await game.page.keyboard.up("ArrowUp");
    expect(gap((await game.places()).player, { x: 0, y: 0, z: 9.8 })).toBeLessThan(0.3);
  });

  it("paints the field, bright near the player and dark far away", async () => {
    await game.page.evaluate(() => demo.chase.player.mesh.position.set(-12, 0, -19));
    const row = (x: number, z: number) => [-2, -1, 0, 1, 2].map((step) => ({ x: x + step * 0.5, y: 0, z }));
    // Both rows are in plain view of the camera.
    const samples = [...row(-14, -19), ...row(22, 25.5)];
    const red = async () => {
      const reds = (await game.colorsAt(samples)).map(([red]) => red);
      return { near: median(reds.slice(0, 5)), far: median(reds.slice(5)) };
    };
    const plain = await red();
    await game.page.keyboard.press("f");
    await game.page.evaluate(() => {
      while (!demo.fieldView.mesh.isVisible) demo.update(0);
    });
    const painted = await red();
    await game.page.keyboard.press("f");
    expect(painted.near).toBeGreaterThan(plain.near + 30);
    expect(painted.far).toBeLessThan(plain.far - 30);
  });

  it.each([
    ["notes.txt", "hello", /must be a \.glb or an \.obj/],
    ["empty.obj", "# nothing", /no triangles/],
    ["broken.glb", "this is no binary glTF at all", /magic/],
    ["wall.obj", toObj(YARD.slice(6)), /Recast|walkable/],
    ["linked.glb", toGlb(YARD, { buffer: { uri: "yard.bin" } }), /links to .*yard\.bin/],
    ["packed.glb", toGlb(YARD, { root: { extensionsRequired: ["KHR_draco_mesh_compression"] } }), /draco/],
  ])("says what is wrong with %s, and keeps the level", async (name, content, cause) => {
    const countMeshes = () => game.page.evaluate(() => demo.stage.scene.meshes.length);
    const meshes = await countMeshes();
    const message = await game.drop(name, content);
    expect(message).toContain(`Cannot use ${name}.`);
    expect(message).toMatch(cause);
    expect(await game.figure("Level")).toBe("Castle");
    expect(await countMeshes()).toBe(meshes);
    await game.advance(0.2);
  });

  it("uses a dropped navmesh as it is, at its own scale", async () => {
    expect(await game.drop("corridor.obj", toObj(CORRIDOR))).toBe("");
    expect(await game.figure("Level")).toBe("corridor.obj");
    const corner = await game.page.evaluate(() => demo.chase.level.field.closestPoint({ x: 9000, y: 500, z: 9000 }));
    expect(gap(corner, { x: 3000, y: 500, z: 400 })).toBeLessThan(1);
    // A metre is 40 units here, and the slowest imp needs 72 s from end to end.
    const { imps } = await closestApproaches(40, ({ imps }) => median(imps) < 3.5 * 40);
    expect(median(imps)).toBeLessThan(3.5 * 40);
  });

  it("shows a progress bar while it bakes", async () => {
    const seen = await game.page.evaluateHandle(() => {
      const values: number[] = [];
      const look = () => {
        const bar = document.querySelector("progress");
        if (bar?.checkVisibility()) values.push(bar.value);
      };
      new MutationObserver(look).observe(document.querySelector("#message")!, { subtree: true, attributes: true });
      return values;
    });
    expect(await game.drop("corridor.obj", toObj(CORRIDOR))).toBe("");
    expect((await seen.jsonValue()).filter((value) => value > 0 && value < 1)).not.toEqual([]);
    expect(await game.page.locator("progress").count()).toBe(0);
  });

  it("builds a navmesh for dropped level geometry", async () => {
    expect(await game.drop("yard.glb", toGlb(YARD))).toBe("");
    expect(await game.figure("Level")).toBe("yard.glb");
    const { points, complete } = await game.page.evaluate(() =>
      demo.chase.level.field.findPath({ x: -3, y: 0, z: 1 }, { x: 3, y: 0, z: 1 }),
    );
    expect(complete).toBe(true);
    expect(Math.max(...points.map((point: Point) => Math.abs(point.z)))).toBeGreaterThan(10);
  });

  describeCorpus("in the dungeon", () => {
    beforeAll(async () => {
      expect(await game.drop("dungeon.obj", readFileSync(corpusPath("levels/dungeon.obj")))).toBe("");
    });

    it("shows the swarm on the floor", async () => {
      await game.advance(3);
      const level = corpusLevel("dungeon");
      // Babylon mirrors an .obj in x. Recast draws a slope over stairs, so allow a step's height.
      for (const { x, y, z } of (await game.places()).imps) {
        expect(heightAboveLevel(level, { x: -x, y, z })).toBeLessThan(0.6);
      }
      await game.page.evaluate(() => Object.assign(demo.stage.camera, { beta: 0.1, radius: 130 }));
      expect(await shareOfImpsSeen()).toBeGreaterThan(0.5);
    });

    it("lets each guard catch a moving target of its own", async () => {
      await game.page.evaluate(() => {
        const { level, guards, player } = demo.chase;
        const starts = guards.map((guard: { position: { clone(): Point } }) => guard.position.clone());
        const runners: InstanceType<typeof player.constructor>[] = [];
        demo.catches = [];
        for (const [index, guard] of guards.entries()) {
          // A runner is one more player whom nobody steers, so it never stops.
          const unused = { used: false, keyDirection: () => demo.controls.keyDirection(), takeClick: () => null };
          const runner = new player.constructor(demo.stage, { ...level, start: starts[(index + 1) % 6] }, unused);
          const [behavior] = guard.behaviors;
          behavior.target = runner.mesh;
          behavior.onReachTargetObservable.addOnce(() => {
            const { position } = runner.mesh;
            const gap = position.subtract(guard.position).length();
            demo.catches.push({ gap, run: position.subtract(runner.level.start).length() });
          });
          runners.push(runner);
        }
        player.update = (dt: number) => runners.forEach((runner) => runner.update(dt / 4));
      });
      for (let time = 0; time < 50 && (await game.page.evaluate(() => demo.catches.length)) < 6; time += 2) {
        await game.advance(2);
      }
      const catches: { gap: number; run: number }[] = await game.page.evaluate(() => demo.catches);
      expect(catches).toHaveLength(6);
      expect(Math.max(...catches.map(({ gap }) => gap))).toBeLessThan(2.6);
      expect(median(catches.map(({ run }) => run))).toBeGreaterThan(3);
    });
  });
}

function median(values: number[]) {
  return [...values].sort((a, b) => a - b)[values.length >> 1];
}

/** The vertical distance from a point to the nearest triangle above or below it. */
function heightAboveLevel({ positions, indices }: { positions: number[]; indices: number[] }, { x, y, z }: Point) {
  let nearest = Infinity;
  for (let first = 0; first < indices.length; first += 3) {
    const corners = indices.slice(first, first + 3).map((vertex) => positions.slice(3 * vertex, 3 * vertex + 3));
    const areas = corners.map((_, i) => {
      const [a, b] = [corners[(i + 1) % 3], corners[(i + 2) % 3]];
      return (a[0] - x) * (b[2] - z) - (a[2] - z) * (b[0] - x);
    });
    const weights = areas.map((area) => area / (areas[0] + areas[1] + areas[2]));
    if (!weights.every((weight) => weight >= 0)) continue;
    nearest = Math.min(nearest, Math.abs(y - weights.reduce((sum, weight, i) => sum + weight * corners[i][1], 0)));
  }
  return nearest;
}
