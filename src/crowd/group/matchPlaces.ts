import type { GroundVector } from "./frame.js";

// A matching lists, for each start, the index of its place.

/** Halves starts and places alike, across the places' longer side, and so on down to single pairs. */
export function matchByHalves(starts: readonly GroundVector[], places: readonly GroundVector[]): number[] {
  const matching = starts.map(() => 0);
  const halve = (ours: number[], theirs: number[]): void => {
    if (ours.length === 1) return void (matching[ours[0]] = theirs[0]);
    const extentAlong = (axis: "x" | "z"): number => {
      theirs.sort((a, b) => places[a][axis] - places[b][axis]);
      return places[theirs.at(-1)!][axis] - places[theirs[0]][axis];
    };
    const axis = extentAlong("x") > extentAlong("z") ? "x" : "z";
    extentAlong(axis);
    ours.sort((a, b) => starts[a][axis] - starts[b][axis]);
    const half = ours.length >> 1;
    halve(ours.slice(0, half), theirs.slice(0, half));
    halve(ours.slice(half), theirs.slice(half));
  };
  halve([...starts.keys()], [...places.keys()]);
  untangle(starts, places, matching);
  return matching;
}

/**
 * Swaps places until no two members have to pass each other: the step from one to the other keeps its side.
 * Each swap lowers the sum of the squared ways, so it ends.
 */
export function untangle(starts: readonly GroundVector[], places: readonly GroundVector[], matching: number[]): void {
  for (let hasSwapped = true; hasSwapped;) {
    hasSwapped = false;
    for (let i = 1; i < starts.length; i++) {
      for (let j = 0; j < i; j++) {
        const ours = places[matching[i]];
        const theirs = places[matching[j]];
        const alongX = (starts[i].x - starts[j].x) * (ours.x - theirs.x);
        const alongZ = (starts[i].z - starts[j].z) * (ours.z - theirs.z);
        // The margin keeps rounding from swapping a tie to and fro.
        if (alongX + alongZ >= -1e-9 * Math.abs(alongX)) continue;
        [matching[i], matching[j]] = [matching[j], matching[i]];
        hasSwapped = true;
      }
    }
  }
}
