import type { Point } from "../../mesh/geometry.js";
import { type Ink, Palette } from "./palette.js";

/** The floats that a vertex has of each attribute. The shaders say what they mean. */
export const ATTRIBUTES = { position: 3, heading: 3, nudge: 2, ink: 4 } as const;
export type Attribute = keyof typeof ATTRIBUTES;
export const ATTRIBUTE_NAMES = Object.keys(ATTRIBUTES) as Attribute[];

const FIRST_CAPACITY = 96;
/** In pixels, like every width and size here. */
const CASING = 1;
const HEAD_LENGTH = 12;
const HEAD_WIDTH = 11;

/** Gathers triangles, lines and marks, given in world space, as a list of triangles. Spare vertices are all zero. */
export class Sketch {
  readonly arrays = {} as Record<Attribute, Float32Array>;
  /** Positions are measured from here. It is exact in float32, as a world matrix needs. */
  readonly anchor = { x: 0, y: 0, z: 0 };
  count = 0;
  capacity = 0;
  private readonly heading = { x: 0, y: 0, z: 0 };

  constructor() {
    this.grow(FIRST_CAPACITY);
  }

  /** Starts afresh, for things that lie round `origin`. */
  clear(origin: Point): void {
    for (const name of ATTRIBUTE_NAMES) this.arrays[name].fill(0, 0, this.count * ATTRIBUTES[name]);
    for (const axis of ["x", "y", "z"] as const) this.anchor[axis] = Math.fround(origin[axis]);
    this.count = 0;
  }

  triangle(a: Point, b: Point, c: Point, ink: Ink): void {
    this.head(a, a);
    this.vertex(a, 0, 0, ink);
    this.vertex(b, 0, 0, ink);
    this.vertex(c, 0, 0, ink);
  }

  line(from: Point, to: Point, width: number, ink: Ink): void {
    if (!this.head(from, to)) return;
    const half = width / 2;
    this.vertex(from, 0, -half, ink);
    this.vertex(to, 0, -half, ink);
    this.vertex(to, 0, half, ink);
    this.vertex(from, 0, half, ink);
    this.vertex(from, 0, -half, ink);
    this.vertex(to, 0, half, ink);
  }

  /** A line through the points, with a dark rim. */
  stroke(points: readonly Point[], width: number, ink: Ink): void {
    for (let i = 1; i < points.length; i++) this.line(points[i - 1], points[i], width + 2 * CASING, Palette.casing);
    for (let i = 1; i < points.length; i++) this.line(points[i - 1], points[i], width, ink);
  }

  /** The head of an arrow that comes from `from`. Its middle is at `to`, so that it covers the end of the shaft. */
  arrowhead(from: Point, to: Point, ink: Ink): void {
    if (!this.head(from, to)) return;
    this.wedge(to, HEAD_LENGTH / 2 + 2 * CASING, -HEAD_LENGTH / 2 - CASING, HEAD_WIDTH + 3 * CASING, Palette.casing);
    this.wedge(to, HEAD_LENGTH / 2, -HEAD_LENGTH / 2, HEAD_WIDTH, ink);
  }

  diamond(at: Point, size: number, ink: Ink): void {
    this.head(at, at);
    const rimmed = size + 4 * CASING;
    for (let side = -1; side <= 1; side += 2) {
      this.wedge(at, (side * rimmed) / 2, 0, rimmed, Palette.casing);
      this.wedge(at, (side * size) / 2, 0, size, ink);
    }
  }

  private wedge(at: Point, tip: number, base: number, width: number, ink: Ink): void {
    this.vertex(at, tip, 0, ink);
    this.vertex(at, base, width / 2, ink);
    this.vertex(at, base, -width / 2, ink);
  }

  /** Sets the heading of the next vertices, and returns whether there is one. */
  private head(from: Point, to: Point): boolean {
    const length = Math.hypot(to.x - from.x, to.y - from.y, to.z - from.z);
    const scale = length > 0 ? 1 / length : 0;
    this.heading.x = scale * (to.x - from.x);
    this.heading.y = scale * (to.y - from.y);
    this.heading.z = scale * (to.z - from.z);
    return length > 0;
  }

  private vertex(at: Point, along: number, across: number, ink: Ink): void {
    if (this.count === this.capacity) this.grow(2 * this.capacity);
    const { arrays, anchor, heading } = this;
    const i = this.count++;
    arrays.position[3 * i] = at.x - anchor.x;
    arrays.position[3 * i + 1] = at.y - anchor.y;
    arrays.position[3 * i + 2] = at.z - anchor.z;
    arrays.heading[3 * i] = heading.x;
    arrays.heading[3 * i + 1] = heading.y;
    arrays.heading[3 * i + 2] = heading.z;
    arrays.nudge[2 * i] = along;
    arrays.nudge[2 * i + 1] = across;
    for (let channel = 0; channel < 4; channel++) arrays.ink[4 * i + channel] = ink[channel];
  }

  private grow(capacity: number): void {
    for (const name of ATTRIBUTE_NAMES) {
      const grown = new Float32Array(capacity * ATTRIBUTES[name]);
      if (this.capacity > 0) grown.set(this.arrays[name]);
      this.arrays[name] = grown;
    }
    this.capacity = capacity;
  }
}
