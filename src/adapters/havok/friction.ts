import type { PhysicsMaterial } from "@babylonjs/core/Physics/v2/physicsMaterial.js";
import type { PhysicsShape } from "@babylonjs/core/Physics/v2/physicsShape.js";

/** `PhysicsMaterialCombineMode.MULTIPLY`, which wins over whatever mode the ground has. */
const MULTIPLY = 4;

/** Bodies may share a shape, whose friction comes back when the last of them is let go. */
const lifted = new WeakMap<PhysicsShape, { material: PhysicsMaterial; drivers: number }>();

/** The drive stands in for friction, which would eat a knock-back and hold a slow starter still. */
export function liftFriction(shape: PhysicsShape): void {
  const record = lifted.get(shape) ?? { material: shape.material, drivers: 0 };
  record.drivers++;
  lifted.set(shape, record);
  shape.material = { ...shape.material, friction: 0, staticFriction: 0, frictionCombine: MULTIPLY };
}

export function restoreFriction(shape: PhysicsShape): void {
  const record = lifted.get(shape)!;
  if (--record.drivers > 0) return;
  lifted.delete(shape);
  const { friction, staticFriction, frictionCombine } = record.material;
  try {
    shape.material = { ...shape.material, friction, staticFriction, frictionCombine };
  } catch {
    // The shape has been disposed of, which no public member tells.
  }
}
