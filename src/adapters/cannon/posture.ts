import type { Body } from "cannon-es";
import { FACING_YAWS, type Facing, turnTowards } from "../../babylon/look.js";

/** Sets whether the physics may turn a body. */
export function fixRotation(body: Body, isFixed: boolean): void {
  body.fixedRotation = isFixed;
  body.updateMassProperties();
}

/** Takes the tilt and the spin out of a body, and turns its `facing` side by at most `mostTurn` towards `heading`. */
export function standUp(body: Body, facing: Facing = "none", heading = 0, mostTurn = 0): void {
  const { quaternion } = body;
  let yaw = 2 * Math.atan2(quaternion.y, quaternion.w);
  if (facing !== "none") yaw = turnTowards(yaw, heading - FACING_YAWS[facing], mostTurn);
  quaternion.set(0, Math.sin(yaw / 2), 0, Math.cos(yaw / 2));
  body.angularVelocity.setZero();
}

/** How far a body's position is above its lowest point. */
export function measureHeight(body: Body): number {
  if (body.shapes.length === 0) return 0;
  body.updateAABB();
  return body.position.y - body.aabb.lowerBound.y;
}
