import type { AnimationGroup } from "@babylonjs/core/Animations/animationGroup.js";
import type { Skeleton } from "@babylonjs/core/Bones/skeleton.js";
import { Matrix, Quaternion, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Node } from "@babylonjs/core/node.js";
import { freshWorldMatrix } from "../../behavior/nodePose.js";
import { type Clip, ROWS_A_SECOND } from "../culled/plays.js";
import type { Character } from "../swarmModel.js";

/** The baked poses. A row holds a matrix for each bone, from a vertex as it is stored to the model about its pivot. */
export interface Poses {
  readonly matrices: Float32Array;
  readonly boneCount: number;
  readonly clips: ReadonlyMap<string, Clip>;
}

/** A skeleton under one transform, or a rigid part, which counts as one bone. */
interface Limb {
  readonly mesh: Mesh;
  readonly skeleton: Skeleton | null;
  readonly firstBone: number;
}

/** All the bones of a character's parts, as one list. */
export class Rig {
  private boneCount = 0;
  private readonly limbs: Limb[] = [];
  /** From the world as it is now to the model about its pivot, as it stood when the swarm was added. */
  private readonly toModel: Matrix;

  constructor(private readonly character: Character) {
    const stance = character.stance.clone().setTranslationFromFloats(0, 0, 0);
    this.toModel = Matrix.Invert(freshWorldMatrix(character.roots[0])).multiply(stance);
  }

  /** A part's transform in the model. */
  worldOf(part: Mesh): Matrix {
    return freshWorldMatrix(part).multiply(this.toModel);
  }

  /** The first bone of a mesh that is drawn with the transform of `part`: the part itself, or a level of it. */
  firstBoneOf(mesh: Mesh, part: Mesh): number {
    const skeleton = mesh.isVerticesDataPresent("matricesIndices") ? (mesh.skeleton ?? part.skeleton) : null;
    const movesAlike = (other: Mesh): boolean =>
      other === part ||
      (skeleton !== null && other.parent === part.parent && freshWorldMatrix(other).equals(freshWorldMatrix(part)));
    const known = this.limbs.find((limb) => limb.skeleton === skeleton && movesAlike(limb.mesh));
    if (known) return known.firstBone;
    this.limbs.push({ mesh: part, skeleton, firstBone: this.boneCount });
    this.boneCount += skeleton?.bones.length ?? 1;
    return this.limbs.at(-1)!.firstBone;
  }

  /** Row 0 is the pose at rest. The model is left as it was, and what it is playing goes on. */
  bake(checkSize: (bones: number, rows: number) => void): Poses {
    const { boneCount, character } = this;
    const clips = new Map<string, Clip>();
    let rowCount = 1;
    for (const [name, group] of character.clips) {
      const seconds = (group.to - group.from) / group.targetedAnimations[0].animation.framePerSecond;
      const ticks = Math.round(seconds * ROWS_A_SECOND);
      clips.set(name, { firstRow: rowCount, ticks });
      rowCount += ticks + 1;
    }
    checkSize(boneCount, rowCount);

    const matrices = new Float32Array(16 * boneCount * rowCount);
    const restValues = this.findRestValues();
    const bakeRow = (row: number, group?: AnimationGroup, share = 0): void => {
      const edits = new Edits();
      try {
        for (const [node, path, value] of restValues) edits.set(node, path, value);
        for (const { target, animation } of group?.targetedAnimations ?? []) {
          const frame = group!.from + share * (group!.to - group!.from);
          if (target.getWorldMatrix) edits.set(target, animation.targetPropertyPath, animation.evaluate(frame));
        }
        this.readPose(matrices, 16 * boneCount * row);
      } finally {
        edits.undo();
      }
    };
    bakeRow(0);
    for (const [name, { firstRow, ticks }] of clips) {
      for (let tick = 0; tick <= ticks; tick++)
        bakeRow(firstRow + tick, character.clips.get(name), tick / (ticks || 1));
    }
    for (const { skeleton } of this.limbs) skeleton?.prepare(true);
    for (const { mesh } of this.limbs) mesh.computeWorldMatrix(true);
    return { matrices, boneCount, clips };
  }

  /** The loader starts the first group, which may have moved joints that another clip leaves alone. */
  private findRestValues(): [Node, string[], unknown][] {
    const bones = this.limbs.flatMap(({ skeleton }) => skeleton?.bones ?? []);
    const animations = this.character.groups.flatMap((group) => group.targetedAnimations);
    return bones.flatMap((bone) => {
      const node = bone.getTransformNode();
      const rest = { scaling: new Vector3(), rotationQuaternion: new Quaternion(), position: new Vector3() };
      bone.getRestMatrix().decompose(rest.scaling, rest.rotationQuaternion, rest.position);
      return Object.entries(rest)
        .filter(([key]) =>
          animations.some(({ target, animation }) => target === node && animation.targetProperty === key),
        )
        .map(([key, value]): [Node, string[], unknown] => [node!, [key], value]);
    });
  }

  private readPose(matrices: Float32Array, rowStart: number): void {
    const bone = new Matrix();
    for (const { mesh, skeleton, firstBone } of this.limbs) {
      const world = this.worldOf(mesh);
      const at = rowStart + 16 * firstBone;
      if (skeleton === null) {
        world.copyToArray(matrices, at);
        continue;
      }
      skeleton.prepare(true);
      const skin = skeleton.getTransformMatrices(mesh);
      for (let word = 0; word < 16 * skeleton.bones.length; word += 16) {
        Matrix.FromArrayToRef(skin, word, bone).multiplyToArray(world, matrices, at + word);
      }
    }
  }
}

type Holder = Record<string, { clone?(): unknown }>;

/** Sets properties of nodes, and can set them all back. */
class Edits {
  private readonly before: [Holder, string, unknown][] = [];

  set(node: Node, path: readonly string[], value: unknown): void {
    const holder = path.slice(0, -1).reduce((owner, key) => owner[key] as Holder, node as unknown as Holder);
    const key = path.at(-1)!;
    // A bone copies what it is given, and any other node keeps it.
    this.before.push([
      holder,
      key,
      node.getClassName() === "Bone" ? (holder[key].clone?.() ?? holder[key]) : holder[key],
    ]);
    Reflect.set(holder, key, value);
  }

  undo(): void {
    for (const [holder, key, value] of this.before.reverse()) Reflect.set(holder, key, value);
  }
}
