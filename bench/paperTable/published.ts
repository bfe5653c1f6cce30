import type { ShapeName } from "../../examples/shared/paperShapes.js";

/** Milliseconds for one path to a new target. */
export interface PathTimes {
  green: number;
  tv: number;
  dense: number;
  sparse: number;
}

export interface PublishedRow extends PathTimes {
  shape: ShapeName;
  vertices: number;
  walls: number;
  /** The vertices at which a path needs the distance. */
  onPath: number;
  sparsity: number;
  /** The kernel's preprocessing time over the factorisation's. */
  preprocessing: number;
}

/** From Table I of Chen, Gotsman and Hormann. "holes" is its Convex Holes. */
export const PUBLISHED: PublishedRow[] = [
  {
    shape: "disk",
    vertices: 16002,
    walls: 397,
    green: 5.296,
    tv: 0.052,
    dense: 0.067,
    sparse: 0.056,
    onPath: 155,
    sparsity: 0,
    preprocessing: 0.515 / 0.077,
  },
  {
    shape: "concave",
    vertices: 8319,
    walls: 499,
    green: 2.873,
    tv: 0.121,
    dense: 0.143,
    sparse: 0.016,
    onPath: 295,
    sparsity: 0.88,
    preprocessing: 0.309 / 0.04,
  },
  {
    shape: "holes",
    vertices: 5815,
    walls: 491,
    green: 0.997,
    tv: 0.131,
    dense: 0.148,
    sparse: 0.016,
    onPath: 282,
    sparsity: 0.84,
    preprocessing: 0.188 / 0.027,
  },
  {
    shape: "maze",
    vertices: 18929,
    walls: 6167,
    green: 2.913,
    tv: 8.826,
    dense: 8.565,
    sparse: 0.133,
    onPath: 1407,
    sparsity: 0.99,
    preprocessing: 5.264 / 0.046,
  },
];
