import { type Body, type Question, Shape } from "../../crowd/query/question.js";
import { checkNotNegative, checkOptions, checkPoint, describe } from "../../mesh/checks.js";
import type { Point } from "../../mesh/geometry.js";
import { NavError } from "../../mesh/navError.js";

export interface WithinOptions {
  /** Gives only the nearest so many. On the GPU, a limit of up to 16 also keeps the read small. Default Infinity. */
  limit?: number;
}

/** A Babylon `Ray` is one. */
export interface PickRay {
  readonly origin: Point;
  readonly direction: Point;
  /** In world units. Default Infinity. */
  readonly length?: number;
}

/** @internal */
export function ballQuestion(swarm: number, center: Point, radius: number, options: WithinOptions): Question {
  checkPoint("The centre", center);
  if (radius !== Infinity) checkNotNegative("The radius", radius);
  checkOptions("The query's options", options);
  const { limit = Infinity } = options;
  if (limit !== Infinity && !(Number.isInteger(limit) && limit > 0)) {
    throw new NavError(`limit must be a whole number above 0, but it is ${describe(limit)}.`);
  }
  return { shape: Shape.ball, swarm, x: center.x, y: center.y, z: center.z, reach: radius, limit };
}

/** @internal */
export function rayQuestion(swarm: number, ray: PickRay, body: Body): Question {
  checkOptions("The ray", ray);
  const { origin, direction, length = Infinity } = ray;
  checkPoint("The ray's origin", origin);
  checkPoint("The ray's direction", direction);
  const size = Math.hypot(direction.x, direction.y, direction.z);
  if (size === 0) throw new NavError("The ray's direction is 0, 0, 0.");
  if (!(length >= 0)) checkNotNegative("The ray's length", length);
  const along = { x: direction.x / size, y: direction.y / size, z: direction.z / size };
  return {
    shape: Shape.ray,
    swarm,
    x: origin.x,
    y: origin.y,
    z: origin.z,
    reach: length,
    limit: Infinity,
    along,
    body,
  };
}
