// Versions 1 and 2 hold the tables of their day. These numbers describe those files, so they never change.

const VERSION_1_TAGS = ["FACT", "WARN", "TRIS", "BOXS", "ISLE", "VERT", "NBRS", "TAPS", "PTCH", "MASK", "KERN"];
const VERSION_2_TAGS = [...VERSION_1_TAGS, "BAKE", "GRND", "LINK", "TERR", "UTRI", "UBOX", "UISL", "UGRD"];

export function oldTagsOf(version: number): readonly string[] {
  return version === 1 ? VERSION_1_TAGS : VERSION_2_TAGS;
}

/** In `FACT`, in bytes: the origin as three float64, and how many of the triangles are the floor's. They come first. */
export const OldFacts = { origin: 0, floorCount: 32, byteLength: 44 } as const;

/** In `TRIS` and `UTRI`, in words. Half-edge `4t + i` runs from corner `i` of triangle `t` to the next corner. */
export const OldTriangle = { points: 0, twins: 6, heights: 9, words: 16 } as const;

/** In `GRND` and `UGRD`: a record for each floor triangle, or none. */
export const OldGround = { cost: 0, speedFactor: 1, words: 2 } as const;

/** In `PTCH`. Damping times width is the directness. */
export const OldPatch = { damping: 5, width: 6, words: 8 } as const;

export function oldDefaultBudget(triangleCount: number): number {
  return Math.min(Math.max(32e6, 2500 * triangleCount), 2 ** 30);
}
