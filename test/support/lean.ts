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

/** The smallest field that the level can have: the one with the leanest mesh. */
export const bakeLean = (level: Level, options: BakeOptions = {}) =>
  bakeField(level, { ...options, memoryBudget: leastBudget(level, options) });

/** The best field that is smaller than the default one. */
export const bakeLeaner = (level: Level, options: BakeOptions = {}) =>
  bakeField(level, { ...options, memoryBudget: bakeField(level, options).byteLength - 1 });
