/** A convex polygon in the ground plane, measured from the floor's origin. */
export interface Cutter {
  /** nx, nz, d for each side: n is the outward unit normal, and points inside have n · p ≤ d. */
  readonly sides: readonly number[];
  /** The triangles to which it applies, each once. It need not touch them. */
  readonly triangles: Iterable<number>;
  /** Whether the floor that it covers goes, or is only marked. */
  readonly removes: boolean;
}
