import type { NavField } from "../../field/navField.js";
import type { Roster } from "../../crowd/state/roster.js";
import { checkPoint, describe } from "../../mesh/checks.js";
import type { Point } from "../../mesh/geometry.js";
import { NavError } from "../../mesh/navError.js";

/** Where the members of a swarm start. Give `count` or `positions`. */
export interface SwarmPlaces {
  /** This many, at random places: on the target's island if there is a target, and else anywhere. */
  count?: number;
  /** World points, or x, y, z for each in one flat array. */
  positions?: readonly Point[] | ArrayLike<number>;
  /** Gives numbers from 0 up to 1, for the random places. Default `Math.random`. */
  random?: () => number;
}

/** @internal Finds and checks every place, so that a bad one is met before any agent is added. */
export function choosePlaces(options: SwarmPlaces, field: NavField, roster: Roster, target?: Point): Point[] {
  const { count, positions, random = Math.random } = options;
  if (positions !== undefined) {
    const places = listPlaces(positions);
    if (count !== undefined && count !== places.length) {
      throw new NavError(
        `count is ${describe(count)}, but there are ${places.length} positions. Give only one of them.`,
      );
    }
    roster.checkRoom(places.length);
    return places;
  }
  if (count === undefined || !Number.isInteger(count) || count < 0) {
    throw new NavError(`A swarm needs positions, or a count that is a whole number, but count is ${describe(count)}.`);
  }
  if (typeof random !== "function") throw new NavError(`random must be a function, but it is ${describe(random)}.`);
  roster.checkRoom(count);
  return Array.from({ length: count }, () => field.randomPoint(random, target));
}

function listPlaces(positions: readonly Point[] | ArrayLike<number>): Point[] {
  if (typeof positions !== "object" || !Number.isInteger(positions?.length)) {
    throw new NavError(`positions must be an array of points or of numbers, but it is ${describe(positions)}.`);
  }
  const isFlat = typeof positions[0] === "number";
  const places = isFlat ? unflatten(positions as ArrayLike<number>) : Array.from(positions as readonly Point[]);
  places.forEach((place, index) => checkPoint(`Position ${index} of the swarm`, place));
  return places;
}

function unflatten(numbers: ArrayLike<number>): Point[] {
  if (numbers.length % 3 !== 0) {
    throw new NavError(`positions has ${numbers.length} numbers, which is not x, y and z for each member.`);
  }
  return Array.from({ length: numbers.length / 3 }, (_, i) => ({
    x: numbers[3 * i],
    y: numbers[3 * i + 1],
    z: numbers[3 * i + 2],
  }));
}
