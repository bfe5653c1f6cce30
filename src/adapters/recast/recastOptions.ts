import { checkOptions, describe } from "../../mesh/checks.js";
import { NavError } from "../../mesh/navError.js";

/** Recast's settings, under its own names and in its own units. The defaults suit a person in a level in metres. */
export interface RecastOptions {
  /** The width of a cell, in world units. Default 0.2. */
  cs?: number;
  /** The height of a cell, in world units. Default: half of `cs`. */
  ch?: number;
  /** The steepest floor, in degrees. Default 45. */
  walkableSlopeAngle?: number;
  /** The least headroom, in cell heights. Default: 1.8 world units. */
  walkableHeight?: number;
  /** The highest step, in cell heights. Default: 0.5 world units. */
  walkableClimb?: number;
  /** How far the navmesh keeps from walls, in cell widths. Default: 0.4 world units. */
  walkableRadius?: number;
  /** The longest wall edge, in cell widths, or 0 for no limit. Default 40. */
  maxEdgeLen?: number;
  /** How far a wall may stray from the cells' outline, in cell widths. Default 1.3. */
  maxSimplificationError?: number;
  /** Islands smaller than a square of this side, in cell widths, are dropped. Default 8. */
  minRegionArea?: number;
  /** Regions smaller than a square of this side, in cell widths, join a neighbour. Default 20. */
  mergeRegionArea?: number;
  /** From 3 to 6. Default 6. */
  maxVertsPerPoly?: number;
  /** The spacing of height samples, in cell widths, or 0 for none. Default 6. */
  detailSampleDist?: number;
  /** How far the navmesh may stray from those samples, in cell heights. Default 1. */
  detailSampleMaxError?: number;
  /** The side of a tile in cell widths, or 0 to build in one piece. Tiles need less memory. Default 0. */
  tileSize?: number;
}

/** A chunk's bounds, and Recast's settings. Give every chunk of a world the same settings. */
export interface ChunkOptions extends Omit<RecastOptions, "tileSize"> {
  /** The chunk's least corner in the ground plane, in world units. A chunk has no top or bottom. */
  min: { x: number; z: number };
  /** Its greatest corner. */
  max: { x: number; z: number };
}

/** @internal */
export type RecastSettings = Required<RecastOptions>;

/** The limits are those of the integers in which Recast keeps each setting. */
const RANGES: Record<keyof RecastOptions, { min: number; max: number; whole?: true }> = {
  cs: { min: 1e-6, max: 1e6 },
  ch: { min: 1e-6, max: 1e6 },
  walkableSlopeAngle: { min: 0, max: 90 },
  walkableHeight: { min: 1, max: 255, whole: true },
  walkableClimb: { min: 0, max: 255, whole: true },
  walkableRadius: { min: 0, max: 127, whole: true },
  maxEdgeLen: { min: 0, max: 46_340, whole: true },
  maxSimplificationError: { min: 0, max: 65_535 },
  minRegionArea: { min: 0, max: 46_340, whole: true },
  mergeRegionArea: { min: 0, max: 46_340, whole: true },
  maxVertsPerPoly: { min: 3, max: 6, whole: true },
  detailSampleDist: { min: 0, max: 65_535 },
  detailSampleMaxError: { min: 0, max: 65_535 },
  tileSize: { min: 0, max: 4096, whole: true },
};

/** @internal Checks the options, and fills in the defaults. */
export function resolveRecastOptions(options: RecastOptions): RecastSettings {
  checkOptions("The Recast options", options);
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  for (const [name, value] of given) checkSetting(name, value);
  const settings: RecastSettings = { ...defaultsFor(options), ...Object.fromEntries(given) };
  for (const name of ["walkableHeight", "walkableClimb", "walkableRadius"] as const) {
    if (settings[name] <= RANGES[name].max) continue;
    throw new NavError(
      `The default ${name}, for a person in a level in metres, is ${settings[name]} cells of this size, but Recast ` +
        `allows ${RANGES[name].max}. Use larger cells, or give walkableHeight, walkableClimb and walkableRadius.`,
    );
  }
  return settings;
}

function defaultsFor({ cs = 0.2, ch = cs / 2 }: RecastOptions): RecastSettings {
  return {
    cs,
    ch,
    walkableSlopeAngle: 45,
    walkableHeight: Math.max(3, Math.round(1.8 / ch)),
    walkableClimb: Math.max(1, Math.round(0.5 / ch)),
    walkableRadius: Math.max(1, Math.round(0.4 / cs)),
    maxEdgeLen: 40,
    maxSimplificationError: 1.3,
    minRegionArea: 8,
    mergeRegionArea: 20,
    maxVertsPerPoly: 6,
    detailSampleDist: 6,
    detailSampleMaxError: 1,
    tileSize: 0,
  };
}

/** @internal */
export function isRecastOption(name: string): boolean {
  return Object.hasOwn(RANGES, name);
}

function checkSetting(name: string, value: unknown): void {
  if (!isRecastOption(name)) {
    throw new NavError(`There is no Recast option "${name}". The options are ${Object.keys(RANGES).join(", ")}.`);
  }
  const { min, max, whole } = RANGES[name as keyof RecastOptions];
  if (typeof value === "number" && value >= min && value <= max && (!whole || Number.isInteger(value))) return;
  const hint = whole && name.startsWith("walkable") ? " It counts cells, not world units." : "";
  throw new NavError(
    `${name} must be a ${whole ? "whole " : ""}number from ${min} to ${max}, but it is ${describe(value)}.${hint}`,
  );
}
