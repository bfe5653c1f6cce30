import { BakedVertexAnimationManager } from "@babylonjs/core/BakedVertexAnimation/bakedVertexAnimationManager.js";
import { Bone } from "@babylonjs/core/Bones/bone.js";
import { Skeleton } from "@babylonjs/core/Bones/skeleton.js";
import { Constants } from "@babylonjs/core/Engines/constants.js";
import "@babylonjs/core/Engines/Extensions/engine.rawTexture.js";
import "@babylonjs/core/Engines/WebGPU/Extensions/engine.rawTexture.js";
import { RawTexture } from "@babylonjs/core/Materials/Textures/rawTexture.js";
import type { RenderTargetTexture } from "@babylonjs/core/Materials/Textures/renderTargetTexture.js";
import { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { NavError } from "../../../mesh/navError.js";
import { type Clip, ROWS_A_SECOND } from "../culled/plays.js";
import type { Character } from "../swarmModel.js";
import { type Bounds, boundsInAllRows, boundsInRow, keepOnSpot, measureStride } from "./measures.js";
import { mergeSkins } from "./mergeSkins.js";
import { type Poses, Rig } from "./rig.js";
import { Skin } from "./skin.js";

/** A walk whose feet tell no stride plays at its own rate when it covers this many of the model's heights a second. */
const HEIGHTS_A_SECOND = 1;

/** A character as a swarm's mesh draws it. Lengths are in that mesh's space. */
export interface BakedCharacter {
  readonly clips: ReadonlyMap<string, Clip>;
  readonly idle: Clip;
  readonly walk: Clip;
  readonly stride: number;
  /** The bounds of the idle pose, and those of all poses. */
  readonly body: Bounds;
  readonly sweep: Bounds;
  /** Passes the mesh's settings on to its levels. */
  refresh(): void;
  dispose(): void;
}

/** For each model that swarms hide: how many they are, and whether it was enabled before the first. */
const hidden = new WeakMap<Node, { count: number; wasEnabled: boolean }>();

/** Makes `mesh` a copy of the whole character, which Babylon's baked vertex animation poses, and hides the original. */
export function bakeCharacter(character: Character, mesh: Mesh): BakedCharacter {
  const scene = mesh.getScene();
  const parts = character.parts.filter((part) => isShown(part, character.roots));
  if (parts.length === 0) throw new NavError("Every mesh of the model is invisible, disabled or disposed of.");
  const rig = new Rig(character);
  const levels = splitIntoLevels(parts, rig);
  const poses = rig.bake((bones, rows) => checkSize(scene, bones, rows));
  const { clips } = poses;
  const { skins } = levels[0];
  for (const name of ["idle", "walk"]) if (clips.has(name)) keepOnSpot(skins, poses, clips.get(name)!);
  const idle = clips.get("idle") ?? { firstRow: clips.get("walk")?.firstRow ?? 0, ticks: 0 };
  const walk = clips.get("walk") ?? idle;
  const body = boundsInRow(skins, poses, idle.firstRow);
  const stride =
    character.stride ??
    measureStride(skins, poses, walk) ??
    (HEIGHTS_A_SECOND * (body.maximum.y - body.minimum.y || 1) * (walk.ticks || 1)) / ROWS_A_SECOND;

  const manager = createManager(scene, poses);
  const skeleton = createSkeleton(scene, poses, idle.firstRow);
  const owned: ({ dispose(): void } | null)[] = [manager.texture, skeleton];
  const isMirrored = ({ part }: Skin): boolean => rig.worldOf(part).determinant() < 0;
  const meshes = levels.flatMap((level, i) => {
    const levelMesh = i === 0 ? mesh : level.skins.length > 0 ? new Mesh(`${mesh.name} ${i}`, scene) : null;
    if (i > 0) mesh.addLODLevel(level.from, levelMesh);
    if (levelMesh === null) return [];
    owned.push(i > 0 ? levelMesh : null, mergeSkins(levelMesh, level.skins, isMirrored));
    return Object.assign(levelMesh, { skeleton, bakedVertexAnimationManager: manager, isPickable: false });
  });
  takePlaceOf(parts, mesh);
  const observer = character.roots[0].onDisposeObservable.add(() => mesh.dispose());
  for (const root of character.roots) hide(root, 1);

  return {
    clips,
    idle,
    walk,
    stride,
    body,
    sweep: boundsInAllRows(
      levels.flatMap((level) => level.skins),
      poses,
    ),
    refresh() {
      for (const level of meshes) {
        level.receiveShadows = mesh.receiveShadows;
        level.visibility = mesh.visibility;
      }
    },
    dispose() {
      observer.remove(true);
      for (const root of character.roots) hide(root, -1);
      for (const item of owned) item?.dispose();
    },
  };
}

/** The roots themselves may be disabled, by the game or by another swarm. */
function isShown(part: Mesh, roots: readonly Node[]): boolean {
  for (let node: Node | null = part; node && !roots.includes(node); node = node.parent) {
    if (!node.isEnabled(false)) return false;
  }
  return part.isVisible && !part.isBlocked && !part.isDisposed();
}

/** A level of the whole starts wherever a level of any part does. */
function splitIntoLevels(parts: readonly Mesh[], rig: Rig): { from: number; skins: Skin[] }[] {
  const levelsOf = (part: Mesh): ReturnType<Mesh["getLODLevels"]> => part.getLODLevels?.() ?? [];
  const sign = parts.some((part) => part.useLODScreenCoverage) ? -1 : 1;
  const starts = new Set(parts.flatMap(levelsOf).map((level) => level.distanceOrScreenCoverage));
  const skins = new Map<Mesh, Skin>();
  return [-sign * Infinity, ...[...starts].sort((a, b) => sign * (a - b))].map((from) => ({
    from,
    skins: parts.flatMap((part) => {
      // Babylon keeps the coarsest first.
      const { mesh } = levelsOf(part).find((level) => sign * level.distanceOrScreenCoverage <= sign * from) ?? {
        mesh: part,
      };
      if (mesh === null) return [];
      if (!skins.has(mesh)) skins.set(mesh, new Skin(mesh, part, rig.firstBoneOf(mesh, part)));
      return skins.get(mesh)!;
    }),
  }));
}

function checkSize(scene: Scene, bones: number, rows: number): void {
  const most = scene.getEngine().getCaps().maxTextureSize;
  if (4 * bones <= most && rows <= most) return;
  throw new NavError(
    `The model has ${bones} bones and its clips last ${Math.ceil(rows / ROWS_A_SECOND)} s, but a texture on this GPU holds ` +
      `${most / 4} bones and ${Math.floor(most / ROWS_A_SECOND)} s. Name fewer clips, or use a simpler model.`,
  );
}

/** Its time stays 0. Each instance names one row as both the first and the last of its clip. */
function createManager(scene: Scene, { matrices, boneCount }: Poses): BakedVertexAnimationManager {
  const manager = new BakedVertexAnimationManager(scene);
  manager.texture = RawTexture.CreateRGBATexture(
    matrices,
    4 * boneCount,
    matrices.length / (16 * boneCount),
    scene,
    false,
    false,
    Constants.TEXTURE_NEAREST_SAMPLINGMODE,
    Constants.TEXTURETYPE_FLOAT,
  );
  return manager;
}

/** Babylon skins only a mesh that has a skeleton. A renderer that knows no baked animation shows this one's pose. */
function createSkeleton(scene: Scene, { matrices, boneCount }: Poses, row: number): Skeleton {
  const skeleton = new Skeleton("swarm", "swarm", scene);
  for (let bone = 0; bone < boneCount; bone++) {
    const pose = Matrix.FromArray(matrices, 16 * (boneCount * row + bone));
    new Bone(`${bone}`, skeleton, null, pose, null, Matrix.Identity());
  }
  return skeleton;
}

/** The copy casts and receives shadows, and shows in mirrors, wherever a part does. */
function takePlaceOf(parts: readonly Mesh[], mesh: Mesh): void {
  mesh.receiveShadows ||= parts.some((part) => part.receiveShadows);
  mesh.useLODScreenCoverage ||= parts.some((part) => part.useLODScreenCoverage);
  for (const { renderList } of mesh.getScene().textures as RenderTargetTexture[]) {
    if (parts.some((part) => renderList?.includes(part)) && !renderList!.includes(mesh)) renderList!.push(mesh);
  }
}

function hide(root: Node, change: 1 | -1): void {
  const { count, wasEnabled } = hidden.get(root) ?? { count: 0, wasEnabled: root.isEnabled(false) };
  if (count + change > 0) hidden.set(root, { count: count + change, wasEnabled });
  else hidden.delete(root);
  if (count === 0 || count + change === 0) root.setEnabled(count > 0 && wasEnabled);
}
