import type { Point } from "harmonav";
import { planDistance } from "../../test/support/floorOracle.js";
import { type Row, whole } from "../table.js";

/** From rest, a free agent goes about twice as far, or more, in the frames of a run. */
const LEAST_WAY = 0.5;
const LEAST_MOVED_SHARE = 0.95;

export type FloorTest = (point: Point) => boolean;

/** The counts mean nothing unless the agents did their work, so the run fails if they did not. */
export function checkPlaces(isOnFloor: FloorTest, start: Float32Array, end: Float32Array): Row {
  const pointOf = (all: Float32Array, i: number): Point => ({ x: all[3 * i], y: all[3 * i + 1], z: all[3 * i + 2] });
  const count = start.length / 3;
  let moved = 0;
  let onFloor = 0;
  for (let i = 0; i < count; i++) {
    if (planDistance(pointOf(start, i), pointOf(end, i)) > LEAST_WAY) moved++;
    if (isOnFloor(pointOf(end, i))) onFloor++;
  }
  if (onFloor < count || moved < LEAST_MOVED_SHARE * count) {
    console.error(`Of ${count} agents, only ${onFloor} are on the floor and ${moved} have moved.`);
    process.exitCode = 1;
  }
  return { [`Agents that moved over ${LEAST_WAY}`]: whole(moved), "Agents on the floor": whole(onFloor) };
}
