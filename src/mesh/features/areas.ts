import { checkBoolean, checkOptions, checkPositive, checkString, describe } from "../checks.js";
import type { Point } from "../geometry.js";
import { NavError } from "../navError.js";
import { completeFootprint } from "./footprint.js";

/** Ground that is dearer, cheaper, slower or faster than plain floor. */
export type NavArea = (
  | {
      /** Numbers of triangles in the geometry that is baked. */
      readonly triangles: ArrayLike<number>;
    }
  | {
      /** Its outline, in either winding. It may be concave. */
      readonly points: readonly Point[];
      /** How far above its points it reaches. Without one, it holds on every floor above and below them. */
      readonly height?: number;
    }
) & {
  /** What a unit of length costs, from 0.01 to 100. Plain floor costs 1. Default 1 / `speedFactor`. */
  readonly cost?: number;
  /** Scales an agent's `maxSpeed`, from 0.01 to 100. Default 1. */
  readonly speedFactor?: number;
  /** For profiles, and the game's own use. */
  readonly name?: string;
  /** While this is false, the area has no effect. Default true. */
  readonly enabled?: boolean;
};

export const LEAST_FACTOR = 0.01;
export const MOST_FACTOR = 100;

/** Checks the areas, and returns frozen copies with `cost` and `speedFactor` filled in. */
export function completeAreas(given: unknown = []): readonly NavArea[] {
  if (!Array.isArray(given)) throw new NavError(`areas must be an array, but it is ${describe(given)}.`);
  return Array.from(given, (area, index) => completeArea(`areas[${index}]`, area));
}

export function completeArea(label: string, area: unknown): NavArea {
  checkOptions(label, area);
  const {
    triangles,
    points,
    height,
    speedFactor = 1,
    cost: givenCost,
    name,
    enabled = true,
  } = area as Record<string, unknown>;
  checkFactor(`${label}.speedFactor`, speedFactor);
  const cost = givenCost === undefined ? 1 / speedFactor : givenCost;
  checkFactor(`${label}.cost`, cost);
  if ((triangles === undefined) === (points === undefined)) {
    const found = triangles === undefined ? "neither" : "both";
    throw new NavError(`${label} must have either triangles or points, but it has ${found}.`);
  }
  if (name !== undefined) checkString(`${label}.name`, name);
  checkBoolean(`${label}.enabled`, enabled);
  const rest = { cost, speedFactor, ...(name !== undefined && { name }), ...(!enabled && { enabled }) };
  if (triangles !== undefined)
    return Object.freeze({ triangles: copyNumbers(`${label}.triangles`, triangles), ...rest });
  if (height !== undefined) checkPositive(`${label}.height`, height);
  const footprint = completeFootprint(`${label}.points`, points);
  return Object.freeze({ points: footprint, ...(height !== undefined && { height }), ...rest });
}

function checkFactor(name: string, value: unknown): asserts value is number {
  if (typeof value !== "number" || !(value >= LEAST_FACTOR && value <= MOST_FACTOR)) {
    throw new NavError(
      `${name} must be a number from ${LEAST_FACTOR} to ${MOST_FACTOR}, but it is ${describe(value)}.`,
    );
  }
}

function copyNumbers(name: string, given: unknown): readonly number[] {
  const list = given as ArrayLike<number> | null;
  if (typeof list !== "object" || !Number.isInteger(list?.length)) {
    throw new NavError(`${name} must be an array of triangle numbers, but it is ${describe(given)}.`);
  }
  const numbers: number[] = [];
  for (let index = 0; index < list!.length; index++) {
    const number = list![index];
    if (!Number.isInteger(number) || number < 0) {
      throw new NavError(`${name}[${index}] must be an integer from 0 up, but it is ${describe(number)}.`);
    }
    numbers.push(number);
  }
  return Object.freeze(numbers);
}
