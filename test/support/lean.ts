import { bakeField, type BakeOptions } from "harmonav/core";
import type { Level } from "./levels.js";

/** The least budget that the bake says it needs. */
export function leastBudget(level: Level, options: BakeOptions = {}) {
  try {
    bakeField(level, { ...options, memoryBudget: 1 });
  } catch (error) {
    return Number(/needs at least (\d+) bytes/.exec((error as Error).message)![1]);
  }
  throw new Error("A field fitted in one byte.");
}

/** A field with as many levels as the level can have. */
export const bakeLean = (level: Level, options: BakeOptions = {}) =>
  bakeField(level, { ...options, memoryBudget: leastBudget(level, options) });
