/** A square floor that faces up, cut into `cuts` by `cuts` cells, with its least corner at (offset, offset, offset). */
export function flatFloor(side, offset = 0, cuts = 1) {
  const positions = [];
  const indices = [];
  for (let row = 0; row <= cuts; row++) {
    for (let column = 0; column <= cuts; column++) {
      const near = positions.length / 3;
      const far = near + cuts + 1;
      positions.push(offset + (side * column) / cuts, offset, offset + (side * row) / cuts);
      if (row < cuts && column < cuts) indices.push(near, far, near + 1, near + 1, far, far + 1);
    }
  }
  return { positions, indices };
}

/** The area in the ground plane. */
export function areaOf({ positions, indices }) {
  let area = 0;
  for (let i = 0; i < indices.length; i += 3) {
    const side = (corner, axis) => positions[3 * indices[i + corner] + axis] - positions[3 * indices[i] + axis];
    area += Math.abs(side(1, 0) * side(2, 2) - side(1, 2) * side(2, 0)) / 2;
  }
  return area;
}

/** The length in the ground plane. */
export function lengthOf(points) {
  return points.slice(1).reduce((sum, { x, z }, i) => sum + Math.hypot(x - points[i].x, z - points[i].z), 0);
}
