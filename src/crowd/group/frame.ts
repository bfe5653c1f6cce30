import type { Point } from "../../mesh/geometry.js";

/** A place or a direction in the ground plane. Any point will do, and its y is ignored. */
export interface GroundVector {
  x: number;
  z: number;
}

/** The unit direction from one place to another, or null if they are the same. */
export function directionOf(from: GroundVector, to: GroundVector): GroundVector | null {
  const length = groundGap(from, to);
  return length > 0 ? { x: (to.x - from.x) / length, z: (to.z - from.z) / length } : null;
}

export function groundGap(a: GroundVector, b: GroundVector): number {
  return Math.hypot(a.x - b.x, a.z - b.z);
}

/** An origin on the floor, and the unit direction in which z points. */
export class Frame {
  constructor(
    readonly origin: Point,
    readonly facing: GroundVector,
  ) {}

  toWorld({ x, z }: GroundVector, y = this.origin.y): Point {
    const { origin, facing } = this;
    return { x: origin.x + x * facing.z + z * facing.x, y, z: origin.z - x * facing.x + z * facing.z };
  }

  toLocal(point: GroundVector): GroundVector {
    const { origin, facing } = this;
    const [x, z] = [point.x - origin.x, point.z - origin.z];
    return { x: x * facing.z - z * facing.x, z: x * facing.x + z * facing.z };
  }
}
