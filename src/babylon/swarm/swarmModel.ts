import type { AnimationGroup } from "@babylonjs/core/Animations/animationGroup.js";
import type { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { checkOptions, checkPositive, describe } from "../../mesh/checks.js";
import { NavError } from "../../mesh/navError.js";
import { freshWorldMatrix } from "../behavior/nodePose.js";

/**
 * What the members of a swarm look like: a mesh, or a character. A character is given by its root, or as it comes from
 * `ImportMeshAsync`, `LoadAssetContainerAsync` or `instantiateModelsToScene`.
 */
export type SwarmModel =
  | TransformNode
  | { meshes: readonly Node[]; animationGroups: readonly AnimationGroup[] }
  | { rootNodes: readonly Node[]; animationGroups: readonly AnimationGroup[] };

export interface CharacterOptions {
  /**
   * The character's animation groups, or their names. Members play `idle` and `walk` by their speed. Any other key
   * is for `member.playAsync`.
   */
  clips?: Readonly<Record<string, string | AnimationGroup>>;
  /** How far one cycle of `walk` carries the model, in world units. By default it is measured from the feet. */
  stride?: number;
}

/** @internal A model that the swarm draws a baked copy of. */
export interface Character {
  readonly roots: readonly Node[];
  /** The world matrix that the first root had when the swarm was added. */
  readonly stance: Matrix;
  readonly parts: readonly Mesh[];
  /** All that move it. */
  readonly groups: readonly AnimationGroup[];
  readonly clips: ReadonlyMap<string, AnimationGroup>;
  readonly stride: number | undefined;
}

/** @internal */
export const meshesInUse = new WeakSet<Mesh>();

/** @internal Checks a model, and changes nothing. A mesh with vertices and no clips is drawn itself. */
export function readModel(model: SwarmModel, { clips, stride }: CharacterOptions, scene: Scene): Mesh | Character {
  const loaded = (model ?? {}) as { meshes?: Node[]; rootNodes?: Node[]; animationGroups?: AnimationGroup[] };
  const given = (loaded.meshes ?? loaded.rootNodes ?? [loaded as Node]).filter((node) => node.getDescendants);
  const roots = given.filter((node) => !given.some((other) => node.isDescendantOf(other)));
  const nodes = roots.flatMap((root) => [root, ...root.getDescendants()]) as Mesh[];
  const parts = nodes.filter((node) => node.getTotalVertices?.() > 0);
  const [mesh] = parts;
  const isPlain = mesh === model && clips === undefined;
  if (!mesh || (isPlain && mesh.isAnInstance)) {
    throw new NavError(
      `A swarm needs a Mesh or a loaded model that has vertices and has not been disposed of, but it got ${describe(model)}. For an instance, pass its sourceMesh.`,
    );
  }
  if (mesh.getEngine() !== scene.getEngine()) {
    throw new NavError(`Mesh "${mesh.name}" belongs to another engine than the crowd.`);
  }
  if (isPlain) {
    if (!meshesInUse.has(mesh) && !mesh.hasThinInstances && mesh.instances.length === 0) return mesh;
    throw new NavError(
      `Mesh "${mesh.name}" already has instances. Give each swarm a mesh of its own, cloned before any swarm uses it.`,
    );
  }

  // Two copies of a character have groups of the same names.
  const bones = parts.flatMap((part) => part.skeleton?.bones ?? []);
  const own = new Set<unknown>([...nodes, ...bones, ...bones.map((bone) => bone.getTransformNode())]);
  const groups = (loaded.animationGroups ?? scene.animationGroups).filter((group) =>
    group.targetedAnimations.some(({ target }) => own.has(target)),
  );
  if (clips !== undefined) checkOptions("clips", clips);
  if (stride !== undefined) checkPositive("stride", stride);
  const found = Object.entries(clips ?? {}).map(([key, clip]): [string, AnimationGroup] => {
    const group = groups.find((each) => each === clip || each.name === clip);
    if (group) return [key, group];
    const names = JSON.stringify(groups.map(({ name }) => name));
    throw new NavError(
      `clips.${key} must be one of the model's animation groups ${names}, but it is ${describe(clip)}.`,
    );
  });
  return { roots, stance: freshWorldMatrix(roots[0]).clone(), parts, groups, clips: new Map(found), stride };
}
