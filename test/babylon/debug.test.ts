import { NullEngine } from "@babylonjs/core/Engines/nullEngine.js";
import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { Scene } from "@babylonjs/core/scene.js";
import { bakeField, type BakeOptions, flee, NavCrowd, type NavGeometry, NavError, patrol, type Point } from "harmonav";
import { NavDebugView } from "harmonav/debug";
import { describe, expect, it } from "vitest";
import { faded, type Ink, Palette } from "../../src/babylon/debug/palette.js";
import { cells, deckOverFloor, plan, seeded, transformed, twoRooms } from "../support/levels.js";
import { addWalker, useStage } from "./stage.js";

const stage = useStage("cpu");
const at = (x: number, z: number, y = 0) => new Vector3(x, y, z);
const gap = (a: Point, b: Point) => Math.hypot(a.x - b.x, a.y - b.y, a.z - b.z);
const gapTo = (points: Point[], place: Point) => Math.min(...points.map((point) => gap(point, place)));
const meshOf = (scene: Scene, view: string) => scene.getMeshByName(`harmonav-debug-${view}`);

async function setUp(geometry: NavGeometry, options: BakeOptions = {}) {
  const scene = stage.createScene();
  const field = bakeField(geometry, options);
  const crowd = await NavCrowd.CreateAsync(scene, field, { autoUpdate: false, autoRebake: false });
  const debug = new NavDebugView(crowd);
  /** Renders, and gives the vertices of a view in world space: those in use, or those of one colour. */
  const read = (view: string, color?: Ink) => {
    stage.render(scene);
    const mesh = meshOf(scene, view);
    if (!mesh?.isVisible) return [];
    const [positions, inks, nudges] = ["position", "ink", "nudge"].map((kind) => mesh.getVerticesData(kind)!);
    return Array.from({ length: positions.length / 3 }, (_, i) => {
      const place = Vector3.FromArray(positions, 3 * i).add(mesh.getWorldMatrix().getTranslation());
      return Object.assign(place, { ink: [0, 1, 2, 3].map((channel) => inks[4 * i + channel]), along: nudges[2 * i] });
    }).filter(({ ink }) => (color ? color.every((value, i) => Math.fround(value) === ink[i]) : ink[3] > 0));
  };
  /** The field is spread over frames, so this renders until it has been painted for the place. */
  const readField = (isDone: (vertices: ReturnType<typeof read>) => boolean) => {
    for (let tries = 0; tries < 50; tries++) {
      for (let frame = 0; frame < 40; frame++) stage.render(scene);
      const vertices = read("field");
      if (vertices.length > 0 && isDone(vertices)) return vertices;
    }
    throw new Error("The field was never painted.");
  };
  return { scene, crowd, debug, read, readField };
}

/** Each line is two triangles, of which the first two vertices are its ends. */
const linesOf = (vertices: Vector3[]) => vertices.flatMap((from, i) => (i % 6 ? [] : [[from, vertices[i + 1]]]));
const lengthOf = (vertices: Vector3[]) => linesOf(vertices).reduce((sum, [from, to]) => sum + gap(from, to), 0);
const areaOf = (vertices: Vector3[]) =>
  vertices.reduce((sum, a, i) => {
    return i % 3 ? sum : sum + Math.abs(vertices[i + 1].subtract(a).cross(vertices[i + 2].subtract(a)).y) / 2;
  }, 0);

describe("the floor view", () => {
  it.each([
    [1, 0],
    [1e-3, 0],
    [1e4, 0],
    [1, 1e7 + 0.3],
  ])("fills each island in its own colour and outlines it, at scale %d and offset %d", async (scale, offset) => {
    const place = (x: number, y: number, z: number) => [offset + scale * x, scale * y, scale * z - offset];
    const { read } = await setUp(transformed(plan(["...#..", ".#.#..", "...#.."]), place));
    const fills = read("floor").filter(({ ink }) => ink[3] === Math.fround(0.4));
    const colors = [...new Set(fills.map(({ ink }) => ink.join()))];
    const areas = colors.map((color) => areaOf(fills.filter(({ ink }) => ink.join() === color)) / scale ** 2);
    expect(areas.sort()).toEqual([expect.closeTo(6, 3), expect.closeTo(8, 3)]);
    const walls = read("floor", Palette.wall);
    expect(lengthOf(walls) / scale).toBeCloseTo(12 + 4 + 10, 3);
    expect(gapTo(walls, Vector3.FromArray(place(6, 0, 3))) / scale).toBeLessThan(1e-4);
  });

  it("follows re-bakes, and leaves nothing of a larger picture behind", async () => {
    const { crowd, read } = await setUp(cells(6, 6));
    const crate = crowd.addObstacle({ type: "box", center: at(3, 3), size: at(1.5, 2.5, 1) });
    crowd.rebake();
    expect(lengthOf(read("floor", Palette.wall))).toBeCloseTo(24 + 8, 2);
    crate.remove();
    crowd.rebake();
    expect(lengthOf(read("floor", Palette.wall))).toBeCloseTo(24, 2);
  });
});

