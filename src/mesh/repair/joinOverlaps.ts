import type { Floor } from "../floor.js";
import { findFeet } from "./findFeet.js";
import { findOverlaps } from "./findOverlaps.js";
import { joinFeet } from "./joinFeet.js";
import { chain, ruleThrough, type JoinRule, type Remade } from "./joinRule.js";
import { mergeOverlaps } from "./mergeOverlaps.js";
import type { RepairLog } from "./repairLog.js";

/** Joins floors that meet away from their edges: those that overlap at one height, then ramps. Null if none do. */
export function joinOverlaps(floor: Floor, rule: JoinRule, log?: RepairLog): Remade | null {
  let overlaps = findOverlaps(floor, rule);
  const merged = mergeOverlaps(floor, overlaps, rule, log);
  if (merged) {
    floor = merged.floor;
    rule = ruleThrough(rule, merged.sources);
    overlaps = findOverlaps(floor, rule);
  }
  const joined = joinFeet(floor, findFeet(floor, overlaps, rule), rule, log);
  return merged && joined ? chain(merged, joined) : (merged ?? joined);
}
