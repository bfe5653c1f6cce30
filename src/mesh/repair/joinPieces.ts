import type { Floor } from "../floor.js";
import { joinOverlaps } from "./joinOverlaps.js";
import { chain, ruleThrough, type JoinRule, type Remade } from "./joinRule.js";
import { stitch } from "./stitch.js";
import { tolerancesBetween, type Tolerances } from "./tolerances.js";

export { tolerancesOf, type Tolerances } from "./tolerances.js";

/**
 * Joins clean pieces of floor where they meet. `pieceOf` gives each triangle's place in `tolerances`, and the piece
 * with the greater number gives way. Every choice is made from the triangles at that place, so two windows on one
 * world agree, away from their rims. The floor's islands are not read, and the floor is left as it is.
 */
export function joinPieces(floor: Floor, pieceOf: Int32Array, tolerances: readonly Tolerances[]): Remade {
  const rule = ruleOf(pieceOf, tolerances);
  const stitched = stitch(floor, rule);
  const joined = joinOverlaps(stitched.floor, ruleThrough(rule, stitched.sources));
  return joined ? chain(stitched, joined) : stitched;
}

function ruleOf(pieceOf: Int32Array, tolerances: readonly Tolerances[]): JoinRule {
  let reach = 0;
  for (let t = 0; t < pieceOf.length; t++) reach = Math.max(reach, tolerances[pieceOf[t]].weldDistance);
  const known = new Map<number, Tolerances>();
  return {
    reach,
    isWholeLevel: false,
    mayJoin: (a, b) => pieceOf[a] !== pieceOf[b],
    rankOf: (triangle) => pieceOf[triangle],
    tolerancesBetween(a, b) {
      const key = pieceOf[a] * tolerances.length + pieceOf[b];
      let between = known.get(key);
      if (!between) known.set(key, (between = tolerancesBetween(tolerances[pieceOf[a]], tolerances[pieceOf[b]])));
      return between;
    },
  };
}
