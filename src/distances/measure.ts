/**
 * How a field follows from its ranks, up to a constant and a factor: as the rank itself, as e^−rank, or as e^rank.
 * The last two would underflow or overflow in a long corridor, where the rank does neither.
 */
export type Growth = "linear" | "fading" | "soaring";

/** One distance to one target, over the rows of the target's island. */
export interface Measure {
  readonly growth: Growth;
  /** The value on other islands. */
  readonly unreachable: number;
  /** A number that falls towards the target. It is never NaN. */
  rankOf(row: number): number;
  valueOf(rank: number): number;
}
