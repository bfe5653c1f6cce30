/** A seeded source of numbers in [0, 1): a 32-bit linear congruential generator, read from its high bits. */
export function seededRandom(seed: number): () => number {
  let state = seed >>> 0;
  return () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}
