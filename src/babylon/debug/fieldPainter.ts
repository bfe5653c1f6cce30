import { Gauge } from "../../steering/gauge.js";
import { type FieldTables, islandOf } from "../../kernel/tables.js";
import type { Point } from "../../mesh/geometry.js";
import { floorTriangles, standOnFloor, toLocal } from "../../mesh/nearestFloor.js";
import { Spot } from "../../mesh/spot.js";
import { pullInside } from "../../mesh/walk.js";
import { Words } from "../../mesh/words.js";
import { cornersOf } from "./drawFloor.js";
import { MILLISECONDS_PER_FRAME } from "./places.js";
import type { Sketch } from "./sketch.js";

/** Triangles are split until no edge is longer than the side of a square of which this many cover the floor. */
const SQUARES = 1500;
const OPACITY = 0.85;
/** Reading the clock costs about as much as a sample. */
const SAMPLES_PER_LOOK = 64;

/** Samples the distance to a target all over one floor, a little in each frame, and writes it into a sketch's ink. */
export class FieldPainter {
  private readonly samples: Spot[] = [];
  /** The sample at each vertex of the sketch. */
  private readonly sampleOf: number[] = [];
  private readonly distances: Float32Array;
  private readonly gauge: Gauge;
  private readonly target = new Spot();
  private readonly tables: FieldTables;
  private readonly latest = new Spot();
  private next: number;
  /** The distance at the dark end. It falls only by half or more, so that the contours hold still. */
  private range = 0;

  constructor(
    private readonly sketch: Sketch,
    readonly source: FieldTables,
  ) {
    // A sweep outlasts the frame, and a re-bake writes over the crowd's triangles.
    const tables = (this.tables = {
      ...source,
      triangles: new Words(source.triangles.ints.slice(), source.triangles.layer),
    });
    sketch.clear(tables.origin);
    this.subdivide();
    this.distances = new Float32Array(this.samples.length);
    this.next = this.samples.length;
    this.gauge = new Gauge(tables);
  }

  get isSweeping(): boolean {
    return this.next < this.samples.length;
  }

  /** Returns whether the ink has changed. A whole sweep is for one place, so that the picture has no seams. */
  advance(place: Point): boolean {
    const { samples, distances, target, latest } = this;
    if (!this.isSweeping) {
      standOnFloor(this.tables, place, latest);
      if (latest.x === target.x && latest.z === target.z && latest.triangle === target.triangle) return false;
      target.copy(latest);
      this.next = 0;
    }
    const deadline = performance.now() + MILLISECONDS_PER_FRAME;
    while (this.next < samples.length) {
      distances[this.next] = this.gauge.distance(samples[this.next], target);
      if (++this.next % SAMPLES_PER_LOOK === 0 && performance.now() > deadline) break;
    }
    if (this.isSweeping) return false;
    this.paint();
    return true;
  }

  private paint(): void {
    const { distances, sampleOf } = this;
    const { ink } = this.sketch.arrays;
    const most = distances.reduce((most, distance) => (distance < Infinity ? Math.max(most, distance) : most), 0);
    if (most > this.range || most < this.range / 2) this.range = most;
    for (let vertex = 0; vertex < sampleOf.length; vertex++) {
      const distance = distances[sampleOf[vertex]];
      ink[4 * vertex] = distance < Infinity ? distance : 0;
      ink[4 * vertex + 1] = this.range || 1;
      ink[4 * vertex + 3] = distance < Infinity ? OPACITY : 0;
    }
  }

  /** Halves longest edges. Neighbours then split a shared edge alike, and share its samples. */
  private subdivide(): void {
    const { tables, sketch, samples } = this;
    const floor = floorTriangles(tables);
    const triangles = floor.map((triangle) => cornersOf(tables, triangle));
    const squareArea = triangles.reduce((sum, corners) => sum + areaOf(...corners), 0) / SQUARES;
    const known = new Map<string, number>();
    const sample = (point: Point, triangle: number): number => {
      const key = `${islandOf(tables, triangle)} ${point.x} ${point.y} ${point.z}`;
      if (!known.has(key)) known.set(key, samples.push(spotIn(tables, triangle, point)) - 1);
      return known.get(key)!;
    };
    const split = (a: Point, b: Point, c: Point, triangle: number): void => {
      if (squaredGap(a, b) < Math.max(squaredGap(b, c), squaredGap(c, a))) return split(b, c, a, triangle);
      if (squaredGap(a, b) <= squareArea) {
        this.sampleOf.push(sample(a, triangle), sample(b, triangle), sample(c, triangle));
        return sketch.triangle(a, b, c, [0, 1, 0, 0]);
      }
      const middle = { x: (a.x + b.x) / 2, y: (a.y + b.y) / 2, z: (a.z + b.z) / 2 };
      split(a, middle, c, triangle);
      split(middle, b, c, triangle);
    };
    triangles.forEach((corners, i) => split(...corners, floor[i]));
  }
}

function spotIn(tables: FieldTables, triangle: number, point: Point): Spot {
  const spot = new Spot();
  toLocal(tables, point, spot);
  spot.triangle = triangle;
  pullInside(tables, spot);
  return spot;
}

function squaredGap(a: Point, b: Point): number {
  return (a.x - b.x) ** 2 + (a.z - b.z) ** 2;
}

function areaOf(a: Point, b: Point, c: Point): number {
  return Math.abs((b.x - a.x) * (c.z - a.z) - (b.z - a.z) * (c.x - a.x)) / 2;
}
