import type { NavGeometry, Rect } from "../../mesh/geometry.js";

/** Triangles that are filed between two pauses. */
const BATCH = 256;

/** A square of the grid, and the triangles whose boxes reach it. */
export interface Square {
  readonly column: number;
  readonly row: number;
  readonly triangles: number[];
}

/** Finds triangles by their place in the ground plane. A line of the grid runs through the world's origin. */
export class TriangleGrid {
  private readonly rows = new Map<number, Map<number, Square>>();

  private constructor(
    readonly geometry: NavGeometry,
    private readonly side: number,
  ) {}

  /** It yields `share` whenever it can pause. A triangle is filed in each square that is within `margin` of its box. */
  static *build(geometry: NavGeometry, side: number, margin: number, share: number): Generator<number, TriangleGrid> {
    const grid = new TriangleGrid(geometry, side);
    const { positions, indices } = geometry;
    for (let triangle = 0; 3 * triangle < indices.length; triangle++) {
      const a = 3 * indices[3 * triangle];
      const b = 3 * indices[3 * triangle + 1];
      const c = 3 * indices[3 * triangle + 2];
      const first = (axis: number): number =>
        Math.floor((Math.min(positions[a + axis], positions[b + axis], positions[c + axis]) - margin) / side);
      const last = (axis: number): number =>
        Math.floor((Math.max(positions[a + axis], positions[b + axis], positions[c + axis]) + margin) / side);
      for (let row = first(2); row <= last(2); row++) {
        for (let column = first(0); column <= last(0); column++) grid.file(triangle, column, row);
      }
      if (triangle % BATCH === 0) yield share;
    }
    return grid;
  }

  /** Those that hold a triangle. */
  get squares(): Square[] {
    return [...this.rows.values()].flatMap((row) => [...row.values()]);
  }

  /** Whether a triangle near the rectangle passes a test. It may be tried more than once. */
  some({ minX, maxX, minZ, maxZ }: Rect, test: (triangle: number) => boolean): boolean {
    const { side } = this;
    for (let row = Math.floor(minZ / side); row * side <= maxZ; row++) {
      for (let column = Math.floor(minX / side); column * side <= maxX; column++) {
        if (this.rows.get(row)?.get(column)?.triangles.some(test)) return true;
      }
    }
    return false;
  }

  private file(triangle: number, column: number, row: number): void {
    if (!this.rows.has(row)) this.rows.set(row, new Map());
    const squares = this.rows.get(row)!;
    if (!squares.has(column)) squares.set(column, { column, row, triangles: [] });
    squares.get(column)!.triangles.push(triangle);
  }
}
