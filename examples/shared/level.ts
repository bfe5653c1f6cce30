import type { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { Color3 } from "@babylonjs/core/Maths/math.color.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { bakeFieldAsync, type NavField, type NavGeometry, type Point } from "harmonav/core";
import { buildNavMeshAsync } from "harmonav/recast";
import { buildCastle } from "./castle.js";
import { seededRandom } from "./random.js";
import type { Stage } from "./stage.js";

export interface Level {
  readonly name: string;
  /** What is drawn. Disposing of it removes the level from the scene. */
  readonly mesh: Mesh;
  readonly field: NavField;
  /** The size of a metre in the level's units. */
  readonly scale: number;
  /** How far off the camera starts, in radii of the mesh. */
  readonly viewDistance: number;
  /** A place for the player, on the main island. */
  readonly start: Point;
}

export async function createCastleAsync(stage: Stage, onProgress: (share: number) => void): Promise<Level> {
  const { scene } = stage;
  const castle = buildCastle();
  const solid = castle.solid.toMesh("solid", scene);
  const floor = await walkableFloorAsync([solid], 1);
  solid.dispose();
  const field = await bakeFieldAsync(floor, { onProgress });

  const mesh = stage.add(castle.seen.toMesh("castle", scene));
  const sea = stage.add(castle.sea.toMesh("sea", scene), { castsShadow: false });
  const flames = stage.add(castle.flames.toMesh("flames", scene), { castsShadow: false });
  (flames.material as StandardMaterial).emissiveColor = Color3.White();
  sea.parent = flames.parent = mesh;
  return {
    name: "Castle",
    mesh,
    field,
    scale: 1,
    viewDistance: 1.36,
    start: field.closestPoint({ x: 0, y: 0, z: -18 }),
  };
}

/** The navmesh of level geometry, for characters of human size. */
export function walkableFloorAsync(meshes: AbstractMesh[], scale: number): Promise<NavGeometry> {
  const cells = { walkableRadius: 2, walkableHeight: 32, walkableClimb: 12, detailSampleMaxError: 2 };
  return buildNavMeshAsync(meshes, { cs: 0.2 * scale, ch: 0.05 * scale, ...cells });
}

/** A place on the island with the most floor, judged by a sample. */
export function findStart(field: NavField): Point {
  const random = seededRandom(1);
  const places = Array.from({ length: 64 }, () => field.randomPoint(random));
  const company = places.map((place) => places.filter((other) => field.distance(other, place) < Infinity).length);
  return places[company.indexOf(Math.max(...company))];
}
