import { checkNotNegative, describe, isCoordinate } from "../mesh/checks.js";
import { NavError } from "../mesh/navError.js";

/** The side of a model that leads as it moves. With "none" it is never turned. */
export type Facing = "+z" | "-z" | "+x" | "-x" | "none";

/** How a model is shown on its agent. */
export interface LookOptions {
  /** Default "+z", the front of a glTF model and the side that `lookAt` turns to its target. */
  facing: Facing;
  /** Radians a second, or Infinity. Default 10. */
  turnSpeed: number;
  /** How far the model's origin is above the floor, in world units. Default 0. */
  heightOffset: number;
}

/** @internal A yaw is an angle about +y, from +z towards +x, in scenes of either handedness. */
export const FACING_YAWS: Readonly<Record<Facing, number>> = {
  "+z": 0,
  "+x": Math.PI / 2,
  "-z": Math.PI,
  "-x": -Math.PI / 2,
  none: 0,
};

/** @internal Below this share of its top speed an agent's direction is mostly noise, and its model does not turn. */
export const STILL_SHARE = 0.02;

/** @internal Checks the given options, and fills in the rest. */
export function completeLook({ facing = "+z", turnSpeed = 10, heightOffset = 0 }: Partial<LookOptions>): LookOptions {
  if (!Object.hasOwn(FACING_YAWS, facing)) {
    throw new NavError(`facing must be "+z", "-z", "+x", "-x" or "none", but it is ${describe(facing)}.`);
  }
  if (turnSpeed !== Infinity) checkNotNegative("turnSpeed", turnSpeed);
  if (!isCoordinate(heightOffset)) {
    throw new NavError(`heightOffset must be a finite number, but it is ${describe(heightOffset)}.`);
  }
  return { facing, turnSpeed, heightOffset };
}

/** @internal The same angle, within half a turn of 0. */
export function wrapAngle(angle: number): number {
  return angle - 2 * Math.PI * Math.round(angle / (2 * Math.PI));
}

/** @internal Turns the shorter way, by at most `mostTurn`. */
export function turnTowards(yaw: number, wanted: number, mostTurn: number): number {
  return wrapAngle(yaw + Math.max(-mostTurn, Math.min(wrapAngle(wanted - yaw), mostTurn)));
}
