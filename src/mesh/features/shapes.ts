import {
  checkBoolean,
  checkFinite,
  checkNotNegative,
  checkOptions,
  checkPoint,
  checkPositive,
  checkString,
  describe,
} from "../checks.js";
import { copyPoint, type Point } from "../geometry.js";
import { NavError } from "../navError.js";
import { completeFootprint } from "./footprint.js";

/** An upright solid in world space. */
export type Shape =
  | {
      readonly type: "box";
      readonly center: Point;
      readonly size: Point;
      /** Radians about Y, as `mesh.rotation.y`. Default 0. */
      readonly rotation?: number;
    }
  | { readonly type: "cylinder"; readonly center: Point; readonly radius: number; readonly height: number }
  | {
      readonly type: "polygon";
      /** Its foot, in either winding. It may be concave. */
      readonly points: readonly Point[];
      readonly height: number;
    };

/** A shape that takes away the floor on which it stands. */
export type NavObstacle = Shape & {
  /** For profiles, and the game's own use. */
  readonly name?: string;
  /** Default true. */
  readonly enabled?: boolean;
  /** How far an agent's centre stays from it. By default the bake's `clearance`. */
  readonly clearance?: number;
  /** Agents who are shut out wait at a door rather than at any other obstacle. `addDoor` sets it. Default false. */
  readonly isDoor?: boolean;
};

const completed = new WeakSet<object>();

/** Checks an obstacle, and returns a frozen copy with `enabled` and a box's `rotation` filled in. */
export function completeObstacle(label: string, given: unknown): NavObstacle {
  checkOptions(label, given);
  if (completed.has(given)) return given as NavObstacle;
  const { name, enabled = true, clearance, isDoor = false } = given as NavObstacle;
  const shape = completeShape(label, given as Shape);
  checkBoolean(`${label}.enabled`, enabled);
  checkBoolean(`${label}.isDoor`, isDoor);
  if (clearance !== undefined) checkNotNegative(`${label}.clearance`, clearance);
  if (name !== undefined) checkString(`${label}.name`, name);
  const obstacle = Object.freeze({
    ...shape,
    enabled,
    ...(name !== undefined && { name }),
    ...(clearance !== undefined && { clearance }),
    ...(isDoor && { isDoor }),
  });
  completed.add(obstacle);
  return obstacle;
}

export function completeObstacles(given: unknown = []): readonly NavObstacle[] {
  if (!Array.isArray(given)) throw new NavError(`obstacles must be an array, but it is ${describe(given)}.`);
  return Object.freeze(Array.from(given, (obstacle, index) => completeObstacle(`obstacles[${index}]`, obstacle)));
}

function completeShape(label: string, shape: Shape): Shape {
  switch (shape.type) {
    case "box": {
      const { center, size, rotation = 0 } = shape;
      checkPoint(`${label}.center`, center);
      checkPoint(`${label}.size`, size);
      for (const axis of ["x", "y", "z"] as const) checkPositive(`${label}.size.${axis}`, size[axis]);
      checkFinite(`${label}.rotation`, rotation);
      return { type: "box", center: copyPoint(center), size: copyPoint(size), rotation };
    }
    case "cylinder": {
      const { center, radius, height } = shape;
      checkPoint(`${label}.center`, center);
      checkPositive(`${label}.radius`, radius);
      checkPositive(`${label}.height`, height);
      return { type: "cylinder", center: copyPoint(center), radius, height };
    }
    case "polygon":
      checkPositive(`${label}.height`, shape.height);
      return { type: "polygon", points: completeFootprint(`${label}.points`, shape.points), height: shape.height };
    default: {
      const { type } = shape as { type: unknown };
      throw new NavError(`${label}.type must be "box", "cylinder" or "polygon", but it is ${describe(type)}.`);
    }
  }
}