describe("the views of a world that changes", () => {
  it("show the floor, areas and links of each re-bake", async () => {
    const { crowd, read } = await setUp(cells(6, 6));
    const floor = crowd.addFloor(transformed(cells(4, 6), (x, y, z) => [x + 6, y, z]));
    const swamp = crowd.addArea({ points: [at(4, 1), at(8, 1), at(8, 3), at(4, 3)], cost: 3 });
    const ladder = crowd.addLink({ from: at(1, 5), to: at(9, 5) });
    const look = () => {
      crowd.rebake();
      return {
        walls: Math.round(lengthOf(read("floor", Palette.wall))),
        swamp: Math.round(areaOf(read("areas", faded(Palette.dearArea, 0.55)))),
        links: [Palette.link, Palette.shutLink].map((ink) => read("links", ink).length > 0),
      };
    };
    expect(look()).toEqual({ walls: 32, swamp: 8, links: [true, false] });
    ladder.enabled = swamp.enabled = false;
    expect(look()).toEqual({ walls: 32, swamp: 0, links: [false, true] });
    ladder.enabled = swamp.enabled = true;
    floor.remove();
    expect(look()).toEqual({ walls: 24, swamp: 4, links: [false, true] });
    for (const handle of [swamp, ladder]) handle.remove();
    expect(look()).toEqual({ walls: 24, swamp: 0, links: [false, false] });
  });
});

describe("the field view", () => {
  const isNear = (place: Point) => (vertices: (Point & { ink: number[] })[]) =>
    gap(
      vertices.reduce((a, b) => (b.ink[0] < a.ink[0] ? b : a)),
      place,
    ) < 0.6;

  it("holds the field's distances on every storey, and follows a node", async () => {
    const { scene, crowd, debug, readField } = await setUp(deckOverFloor());
    const player = new TransformNode("player", scene);
    debug.set({ fieldTarget: player });
    const random = seeded(1);
    for (const place of [at(4.3, 6.2), at(4.3, 6.2, 3)]) {
      player.position.copyFrom(place);
      const vertices = readField(isNear(place));
      expect(areaOf(vertices)).toBeCloseTo(80 + 16 + 68, 2);
      for (let i = 0; i < 200; i++) {
        const vertex = vertices[Math.floor(random() * vertices.length)];
        expect(Math.abs(vertex.ink[0] - crowd.field.distance(vertex, place))).toBeLessThan(1e-3 * vertex.ink[1]);
      }
    }
    player.dispose();
    stage.render(scene);
    expect(meshOf(scene, "field")).toBeNull();
  });

  it("leaves clear what a shut door cuts off", async () => {
    const { crowd, debug, readField } = await setUp(twoRooms());
    debug.set({ fieldTarget: at(2, 2) });
    expect(areaOf(readField(() => true))).toBeCloseTo(145, 2);
    crowd.addDoor({ type: "box", center: at(8.5, 1.5), size: at(0.5, 2, 1) });
    crowd.rebake();
    expect(areaOf(readField((vertices) => areaOf(vertices) < 140))).toBeCloseTo(72.25, 2);
  });
});

describe("the views of a profile", () => {
  it("show a door that it ignores as open, before the re-bake and after", async () => {
    const { crowd, debug, read } = await setUp(twoRooms());
    const profile = crowd.addProfile({ ignores: ["postern"] });
    crowd.addDoor({ name: "postern", type: "box", center: at(8.5, 1.5), size: at(0.5, 2, 1) });
    const inks = () => (["open", "pending", "shut"] as const).filter((ink) => read("obstacles", Palette[ink]).length);
    expect(inks()).toEqual(["pending"]);
    debug.set({ profile });
    expect(inks()).toEqual(["open"]);
    crowd.rebake();
    expect(inks()).toEqual(["open"]);
    profile.remove();
    expect(inks()).toEqual(["shut"]);
  });
});

