import { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Point } from "../../mesh/geometry.js";
import { FACING_YAWS, type LookOptions, STILL_SHARE } from "../look.js";
import { freshWorldMatrix } from "../behavior/nodePose.js";
import type { SwarmMembers } from "./swarmMembers.js";

const fromWorld = new Matrix();

/**
 * What the instances of a swarm share in one update. An instance's matrix is `shape`, then its yaw and position, then
 * `toMesh`. Babylon applies the mesh's world matrix on top, which `toMesh` undoes.
 */
export class SwarmPose {
  /** From the field's origin, raised by the height offset, to the mesh's own space. */
  readonly toMesh = new Matrix();
  /** The mesh's world scale and rotation. */
  readonly shape = new Matrix();
  readonly facingYaw: number;
  mostTurn = 0;
  private readonly packed = new Float32Array(36);

  constructor(
    private readonly mesh: Mesh,
    private readonly origin: Point,
    private readonly look: LookOptions,
  ) {
    this.facingYaw = FACING_YAWS[look.facing];
  }

  update(elapsed: number): void {
    const { origin, look } = this;
    const world = freshWorldMatrix(this.mesh);
    this.shape.copyFrom(world).setTranslationFromFloats(0, 0, 0);
    Matrix.TranslationToRef(origin.x, origin.y + look.heightOffset, origin.z, this.toMesh);
    this.toMesh.multiplyToRef(world.invertToRef(fromWorld), this.toMesh);
    this.mostTurn = look.facing === "none" || elapsed === 0 ? 0 : Math.min(look.turnSpeed * elapsed, Math.PI);
  }

  /** As the shader's `Pose`. */
  pack(wantsMatrices: boolean): Float32Array {
    const { packed } = this;
    this.toMesh.copyToArray(packed, 0);
    this.shape.copyToArray(packed, 16);
    packed[32] = this.facingYaw;
    packed[33] = this.mostTurn;
    packed[34] = STILL_SHARE;
    packed[35] = Number(wantsMatrices);
    return packed;
  }
}

/** The instances of one swarm, on either back end. */
export interface Instances {
  /** Makes room for new indices, and takes in the changed ones. An index with no member is drawn at no size. */
  setMembers(members: SwarmMembers): void;
  /** Turns the members. Their matrices are wanted until a `CulledDrawing` writes its own. */
  update(pose: SwarmPose, wantsMatrices: boolean): void;
  /** x, y, z for each index, measured from the field's origin. Where there is no member they mean nothing. */
  readPositionsAsync(): Promise<Float32Array | Float64Array>;
  dispose(): void;
}

export type InstancesFactory = (mesh: Mesh) => Instances;
