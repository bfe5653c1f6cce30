import type { NavGeometry } from "../../../mesh/geometry.js";
import { NavError } from "../../../mesh/navError.js";
import type { Bounds } from "../levelGrid.js";
import type { RecastSettings } from "../recastOptions.js";
import type { Body } from "./levelOptions.js";

/** Cells to a radius: the default, the default's limit on a large level, and the fewest that leave a door open. */
const FINE = 8;
const COARSE = 4;
const FEWEST = 2;
/** Recast takes a few seconds over so many cells. */
const CELL_BUDGET = 4e6;
/** A wall takes every cell that it touches, and so up to a cell's diagonal of the floor. */
const LOST_CELLS = 1.45;
/** Round a corner, the bake's clearance stands out by this much. */
const CORNER_BULGE = 1.09;
/** Recast keeps headroom in 8 bits, and heights in 13. */
const MOST_HEADROOM = 250;
const MOST_HEIGHT = 8000;

/** The width of a cell, for the least radius that must pass its doors. */
export function chooseCellSize(level: NavGeometry, radius: number, given: number | undefined): number {
  if (given === undefined) {
    return Math.min(Math.max(Math.sqrt(upwardArea(level) / CELL_BUDGET), radius / FINE), radius / COARSE);
  }
  if (given <= radius / FEWEST) return given;
  throw new NavError(
    `A cellSize of ${given} could seal a door that an agent of radius ${radius} fits. Give at most ${radius / FEWEST}.`,
  );
}

/** The greatest clearance that leaves open every gap wider than twice the radius, wherever the cells fall. */
export function clearanceFor(radius: number, cellSize: number): number {
  return (radius - LOST_CELLS * cellSize) / CORNER_BULGE;
}

/**
 * Recast erodes nothing: the bake's clearance does, which is exact, and holds for placed obstacles too. Each size is
 * rounded so that what the agent can do stays possible.
 */
export function recastSettingsFor(body: Body, cs: number, { min, max }: Bounds): RecastSettings {
  const leastForLevel = (max.y - min.y) / MOST_HEIGHT;
  if (leastForLevel > body.height / 10) {
    throw new NavError(
      `The level is ${max.y - min.y} high, too much for an agentHeight of ${body.height}. Is it free of a sky box?`,
    );
  }
  const ch = Math.max(Math.min(cs / 2, body.height / 20), body.height / MOST_HEADROOM, leastForLevel);
  // Recast takes a cell for a ledge if its two neighbours differ by more than a step.
  const slopeRise = 2 * cs * Math.tan((body.slope * Math.PI) / 180) + ch;
  const radiusInCells = Math.round(body.radius / cs);
  return {
    cs,
    ch,
    // So that a ramp of exactly the greatest slope counts, in spite of float32.
    walkableSlopeAngle: body.slope + 0.01,
    walkableHeight: Math.floor(body.height / ch) - 1,
    walkableClimb: Math.ceil(Math.max(body.step, slopeRise) / ch),
    walkableRadius: 0,
    maxEdgeLen: 0,
    // From 1 on, the outlines on the two sides of a thin wall can cross, and agents would pass through it.
    maxSimplificationError: 0.95,
    minRegionArea: FEWEST,
    mergeRegionArea: 20,
    maxVertsPerPoly: 6,
    detailSampleDist: Math.min(2 * radiusInCells, 16),
    detailSampleMaxError: Math.max(1, body.height / 20 / ch),
    tileSize: 0,
  };
}

/** In the ground plane. */
function upwardArea({ positions, indices }: NavGeometry): number {
  let area = 0;
  for (let at = 0; at < indices.length; at += 3) {
    const a = 3 * indices[at];
    const b = 3 * indices[at + 1];
    const c = 3 * indices[at + 2];
    const up =
      (positions[b + 2] - positions[a + 2]) * (positions[c] - positions[a]) -
      (positions[b] - positions[a]) * (positions[c + 2] - positions[a + 2]);
    area += Math.max(up, 0) / 2;
  }
  return area;
}
