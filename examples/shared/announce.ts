import type { NavCrowd } from "harmonav";

/** Puts a running example's crowd on `window`, for the browser's console and for tests. A game needs no such call. */
export function announce(crowd: NavCrowd): void {
  Object.assign(window, { crowd });
}
