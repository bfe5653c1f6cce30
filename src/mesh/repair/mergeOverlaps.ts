import { cutFloor } from "../cut/cutFloor.js";
import type { Floor } from "../floor.js";
import { cutErrorOf, planeOf, sidesOf } from "./facets.js";
import type { Overlap } from "./findOverlaps.js";
import { chain, ruleThrough, type JoinRule, type Remade } from "./joinRule.js";
import type { RepairLog } from "./repairLog.js";
import { stitch } from "./stitch.js";

/** Floors whose slopes differ by less are parallel. */
const MAX_SLOPE_GAP = 0.01;

/**
 * Where two triangles cover the same ground at one height, cuts that ground from the later in rank and joins the rest
 * to the other. Returns null if there is no such place.
 */
export function mergeOverlaps(floor: Floor, overlaps: Overlap[], rule: JoinRule, log?: RepairLog): Remade | null {
  const losersOf = new Map<number, number[]>();
  const reported = new Set<number>();
  for (const { a, b, x, z } of selectLevel(floor, overlaps, rule)) {
    const [winner, loser] = rule.rankOf(a) <= rule.rankOf(b) ? [a, b] : [b, a];
    if (!losersOf.get(winner)?.push(loser)) losersOf.set(winner, [loser]);
    if (!reported.has(loser)) log?.atPoint("overlap", x, planeOf(floor, winner).heightAt(x, z), z);
    reported.add(loser);
  }
  if (losersOf.size === 0) return null;
  const winners = Array.from(losersOf.keys()).sort((a, b) => rule.rankOf(a) - rule.rankOf(b) || a - b);
  const cut = cutFloor(
    floor,
    winners.map((winner) => ({ sides: sidesOf(floor, winner), triangles: losersOf.get(winner)!, removes: true })),
  );
  // Welding would fold the hairline triangles of the cut, so edges that fit are joined before those that nearly do.
  const fitted = chain(cut, stitch(cut.floor, ruleThrough(exactRule(rule, cutErrorOf(floor)), cut.sources)));
  return chain(fitted, stitch(fitted.floor, ruleThrough(rule, fitted.sources)));
}

/** A piece may join itself here, where a hairline of another has gone from between two of its triangles. */
function exactRule(rule: JoinRule, reach: number): JoinRule {
  return {
    ...rule,
    reach,
    mayJoin: () => true,
    tolerancesBetween: (a, b) => ({ ...rule.tolerancesBetween(a, b), weldDistance: reach }),
  };
}

function selectLevel(floor: Floor, overlaps: Overlap[], rule: JoinRule): Overlap[] {
  const isLow = ({ a, b, low, high }: Overlap): boolean =>
    Math.max(-low, high) <= rule.tolerancesBetween(a, b).overlapHeight;
  // A ramp lies low on its floor only at the foot, and is left whole for `joinFeet`.
  const parting = new Set(overlaps.flatMap((overlap) => (isLow(overlap) ? [] : [overlap.a, overlap.b])));
  const isRamp = ({ a, b }: Overlap): boolean => (parting.has(a) || parting.has(b)) && !areParallel(floor, a, b);
  const level = overlaps.filter((overlap) => isLow(overlap) && !isRamp(overlap));
  // An overlap within the weld distance is a mere touch, which opens no door, unless it is the fringe of a deeper one.
  const deep = new Set<number>();
  for (const { a, b, depth } of level) if (depth > rule.tolerancesBetween(a, b).weldDistance) deep.add(a).add(b);
  return level.filter(({ a, b }) => deep.has(a) || deep.has(b));
}

function areParallel(floor: Floor, a: number, b: number): boolean {
  const [first, second] = [planeOf(floor, a), planeOf(floor, b)];
  return Math.hypot(first.slopeX - second.slopeX, first.slopeZ - second.slopeZ) <= MAX_SLOPE_GAP;
}
