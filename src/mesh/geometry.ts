/** A place in the world, Y up. A Babylon `Vector3` is one. */
export interface Point {
  x: number;
  y: number;
  z: number;
}

/** Triangles as flat arrays of numbers, plain or typed. */
export interface NavGeometry {
  /** x, y, z for each vertex, Y up. */
  positions: ArrayLike<number>;
  /** Three vertex numbers for each triangle, in either winding. */
  indices: ArrayLike<number>;
}

/** A frozen copy, which the game cannot change behind a field's back. */
export function copyPoint({ x, y, z }: Point): Point {
  return Object.freeze({ x, y, z });
}