describe("the path view", () => {
  it("lays the way on the floor, from the node's feet, and shows its velocity", async () => {
    const height = (x: number) => Math.max(0, 2 - Math.abs(x - 4));
    const { crowd, read } = await setUp(twoRooms(height));
    const { node, behavior } = addWalker(crowd, at(0.5, 7), { target: at(15, 7), heightOffset: 1 });
    crowd.update(0.1);
    const feet = node.position.subtract(Vector3.Up());
    // The last two triangles are the mark at its end.
    const path = read("paths", Palette.path).slice(0, -6);
    expect(gap(path[0], feet)).toBeLessThan(1e-3);
    for (const corner of crowd.field.findPath(feet, at(15, 7)).points) expect(gapTo(path, corner)).toBeLessThan(1e-3);
    for (const [from, to] of linesOf(path)) expect((from.y + to.y) / 2).toBeCloseTo(height((from.x + to.x) / 2), 3);
    const [tail, tip] = read("paths", Palette.velocity);
    expect(behavior.velocity.length()).toBeGreaterThan(1);
    expect(gap(tip.subtract(tail), behavior.velocity.scale(0.5))).toBeLessThan(1e-4);
  });

  it("heeds orders, dead ends and the list of behaviors", async () => {
    const { crowd, debug, read } = await setUp(plan([".....#.", ".....#."]));
    const guard = addWalker(crowd, at(1, 1), { target: patrol([at(1, 1), at(4, 1)]) });
    const stranded = addWalker(crowd, at(1, 0.2), { target: at(6.5, 0.2) });
    for (let frame = 0; frame < 5; frame++) crowd.update(0.02);
    debug.set({ paths: [guard.behavior] });
    expect(gapTo(read("paths", Palette.path), at(4, 1))).toBeLessThan(1e-3);
    expect(read("paths", Palette.partialPath)).toEqual([]);
    guard.behavior.target = flee(at(0, 1));
    expect(read("paths", Palette.path)).toEqual([]);
    debug.set({ paths: [guard.behavior, stranded.behavior] });
    guard.node.dispose();
    expect(gapTo(read("paths", Palette.partialPath), at(5, 0.2))).toBeLessThan(1e-3);
  });
});

describe("the views of features", () => {
  it("draws links with a head at each exit, and greys one that is shut", async () => {
    const jump = { from: at(1, 1, 0.3), to: at(5, 1), motion: "jump", bidirectional: false } as const;
    const { crowd, read } = await setUp(plan(Array(4).fill("...#...")), {
      links: [{ from: at(1, 3), to: at(5, 3) }, jump],
    });
    const tips = read("links", Palette.link).filter(({ along }) => along > 0);
    expect(tips.map(({ x, z }) => `${Math.round(x)} ${Math.round(z)}`).sort()).toEqual(["1 3", "5 1", "5 3"]);
    expect(Math.max(...read("links").map(({ y }) => y))).toBeCloseTo(1, 1);
    crowd.addObstacle({ type: "cylinder", center: at(5, 3), radius: 0.3, height: 1 });
    crowd.rebake();
    expect(read("links", Palette.link).every(({ z }) => z < 2)).toBe(true);
    expect(gapTo(read("links", Palette.shutLink), at(1, 3))).toBeLessThan(1e-3);
  });

  it("outlines dear and cheap areas", async () => {
    const { read } = await setUp(cells(10, 6), {
      areas: [
        { points: [at(1, 1), at(4, 1), at(1, 5)], cost: 3 },
        { points: [at(6, 1), at(8, 1), at(8, 2.5), at(6, 2.5)], speedFactor: 2 },
      ],
    });
    expect(lengthOf(read("areas", Palette.dearArea))).toBeCloseTo(12, 2);
    expect(lengthOf(read("areas", Palette.cheapArea))).toBeCloseTo(7, 2);
    expect(areaOf(read("areas"))).toBeCloseTo(6 + 3, 2);
  });

  it("tells shut, open and awaiting a re-bake apart", async () => {
    const { crowd, read } = await setUp(twoRooms());
    const states = () => (["shut", "open", "pending"] as const).filter((it) => read("obstacles", Palette[it]).length);
    const door = crowd.addDoor({ type: "box", center: at(8.5, 1.5), size: at(0.5, 2, 1), name: "gate" });
    const steps = [
      [() => {}, ["shut"]],
      [() => door.open(), ["open"]],
      [() => door.shut(), ["shut"]],
      [() => door.moveTo(at(4, 4)), ["shut"]],
      [() => door.remove(), []],
    ] as const;
    for (const [change, after] of steps) {
      change();
      expect(states()).toEqual(["pending"]);
      crowd.rebake();
      expect(states()).toEqual(after);
    }
  });

  it("turns a box as Babylon turns a mesh, and as the bake cuts it", async () => {
    const { crowd, read } = await setUp(cells(8, 8));
    crowd.addObstacle({ type: "box", center: at(4, 4, 1), size: at(3, 1, 2), rotation: 0.4 });
    crowd.rebake();
    const corner = Vector3.TransformCoordinates(at(1.5, 0.5), Matrix.RotationY(0.4)).add(at(4, 4));
    expect(gapTo(read("obstacles"), corner.add(at(0, 0, 2)))).toBeLessThan(1e-4);
    expect(gapTo(read("floor", Palette.wall), corner)).toBeLessThan(1e-3);
    expect(lengthOf(read("obstacles", Palette.shut))).toBeCloseTo(4 * (3 + 1 + 2), 3);
  });

  it("marks the places of all warnings, or of some", async () => {
    const level = plan(["..#", "..#", "##."]);
    level.indices.push(...level.indices.slice(0, 3));
    const { crowd, debug, read } = await setUp(level);
    const [duplicate, pinch] = [at(2 / 3, 1 / 3), at(2, 2)];
    for (const place of [duplicate, pinch]) expect(gapTo(read("warnings"), place)).toBeLessThan(1e-4);
    debug.set({ warnings: crowd.field.warnings.filter(({ kind }) => kind === "pinched-vertex") });
    expect(gapTo(read("warnings"), pinch)).toBeLessThan(1e-4);
    expect(gapTo(read("warnings"), duplicate)).toBeGreaterThan(1);
  });
});

