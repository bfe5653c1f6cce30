/**
 * A place in one triangle, measured from the field's origin. Hot code passes these rather than numbers, because V8
 * allocates a box for each fractional argument or result of a call that it does not inline.
 */
export class Spot {
  triangle = -1;
  x = NaN;
  y = NaN;
  z = NaN;

  copy(other: Spot): void {
    this.triangle = other.triangle;
    this.x = other.x;
    this.y = other.y;
    this.z = other.z;
  }
}
