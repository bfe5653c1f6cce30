import "@babylonjs/core/Animations/animatable.js";
import { Animation } from "@babylonjs/core/Animations/animation.js";
import { AnimationGroup } from "@babylonjs/core/Animations/animationGroup.js";
import { Bone } from "@babylonjs/core/Bones/bone.js";
import { Skeleton } from "@babylonjs/core/Bones/skeleton.js";
import { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { buildParts, type Costume, JOINTS, type Part } from "./walkerParts.js";
import type { Stage } from "./stage.js";

/** What a glTF character brings: a skinned mesh that faces +Z, and clips that play on the spot. */
export interface Walker {
  readonly mesh: Mesh;
  readonly idle: AnimationGroup;
  readonly walk: AnimationGroup;
  /** The speed over the ground that matches `walk` at a ratio of 1. */
  readonly clipSpeed: number;
}

/** A part, one of its properties, and the value of that at each angle of the cycle. */
type Track = readonly [Part, string, (angle: number) => number];

const KEYS = 24;
/** Radians to either side. */
const SWING = 0.65;
const LEG = JOINTS.hips.at[1];
const WALK_SECONDS = 1;

const knee = (angle: number): number => 0.9 * Math.max(0, -Math.cos(angle));
const WALK: Track[] = [
  ["hips", "position.y", (angle) => LEG - 0.06 + 0.06 * Math.cos(2 * angle)],
  ["hips", "rotation.y", (angle) => 0.12 * Math.sin(angle)],
  ["head", "rotation.y", (angle) => -0.12 * Math.sin(angle)],
  ["leftThigh", "rotation.x", (angle) => SWING * Math.sin(angle)],
  ["rightThigh", "rotation.x", (angle) => -SWING * Math.sin(angle)],
  ["leftShin", "rotation.x", knee],
  ["rightShin", "rotation.x", (angle) => knee(angle + Math.PI)],
  ["leftArm", "rotation.x", (angle) => -0.8 * Math.sin(angle)],
  ["rightArm", "rotation.x", (angle) => 0.8 * Math.sin(angle)],
];
const IDLE: Track[] = [
  ["hips", "position.y", (angle) => LEG - 0.015 + 0.015 * Math.sin(2 * angle)],
  ["head", "rotation.y", (angle) => 0.8 * Math.sin(angle)],
  ["leftArm", "rotation.x", (angle) => 0.08 * Math.sin(2 * angle)],
  ["rightArm", "rotation.x", (angle) => 0.08 * Math.sin(2 * angle)],
];

export function createWalker(stage: Stage, costume: Costume, scale: number): Walker {
  const { scene } = stage;
  const skeleton = new Skeleton("walker", "walker", scene);
  const shapes = buildParts(costume);
  const bones = new Map<string, Bone>();
  const pieces = Object.entries(JOINTS).map(([name, { parent, at }], index) => {
    const from = parent ? JOINTS[parent].at : [0, 0, 0];
    const node = new TransformNode(name, scene);
    node.position.set(at[0] - from[0], at[1] - from[1], at[2] - from[2]);
    const rest = Matrix.Translation(node.position.x, node.position.y, node.position.z);
    const bone = new Bone(name, skeleton, parent ? bones.get(parent) : null, rest);
    bone.linkTransformNode(node);
    bones.set(name, bone);
    return bindToBone(shapes[name as Part].toMesh(name, scene), index);
  });
  const mesh = stage.add(Mesh.MergeMeshes(pieces)!);
  mesh.skeleton = skeleton;
  mesh.numBoneInfluencers = 1;
  mesh.scaling.setAll(scale);

  const clip = (name: string, seconds: number, tracks: Track[]): AnimationGroup => {
    const group = new AnimationGroup(name, scene);
    for (const [part, property, valueAt] of tracks) {
      const animation = new Animation(name, property, KEYS / seconds, Animation.ANIMATIONTYPE_FLOAT);
      const frames = Array.from({ length: KEYS + 1 }, (_, frame) => frame);
      animation.setKeys(frames.map((frame) => ({ frame, value: valueAt((2 * Math.PI * frame) / KEYS) })));
      group.addTargetedAnimation(animation, bones.get(part)!.getTransformNode());
    }
    return group;
  };
  // A cycle is two steps.
  const clipSpeed = (scale * 4 * LEG * Math.sin(SWING)) / WALK_SECONDS;
  return { mesh, idle: clip("idle", 5, IDLE), walk: clip("walk", WALK_SECONDS, WALK), clipSpeed };
}

function bindToBone(mesh: Mesh, bone: number): Mesh {
  const perVertex = (first: number): Float32Array =>
    Float32Array.from({ length: 4 * mesh.getTotalVertices() }, (_, i) => (i % 4 === 0 ? first : 0));
  mesh.setVerticesData("matricesIndices", perVertex(bone));
  mesh.setVerticesData("matricesWeights", perVertex(1));
  return mesh;
}
