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

/** A rectangle of the ground plane, measured from a field's origin. */
export interface Rect {
  readonly minX: number;
  readonly maxX: number;
  readonly minZ: number;
  readonly maxZ: number;
}

export function overlap(a: Rect, b: Rect): boolean {
  return a.minX <= b.maxX && b.minX <= a.maxX && a.minZ <= b.maxZ && b.minZ <= a.maxZ;
}

export function grown({ minX, maxX, minZ, maxZ }: Rect, margin: number): Rect {
  return { minX: minX - margin, maxX: maxX + margin, minZ: minZ - margin, maxZ: maxZ + margin };
}

export function enclosing(rects: readonly Rect[]): Rect {
  let [minX, maxX, minZ, maxZ] = [Infinity, -Infinity, Infinity, -Infinity];
  for (const rect of rects) {
    minX = Math.min(minX, rect.minX);
    maxX = Math.max(maxX, rect.maxX);
    minZ = Math.min(minZ, rect.minZ);
    maxZ = Math.max(maxZ, rect.maxZ);
  }
  return { minX, maxX, minZ, maxZ };
}
