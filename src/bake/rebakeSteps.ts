import type { FieldTables } from "../kernel/tables.js";
import { cutObstacles, isCovered } from "../mesh/features/obstacles.js";
import type { Prism } from "../mesh/features/prisms.js";
import { uncutBytes, type UncutFloor } from "../mesh/features/uncutFloor.js";
import { bakeFloor } from "./bakeFloor.js";
import type { Recipe } from "../field/navField.js";

/** All that a worker needs for a re-bake. The floor is clean already, and the old kernel stays behind. */
export interface RebakeJob extends Pick<Recipe, "links" | "directness" | "budget"> {
  readonly uncut: UncutFloor;
  /** Those that touch the floor. */
  readonly prisms: readonly Prism[];
}

/** Cuts and bakes in small steps. It yields the share of a whole bake that is done. */
export function* rebakeSteps({ uncut, prisms, links, directness, budget }: RebakeJob): Generator<number, FieldTables> {
  const { floor, grounds } = cutObstacles(uncut, prisms);
  yield 0.08;
  return yield* bakeFloor({
    floor,
    grounds,
    links,
    isCovered: (point) => isCovered(uncut, prisms, point),
    directness,
    budget,
    reserved: prisms.length > 0 ? uncutBytes(uncut) : 0,
    isHurried: prisms.length > 0,
  });
}
