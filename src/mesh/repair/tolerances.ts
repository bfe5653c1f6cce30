import type { Floor } from "../floor.js";
import { measureScale, reachOf, type Scale } from "./measureScale.js";
import { estimateStep } from "./stepRule.js";

const OVERLAP_PER_SIZE = 1e-3;
const OVERLAP_PER_EDGE = 0.01;

/** What a clean floor must remember to be joined to another. All are finite lengths in world units. */
export interface Tolerances {
  /** Vertices and edges this close in the ground plane become one. It is never less than float32 can tell. */
  readonly weldDistance: number;
  /** The greatest difference in height at which two edges are joined. */
  readonly stepHeight: number;
  /** Overlapping floors this close in height are one floor. It is far less than a step, so storeys stay apart. */
  readonly overlapHeight: number;
}

export function tolerancesAt(scale: Scale, stepHeight = estimateStep(scale)): Tolerances {
  return {
    weldDistance: reachOf(scale),
    stepHeight: stepHeight + scale.resolution,
    overlapHeight: Math.min(stepHeight, OVERLAP_PER_SIZE * scale.size, OVERLAP_PER_EDGE * scale.typicalEdge),
  };
}

/** The default tolerances of a floor whose own were not kept. */
export function tolerancesOf({ points, corners }: Floor): Tolerances {
  if (corners.length === 0) return { weldDistance: 0, stepHeight: 0, overlapHeight: 0 };
  const positions = new Float64Array(1.5 * points.length);
  for (let vertex = 0; 2 * vertex < points.length; vertex++) {
    positions[3 * vertex] = points[2 * vertex];
    positions[3 * vertex + 2] = points[2 * vertex + 1];
  }
  return tolerancesAt(measureScale({ positions, indices: corners }, undefined, { x: 0, y: 0, z: 0 }));
}

/**
 * The tolerances where two floors meet. The coarser floor sets how exactly edges can meet, and the finer one how close
 * storeys can be. Heights that differ by no more than welding explains always count as one.
 */
export function tolerancesBetween(a: Tolerances, b: Tolerances): Tolerances {
  const weldDistance = Math.max(a.weldDistance, b.weldDistance);
  return {
    weldDistance,
    stepHeight: Math.max(a.stepHeight, b.stepHeight, 2 * weldDistance),
    overlapHeight: Math.max(Math.min(a.overlapHeight, b.overlapHeight), 2 * weldDistance),
  };
}
