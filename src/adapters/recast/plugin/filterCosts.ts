import type { QueryFilter } from "recast-navigation";
import { LEAST_FACTOR, MOST_FACTOR } from "../../../mesh/features/areas.js";
import { NavError } from "../../../mesh/navError.js";
import { areaIn, flagsIn, nameOf, type Surface } from "./surface.js";
import type { Survey } from "./survey.js";
import type { Terrain } from "./terrain.js";

export type Filter = Pick<QueryFilter, "includeFlags" | "excludeFlags" | "getAreaCost">;

/** What a filter means for one level. */
export interface FilterCosts {
  /** The same for any two filters that mean the same. */
  readonly name: string;
  /** For a profile. It has only what the filter changes. */
  readonly costs: Readonly<Record<string, number>>;
  /** The surfaces of the floor that `costs` names. */
  readonly surfaces: readonly Surface[];
}

/** How many readings are kept, so that a filter whose costs never rest does not fill the memory. */
const MOST_KEPT = 256;

/** Reads filters against the flags and areas that a level has now. Make a new one when those change. */
export class FilterReader {
  /** The surfaces of the floor, from the widest down. */
  private readonly floor: Surface[];
  private readonly areas: number[];
  private readonly kept = new Map<string, FilterCosts | null | "no floor">();

  constructor(
    private readonly terrain: Terrain,
    private readonly warn: (message: string) => void,
  ) {
    this.floor = rankSurfaces(terrain.survey);
    const connections = Array.from(terrain.survey.connections.values(), ({ surface }) => surface);
    this.areas = [...new Set([...this.floor, ...connections].map(areaIn))];
  }

  /** Null if the filter changes nothing. Detour does not tell of a change to a filter, so each use reads it again. */
  read(filter: Filter): FilterCosts | null | "no floor" {
    let key = `${filter.includeFlags} ${filter.excludeFlags}`;
    for (const area of this.areas) key += ` ${filter.getAreaCost(area)}`;
    if (!this.kept.has(key)) {
      if (this.kept.size >= MOST_KEPT) this.kept.clear();
      this.kept.set(key, this.translate(filter));
    }
    return this.kept.get(key)!;
  }

  leavesFloor(costs: FilterCosts["costs"]): boolean {
    return this.floor.some((surface) => costs[nameOf(surface)] !== Infinity);
  }

  private translate(filter: Filter): FilterCosts | null | "no floor" {
    const { terrain } = this;
    const { includeFlags, excludeFlags } = filter;
    const passes = (surface: Surface): boolean =>
      (flagsIn(surface) & includeFlags) !== 0 && (flagsIn(surface) & excludeFlags) === 0;
    const plain = this.floor.find(passes);
    if (plain === undefined) return "no floor";
    // Only the ratios of costs choose a way, so the widest surface is the unit, and needs no area.
    const unit = readCost(filter, plain);
    const costOf = (surface: Surface): number => {
      if (!passes(surface)) return Infinity;
      const cost = readCost(filter, surface);
      return this.limit(terrain.costOf(surface) * (cost === unit ? 1 : cost / unit), surface);
    };
    const isChanged = (surface: Surface): boolean => costOf(surface) !== terrain.costOf(surface);

    const surfaces = this.floor.filter(isChanged).sort((a, b) => a - b);
    const entries = surfaces.map((surface): [string, number] => [nameOf(surface), costOf(surface)]);
    [...terrain.survey.connections.values()].forEach(({ link, surface }, index) => {
      if (!isChanged(surface)) return;
      entries.push([terrain.links[index].name!, passes(surface) ? link.cost! * costOf(surface) : Infinity]);
    });
    if (entries.length === 0) return null;
    return { name: `A filter: ${entries.join("; ")}`, costs: Object.fromEntries(entries), surfaces };
  }

  private limit(cost: number, surface: Surface): number {
    const limited = Math.min(Math.max(cost, LEAST_FACTOR), MOST_FACTOR);
    if (limited !== cost) {
      this.warn(
        `A filter's cost for area ${areaIn(surface)} counts as ${limited} times that of most of the floor, ` +
          "which is the limit. To forbid an area, give its polygons a flag, and exclude that.",
      );
    }
    return limited;
  }
}

function readCost(filter: Filter, surface: Surface): number {
  const cost = filter.getAreaCost(areaIn(surface));
  if (cost >= 0) return cost;
  throw new NavError(`A filter's cost for area ${areaIn(surface)} must be a number from 0 up, but it is ${cost}.`);
}

function rankSurfaces({ polygons, laterPolygons, positions }: Survey): Surface[] {
  const sizes = new Map(Array.from(laterPolygons.values(), ({ surface }) => [surface, 0]));
  for (const { surface, triangles, isNeeded } of polygons.values()) {
    if (!isNeeded) continue;
    for (const triangle of triangles) {
      const [ax, , az, bx, , bz, cx, , cz] = positions.subarray(9 * triangle, 9 * triangle + 9);
      sizes.set(surface, (sizes.get(surface) ?? 0) + Math.abs((bx - ax) * (cz - az) - (bz - az) * (cx - ax)));
    }
  }
  return [...sizes.keys()].sort((a, b) => sizes.get(b)! - sizes.get(a)!);
}
