import type { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { Color3 } from "@babylonjs/core/Maths/math.color.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { Body, Box, Plane, Vec3, type World } from "cannon-es";
import type { NavGeometry, NavObstacle, Point } from "harmonav";
import { showOnIslet } from "./islet.js";
import { Masonry } from "./masonry.js";
import { onFrame } from "./stageEvents.js";
import { cornersOf, grow, type Rectangle, ring, Shapes } from "./shapes.js";
import type { Stage } from "./stage.js";

const DECK: Rectangle = [-13, -8, 13, 8];
const BLAST_SECONDS = 0.45;

/** The centres of the crates, in four pyramids. */
export const CRATE_PLACES: Point[] = [0, 1, 2, 3].flatMap((pile) =>
  [[-1, 0, 1], [-0.5, 0.5], [0]].flatMap((row, level) =>
    row.map((along) => ({ x: (pile % 2 ? 2.5 : -2.5) + 1.05 * along, y: 0.5 + level, z: 3 * pile - 4.5 })),
  ),
);

/** Draws a walled wharf, 26 m by 16 m, and adds its fixed bodies to the world. */
export function createWharf(stage: Stage, world: World): { floor: NavGeometry; obstacles: NavObstacle[] } {
  const [west, south, east, north] = DECK;
  const wharf = new Masonry();
  wharf.pave(DECK, -0.03, ["#d3cbb4", "#b9bdb2"]);
  wharf.wall([west - 0.7, south - 0.7, east + 0.7, south], 0, 0.5);
  wharf.wall([west - 0.7, north, east + 0.7, north + 0.7], 0, 2.8);
  wharf.wall([west - 0.7, south, west, north], 0, 0.7);
  wharf.wall([east, south, east + 0.7, north], 0, 1.4);
  for (const x of [-9, -3, 3, 9]) wharf.banner([x, 2.7, north], 2.1);

  // Planes have no top, so nothing is thrown into the sea.
  const bound = (position: Vec3, normal: Vec3) => {
    const body = new Body({ shape: new Plane(), position });
    body.quaternion.setFromVectors(Vec3.UNIT_Z, normal);
    world.addBody(body);
  };
  bound(new Vec3(), Vec3.UNIT_Y);
  for (const x of [west, east]) bound(new Vec3(x, 0, 0), new Vec3(-Math.sign(x), 0, 0));
  for (const z of [south, north]) bound(new Vec3(0, 0, z), new Vec3(0, 0, -Math.sign(z)));

  const obstacles = [-7, 7].map((x): NavObstacle => {
    wharf.pillar([x, 0, 0], 2.8);
    world.addBody(new Body({ shape: new Box(new Vec3(0.6, 1.5, 0.6)), position: new Vec3(x, 1.5, 0) }));
    return { type: "box", center: { x, y: 1.5, z: 0 }, size: { x: 1.2, y: 3, z: 1.2 } };
  });
  showOnIslet(stage, wharf, grow(DECK, 0.7), 1.45);
  stage.camera.target.y += 1.5;
  return { floor: { positions: cornersOf(DECK, 0).flat(), indices: [0, 1, 2, 0, 2, 3] }, obstacles };
}

/** A cube of 1 m about its origin. */
export function createCrate(stage: Stage): Mesh {
  const shapes = new Shapes(0.15);
  const batten = "#8a5a36";
  shapes.box([0, -0.46, 0], [0.92, 0.92, 0.92], "#dba45f");
  for (const a of [-0.43, 0.43]) {
    for (const b of [-0.43, 0.43]) {
      shapes.box([a, -0.5, b], [0.14, 1, 0.14], batten);
      shapes.box([0, a - 0.07, b], [0.72, 0.14, 0.14], batten);
      shapes.box([b, a - 0.07, 0], [0.14, 0.14, 0.72], batten);
    }
  }
  return stage.add(shapes.toMesh("crate", stage.scene));
}

/** Gives a function that shows a ring of fire, which spreads from a point to `radius`. */
export function createBlastRing(stage: Stage, radius: number): (at: Point) => void {
  const shapes = new Shapes();
  for (const [i, base] of ring([0, 0, 0], radius, 36).entries()) {
    shapes.drum(base, i % 2 ? 0.8 : 1.4, 0.4, 0, i % 2 ? "#ff7a2e" : "#ffd447", 4);
  }
  const mesh = stage.add(shapes.toMesh("blast", stage.scene), { castsShadow: false });
  (mesh.material as StandardMaterial).emissiveColor = Color3.White();
  let progress = 1;
  onFrame(stage, (dt) => {
    mesh.isVisible = progress < 1;
    progress = Math.min(1, progress + dt / BLAST_SECONDS);
    mesh.scaling.set(Math.sqrt(progress), 1.05 - progress ** 2, Math.sqrt(progress));
  });
  return ({ x, y, z }) => {
    mesh.position.set(x, y, z);
    progress = 0;
  };
}
