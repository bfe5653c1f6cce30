import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** Real levels that other people made. They are no part of the repository, so they may be absent. */
export const corpusFolder = fileURLToPath(new URL("../../../shared/corpus", import.meta.url));
export const hasCorpus = existsSync(join(corpusFolder, "navmeshes"));

/** The frame time and agent with which stretch is measured, avoidance off. */
export const TRIP_STEP = 1 / 30;
export const TRIP_AGENT = { maxSpeed: 3.5, maxAcceleration: 105, radius: 0.1, reachRadius: 0.1 };

/** The path of a file such as `levels/level.glb`. */
export function corpusPath(file: string) {
  return join(corpusFolder, file);
}

export function corpusNavmesh(name: string) {
  return parseObj(readFileSync(corpusPath(`navmeshes/${name}.obj`), "utf8"));
}

/** Level geometry, as input for Recast: dungeon, nav_test or undulating. */
export function corpusLevel(name: string) {
  return parseObj(readFileSync(corpusPath(`levels/${name}.obj`), "utf8"));
}

/** Trips as `{ from, to, shortest }`: two points `{ x, y, z }`, and the exact shortest length in the ground plane. */
export function corpusTrips(name: string) {
  const trips: { from: number[]; to: number[]; shortest: number }[] = JSON.parse(
    readFileSync(corpusPath(`trips/${name}.json`), "utf8"),
  );
  return trips.map(({ from, to, shortest }) => ({ from: toPoint(from), to: toPoint(to), shortest }));
}

function toPoint([x, y, z]: number[]) {
  return { x, y, z };
}

function parseObj(text: string) {
  const positions: number[] = [];
  const indices: number[] = [];
  for (const line of text.split("\n")) {
    const [keyword, ...words] = line.trim().split(/\s+/);
    if (keyword === "v") positions.push(...words.slice(0, 3).map(Number));
    if (keyword !== "f") continue;
    const corners = words.map((word) => parseInt(word) - 1);
    for (let i = 2; i < corners.length; i++) indices.push(corners[0], corners[i - 1], corners[i]);
  }
  return { positions, indices };
}