describe("a debug view", () => {
  const holdings = (scene: Scene) => [scene.meshes, scene.materials, scene.geometries].map(({ length }) => length);

  it("switches views off and on, and stays out of the game's way", async () => {
    const { scene, debug, read } = await setUp(cells(2, 2));
    const floor = read("floor");
    for (const mesh of scene.meshes) expect(mesh).toMatchObject({ isPickable: false, doNotSerialize: true });
    debug.set({ floor: false });
    expect(read("floor")).toEqual([]);
    debug.set({ floor: true, enabled: false });
    stage.render(scene);
    expect(holdings(scene)).toEqual([0, 0, 0]);
    debug.set({ enabled: true });
    expect(read("floor")).toEqual(floor);
    meshOf(scene, "floor")!.dispose();
    expect(read("floor")).toEqual(floor);
  });

  it.each(["debug", "crowd", "scene"] as const)("releases everything with the %s", async (owner) => {
    const made = await setUp(cells(2, 2));
    const { scene, crowd, debug } = made;
    addWalker(crowd, at(0.2, 0.2), { target: at(1.8, 1.8) });
    debug.set({ fieldTarget: at(1, 1) });
    stage.render(scene);
    expect(holdings(scene)).not.toContain(0);
    made[owner].dispose();
    if (owner !== "scene") stage.render(scene);
    expect(holdings(scene)).toEqual([0, 0, 0]);
    expect(scene.onBeforeCameraRenderObservable.hasObservers()).toBe(false);
    expect(() => debug.set({})).toThrow(/disposed of/);
    debug.dispose();
  });

  it("refuses bad input and changes nothing", async () => {
    const { scene, crowd, debug } = await setUp(cells(2, 2));
    const other = await NavCrowd.CreateAsync(new Scene(new NullEngine()), crowd.field);
    const before = debug.options;
    const faults = [
      [{ flor: true }, /no debug option "flor"/],
      [{ links: 1 }, /links must be true or false/],
      [{ fieldTarget: at(NaN, 0) }, /finite/],
      [{ fieldTarget: flee(at(0, 0)) }, /cannot be an order/],
      [{ paths: [addWalker(other, at(1, 1)).behavior] }, /paths\[0\]/],
      [{ warnings: "step" }, /warnings must be true, false or a list/],
    ] as const;
    for (const [fault, message] of faults)
      expect(() => debug.set({ floor: false, ...fault } as never)).toThrow(message);
    expect(debug.options).toBe(before);
    expect(() => new NavDebugView(scene as never)).toThrow(NavError);
    other.scene.getEngine().dispose();
    expect(() => new NavDebugView(other)).toThrow(/disposed of/);
  });
});
