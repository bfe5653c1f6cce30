const spare: number[] = [];

/**
 * Keeps the part of a convex polygon that is inside all the sides, in place. The polygon is x, y and z for each corner,
 * up to `length`. Returns its new length.
 */
export function clipPolygon(polygon: number[], length: number, sides: readonly number[], margin = 0): number {
  for (let side = 0; side < sides.length && length > 0; side += 3) {
    const limit = sides[side + 2] + margin;
    let kept = 0;
    for (let a = 0; a < length; a += 3) {
      const b = (a + 3) % length;
      const from = sides[side] * polygon[a] + sides[side + 1] * polygon[a + 2] - limit;
      const to = sides[side] * polygon[b] + sides[side + 1] * polygon[b + 2] - limit;
      for (let axis = 0; axis < 3 && from < 0; axis++) spare[kept++] = polygon[a + axis];
      for (let axis = 0; axis < 3 && from < 0 !== to < 0; axis++) {
        spare[kept++] = polygon[a + axis] + (from / (from - to)) * (polygon[b + axis] - polygon[a + axis]);
      }
    }
    for (length = 0; length < kept; length++) polygon[length] = spare[length];
  }
  return length;
}

/** The least and the greatest x (0), y (1) or z (2) of such a polygon. */
export function rangeAlong(polygon: readonly number[], length: number, axis: number): [number, number] {
  let low = Infinity;
  let high = -Infinity;
  for (let at = axis; at < length; at += 3) {
    low = Math.min(low, polygon[at]);
    high = Math.max(high, polygon[at]);
  }
  return [low, high];
}
