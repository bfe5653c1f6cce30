import { crc32 } from "node:zlib";
import { bakeField } from "harmonav/core";
import { at, cells, join, maze, seeded, transformed } from "../support/levels.js";

/** A maze with loops and a repeated cell, and a small island beside it. */
export const level = join(
  maze(6, 3, 1),
  cells(1, 1),
  transformed(cells(2, 2), (x, y, z) => [x + 20, y + 1, z]),
);

export const dense = bakeField(level);
export const layered = bakeField(level, { memoryBudget: Math.floor(0.97 * dense.byteLength) });

/** Two rooms with a shut door and an open one, a swamp, and a ledge that is reached by links. */
const rooms = join(
  cells(9, 5, (x, z) => x !== 4 || z === 0 || z === 4),
  transformed(cells(2, 2), (x, y, z) => [x + 12, y + 1, z]),
  transformed(cells(2, 2), (x, y, z) => [x + 12, y, z + 4]),
);
const door = (name: string, z: number, enabled: boolean) =>
  ({ type: "box", center: at(4.5, z, 1), size: at(0.2, 1, 2), name, enabled }) as const;
const furnishings = {
  directness: 7,
  memoryBudget: 70e3,
  obstacles: [door("south", 0.5, true), door("north", 4.5, false)],
  areas: [{ points: [at(1, 1), at(3, 1), at(3, 3), at(1, 3)], cost: 4, speedFactor: 0.5 }],
  links: [
    { from: at(8.5, 1), to: at(12.5, 1, 1), motion: "jump", name: "ledge" },
    { from: at(13, 1.5, 1), to: at(13, 5), bidirectional: false, motion: "teleport" },
  ],
} as const;
export const furnished = bakeField(rooms, furnishings);

/** Gives altered bytes the checksum that they should have, by zlib's reckoning. */
export function resealed(bytes: Uint8Array) {
  viewOf(bytes).setUint32(bytes.length - 4, crc32(bytes.subarray(0, -4)), true);
  return bytes;
}

export function viewOf(bytes: Uint8Array) {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Where the content of each section is, by the documented layout. */
export function sectionsOf(bytes: Uint8Array) {
  const sections: Record<string, { start: number; length: number }> = {};
  for (let at = 16; at < bytes.length - 4;) {
    const length = viewOf(bytes).getUint32(at + 4, true);
    sections[String.fromCharCode(...bytes.subarray(at, at + 4))] = { start: at + 8, length };
    at += 8 + length;
  }
  return sections;
}

/** The answers to every kind of query, at seeded places. */
export function answersOf(field, trips: number, seed = 1) {
  const random = seeded(seed);
  return Array.from({ length: trips }, () => {
    const [from, to] = [field.randomPoint(random), field.randomPoint(random)];
    const queries = ["findPath", "distance", "raycast", "moveAlong"].map((query) => field[query](from, to));
    return [...queries, field.closestPoint({ ...to, x: to.x + 3 }), field.randomPoint(random, from)];
  });
}
