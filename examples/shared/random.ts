/** Numbers from 0 up to 1 that repeat for a seed, so that a level looks the same on every load. */
export function seededRandom(seed: number): () => number {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}
