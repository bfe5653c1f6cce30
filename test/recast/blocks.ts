import { type Level, transformed } from "../support/levels.js";

/** A closed box between two corners, with its faces outwards. With no thickness it is a two-sided plane. */
export function block(x0: number, y0: number, z0: number, x1: number, y1: number, z1: number): Level {
  const positions = Array.from({ length: 8 }, (_, i) => [i & 1 ? x1 : x0, i & 2 ? y1 : y0, i & 4 ? z1 : z0]).flat();
  const faces = ["2673", "0154", "0462", "1375", "0231", "4576"];
  return { positions, indices: faces.flatMap((face) => [0, 1, 2, 0, 2, 3].map((corner) => Number(face[corner]))) };
}

/** A turn about Y and then a shift, for a level and for its points. */
export function placement(angle: number, dx: number, dy: number, dz: number) {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const point = (x: number, z: number, y = 0) => ({ x: x * cos - z * sin + dx, y: y + dy, z: x * sin + z * cos + dz });
  return { point, level: (level: Level) => transformed(level, (x, y, z) => Object.values(point(x, z, y))) };
}
