import { MOST_NEIGHBOURS } from "./grid.js";

/** A stride may pass a limit by this share of its length, so that rounding does not stop a slide. */
export const STRIDE_SLACK = 0.01;

/** How fast one agent may walk towards each of its near neighbours. */
export class StrideLimits {
  /** For each of `count` neighbours: the unit direction to it, and the most speed that way. */
  readonly limits = new Float64Array(3 * MOST_NEIGHBOURS);
  count = 0;
  /** A bit for each limit that comes from a much smaller agent, who is sinking into this one. */
  smaller = 0;
  /** The stride that `apply` works on. */
  x = NaN;
  z = NaN;

  /** Slides the stride past each limit in turn, and then shortens it to meet them all. Returns whether it had to. */
  apply(): boolean {
    const { limits } = this;
    const end = 3 * this.count;
    let x = this.x;
    let z = this.z;
    let isHindered = false;
    for (let i = 0; i < end; i += 3) {
      const excess = x * limits[i] + z * limits[i + 1] - limits[i + 2];
      if (excess <= 0) continue;
      x -= excess * limits[i];
      z -= excess * limits[i + 1];
      isHindered = true;
    }
    if (!isHindered) return false;
    const slack = STRIDE_SLACK * Math.sqrt(x * x + z * z);
    let scale = 1;
    for (let i = 0; i < end; i += 3) {
      const speed = x * limits[i] + z * limits[i + 1];
      if (scale * speed > limits[i + 2] + slack) scale = limits[i + 2] / speed;
    }
    this.x = scale * x;
    this.z = scale * z;
    return true;
  }

  /** Slides a push, given in `x` and `z`, past those `smaller`, who could not get out from under it. */
  spareSmaller(): void {
    const { limits } = this;
    for (let i = 0; i < this.count; i++) {
      if (((this.smaller >> i) & 1) === 0) continue;
      const excess = Math.max(this.x * limits[3 * i] + this.z * limits[3 * i + 1] - limits[3 * i + 2], 0);
      this.x -= excess * limits[3 * i];
      this.z -= excess * limits[3 * i + 1];
    }
  }
}
