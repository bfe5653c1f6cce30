import type { Point } from "harmonav/core";
import { BAND_COUNT, type Bands, outlineOf } from "./bands.js";
import { type Floor, nextCorner } from "./floor.js";
import type { View } from "./study.js";

/** Half the side of a picture, in the shape's units. */
export const EXTENT = 1.06;

export const COLOURS = {
  paper: "#0d2230",
  floor: "#1f5468",
  wall: "#a9c3cf",
  source: "#2fd66f",
  target: "#f5394b",
  minimum: "#3ff0ff",
  triangle: "#ffffff",
  edge: "#ff7ad1",
};

const RAMP = [
  [255, 214, 102],
  [150, 200, 110],
  [52, 160, 140],
  [40, 106, 150],
  [52, 56, 120],
];

/** From the target outwards. */
export const BAND_COLOURS = Array.from({ length: BAND_COUNT }, (_, band) => {
  const place = (band / (BAND_COUNT - 1)) * (RAMP.length - 1);
  const stop = Math.min(Math.floor(place), RAMP.length - 2);
  return `rgb(${RAMP[stop].map((low, i) => Math.round(low + (place - stop) * (RAMP[stop + 1][i] - low))).join(" ")})`;
});

/** Draws in a square of a canvas, with x to the right and z upwards. Widths and radii are in the canvas's own units. */
export class Picture {
  private readonly scale: number;

  constructor(
    private readonly context: CanvasRenderingContext2D,
    private readonly side: number,
  ) {
    this.scale = side / (2 * EXTENT);
    context.lineJoin = context.lineCap = "round";
  }

  bands({ regions }: Bands): void {
    regions.forEach((loops, i) => {
      this.region(loops, BAND_COLOURS[BAND_COUNT - 1 - i]);
      this.stroke("#0d223059", 0.7);
    });
    this.outline(regions[0]);
    this.stroke(COLOURS.wall, 1.2);
  }

  /** The floor in one colour. */
  plain(floor: Floor): void {
    this.region(outlineOf(floor), COLOURS.floor);
    this.stroke(COLOURS.wall, 1.2);
  }

  mesh({ positions, indices }: Floor): void {
    this.context.beginPath();
    indices.forEach((from, corner) => {
      const to = indices[nextCorner(corner)];
      if (from > to) return;
      this.moveTo(positions[3 * from], positions[3 * from + 2]);
      this.lineTo(positions[3 * to], positions[3 * to + 2]);
    });
    this.stroke("#ffffff4d", 0.5);
  }

  path(points: readonly Point[], colour: string, width: number): void {
    this.context.beginPath();
    for (const { x, z } of points) this.lineTo(x, z);
    this.stroke("#0d2230a0", width + 2);
    this.stroke(colour, width);
  }

  /** Both traces, with a ring where one is stuck, and the spurious minima. */
  findings({ minima, edge, triangle }: View): void {
    this.path(edge.points, COLOURS.edge, 1.5);
    this.path(triangle.points, COLOURS.triangle, 2.5);
    for (const minimum of minima) this.dot(minimum, COLOURS.minimum, minima.length > 50 ? 2 : 4);
    for (const { points, complete } of [edge, triangle]) {
      if (complete) continue;
      this.circle(points[points.length - 1], 12);
      this.stroke(COLOURS.target, 2);
    }
  }

  disc(point: Point, colour: string, radius: number): void {
    this.circle(point, radius);
    this.context.fillStyle = colour;
    this.context.fill();
  }

  dot(point: Point, colour: string, radius: number): void {
    this.disc(point, COLOURS.paper, 1.3 * radius);
    this.disc(point, colour, radius);
    this.stroke("white", 0.25 * radius);
  }

  private circle({ x, z }: Point, radius: number): void {
    this.context.beginPath();
    this.context.arc(this.side / 2 + x * this.scale, this.side / 2 - z * this.scale, radius, 0, 2 * Math.PI);
  }

  private outline(loops: Float32Array[]): void {
    this.context.beginPath();
    for (const loop of loops) {
      this.moveTo(loop[0], loop[1]);
      for (let at = 2; at < loop.length; at += 2) this.lineTo(loop[at], loop[at + 1]);
      this.lineTo(loop[0], loop[1]);
    }
  }

  private region(loops: Float32Array[], colour: string): void {
    this.outline(loops);
    this.context.fillStyle = colour;
    this.context.fill("evenodd");
  }

  private moveTo(x: number, z: number): void {
    this.context.moveTo(this.side / 2 + x * this.scale, this.side / 2 - z * this.scale);
  }

  private lineTo(x: number, z: number): void {
    this.context.lineTo(this.side / 2 + x * this.scale, this.side / 2 - z * this.scale);
  }

  private stroke(colour: string, width: number): void {
    this.context.strokeStyle = colour;
    this.context.lineWidth = width;
    this.context.stroke();
  }
}
