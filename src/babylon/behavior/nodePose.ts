import { Matrix, Quaternion, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Node } from "@babylonjs/core/node.js";
import { turnTowards, wrapAngle } from "../look.js";

const IDENTITY = Matrix.Identity();
const inverse = new Matrix();
const rotation = new Quaternion();
const turn = new Quaternion();
const front = new Vector3();
const wanted = new Vector3();
const up = new Vector3();
const offset = new Vector3();
const unpivot = new Matrix();

/** The world matrix as it is now. Babylon's cached one is as of the last render. */
export function freshWorldMatrix(node: Node): Matrix {
  node.computeWorldMatrix(true);
  return node.getWorldMatrix();
}

/** Writes a world position and heading into a node's local transform, whatever its parent's is. */
export class NodePose {
  private toWorld = IDENTITY;
  private toParent = IDENTITY;

  constructor(readonly node: TransformNode) {}

  /** Call before each `turn` and `moveTo`. False if the parent is scaled to nothing, so that no pose would show. */
  readParent(): boolean {
    const { parent } = this.node;
    this.toWorld = parent ? freshWorldMatrix(parent) : IDENTITY;
    if (parent && !(Math.abs(this.toWorld.determinant()) > 0)) return false;
    this.toParent = parent ? inverse.copyFrom(this.toWorld).invert() : IDENTITY;
    return true;
  }

  /**
   * Puts the node's origin at a point. Call it after `turn`, which swings the origin round a pivot. A pivot may still lift
   * it, which is a common way to stand a shape on its base.
   */
  moveTo(world: Vector3): void {
    const { node } = this;
    const { position } = node;
    if (this.toParent !== IDENTITY) Vector3.TransformCoordinatesToRef(world, this.toParent, position);
    else if (!position.equals(world)) position.copyFrom(world);
    if (node.isUsingPivotMatrix()) {
      Vector3.TransformNormalToRef(this.readPivotOffset(), this.toWorld, offset).y = 0;
      position.subtractInPlace(Vector3.TransformNormalToRef(offset, this.toParent, offset));
    }
    if (node.isWorldMatrixFrozen) node.freezeWorldMatrix();
  }

  /** Turns about the world's vertical, so that the side at `facingYaw` comes nearer to `heading`. Tilt is kept. */
  turn(facingYaw: number, heading: number, mostTurn: number): void {
    const { node } = this;
    front.set(Math.sin(facingYaw), 0, Math.cos(facingYaw)).multiplyInPlace(node.scaling);
    front.applyRotationQuaternionInPlace(this.readRotation());
    Vector3.TransformNormalToRef(front, this.toWorld, wanted);
    // A side that points straight up has no heading.
    if (wanted.x ** 2 + wanted.z ** 2 <= 1e-8 * wanted.y ** 2) return;
    const yaw = turnTowards(Math.atan2(wanted.x, wanted.z), heading, mostTurn);
    Vector3.TransformNormalFromFloatsToRef(Math.sin(yaw), 0, Math.cos(yaw), this.toParent, wanted);
    Vector3.TransformNormalFromFloatsToRef(0, 1, 0, this.toParent, up);
    this.rotateAboutUp(angleAbout(up.normalize(), front, wanted));
  }

  /** Takes the tilt out of the node, by the least turn that brings its y axis to the world's vertical. */
  straighten(): void {
    Vector3.TransformNormalFromFloatsToRef(0, 1, 0, this.toParent, up).normalize();
    front.set(0, Math.sign(this.node.scaling.y), 0).applyRotationQuaternionInPlace(this.readRotation()).normalize();
    if (!front.equalsWithEpsilon(up, 1e-6)) this.rotateBy(Quaternion.FromUnitVectorsToRef(front, up, turn));
  }

  private readRotation(): Quaternion {
    const { node } = this;
    if (node.rotationQuaternion) return rotation.copyFrom(node.rotationQuaternion);
    return Quaternion.FromEulerVectorToRef(node.rotation, rotation);
  }

  /** How far turning and scaling about the pivot take the node's origin from its `position`. */
  private readPivotOffset(): Vector3 {
    const { node } = this;
    const pivot = node.getPivotMatrix();
    pivot.getTranslationToRef(offset).multiplyInPlace(node.scaling).scaleInPlace(node.scalingDeterminant);
    offset.applyRotationQuaternionInPlace(this.readRotation());
    if (!node.isUsingPostMultiplyPivotMatrix()) return offset;
    return Vector3.TransformCoordinatesToRef(offset, pivot.invertToRef(unpivot), offset);
  }

  private rotateAboutUp(angle: number): void {
    const { node } = this;
    if (!node.rotationQuaternion && Math.abs(up.y) > 1 - 1e-9) {
      node.rotation.y = wrapAngle(node.rotation.y + Math.sign(up.y) * angle);
      return;
    }
    this.rotateBy(Quaternion.RotationAxisToRef(up, angle, turn));
  }

  /** Follows the rotation that was last read by `change`, which it overwrites. */
  private rotateBy(change: Quaternion): void {
    const { node } = this;
    change.multiplyInPlace(rotation).normalize();
    if (node.rotationQuaternion) node.rotationQuaternion.copyFrom(change);
    else change.toEulerAnglesToRef(node.rotation);
  }
}

/** The angle from `from` to `to`, as seen along a unit axis. It overwrites `from`. */
function angleAbout(axis: Vector3, from: Vector3, to: Vector3): number {
  const cosine = from.dot(to) - from.dot(axis) * to.dot(axis);
  return Math.atan2(Vector3.CrossToRef(from, to, from).dot(axis), cosine);
}
