import { readFileSync } from "node:fs";
import { crc32 } from "node:zlib";
import { bakeField, Crowd } from "harmonav/core";
import { preparePiece } from "../../src/bake/bakeSteps.js";
import { changeField } from "../../src/field/rebake.js";
import { at, cells, join, maze, seeded, transformed } from "../support/levels.js";

/** A maze with loops and a repeated cell, and a small island beside it. */
export const level = join(
  maze(6, 3, 1),
  cells(1, 1),
  transformed(cells(2, 2), (x, y, z) => [x + 20, y + 1, z]),
);

export const plain = bakeField(level);
export const lean = bakeField(level, { memoryBudget: plain.byteLength - 1 });

/** Two rooms with a shut door and an open one, a swamp, and a ledge that is reached by links. */
const rooms = join(
  cells(9, 5, (x, z) => x !== 4 || z === 0 || z === 4),
  transformed(cells(2, 2), (x, y, z) => [x + 12, y + 1, z]),
  transformed(cells(2, 2), (x, y, z) => [x + 12, y, z + 4]),
);
const door = (name: string, z: number, enabled: boolean) =>
  ({ type: "box", center: at(4.5, z, 1), size: at(0.2, 1, 2), name, enabled, isDoor: true }) as const;
const furnishings = {
  directness: 7,
  clearance: 0.1,
  stepHeight: 0.25,
  memoryBudget: 2e6,
  obstacles: [door("south", 0.5, true), door("north", 4.5, false)],
  areas: [
    { points: [at(1, 1), at(3, 1), at(3, 3), at(1, 3)], cost: 4, speedFactor: 0.5, name: "swamp" },
    { triangles: [12, 13], speedFactor: 2 },
  ],
  links: [
    { from: at(8.5, 1), to: at(12.5, 1, 1), motion: "jump", name: "ledge" },
    { from: at(13, 1.5, 1), to: at(13, 5), bidirectional: false, motion: "teleport" },
  ],
} as const;
export const furnished = bakeField(rooms, furnishings);

/** A field with a yard beside its first room, and a porch with a repeated cell beside that. */
export function withPieces(field) {
  const { contents, recipe } = field.bake;
  const moved = (level, by: number) => transformed(level, (x, y, z) => [x + by, y, z]);
  const yard = preparePiece(moved(cells(3, 3), -3), recipe, "yard");
  const porch = preparePiece(moved(join(cells(2, 1), cells(1, 1)), -5), recipe);
  return changeField(field, { ...contents, pieces: [...contents.pieces, yard, porch] });
}

export const pieced = withPieces(furnished);

/** Users keep such files, so they are never saved again. */
export function fixture(version: number) {
  return new Uint8Array(readFileSync(new URL(`../fixtures/version${version}.field`, import.meta.url)));
}

export const same = (a: Uint8Array, b: Uint8Array) => Buffer.compare(a, b) === 0;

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

/** A file with the JSON of one section changed, and resealed. */
export function withJson(bytes: Uint8Array, tag: string, change: (json) => void) {
  const { start, length } = sectionsOf(bytes)[tag];
  const json = jsonOf(bytes, tag);
  change(json);
  const text = Buffer.from(JSON.stringify(json));
  const content = Buffer.alloc(4 * Math.ceil(text.length / 4), " ");
  content.set(text);
  const changed = Buffer.concat([bytes.subarray(0, start), content, bytes.subarray(start + length)]);
  changed.writeUint32LE(changed.length, 12);
  changed.writeUint32LE(content.length, start - 4);
  return resealed(changed);
}

export function jsonOf(bytes: Uint8Array, tag: string) {
  const { start, length } = sectionsOf(bytes)[tag];
  return JSON.parse(new TextDecoder().decode(bytes.subarray(start, start + length)));
}

export function walkThrough(field, from, to) {
  const crowd = new Crowd(field);
  const agent = crowd.addAgent(from);
  agent.target = to;
  const trail = [];
  while (agent.state !== "arrived" && trail.length < 3000) {
    crowd.update(1 / 30);
    trail.push({ ...agent.position });
  }
  return { state: agent.state, trail };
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
