import { QueryFilter, Raw } from "recast-navigation";
import type { Crowd } from "../../../crowd/crowd.js";
import type { Profile } from "../../../crowd/world/profile.js";
import { describe } from "../../../mesh/checks.js";
import { NavError } from "../../../mesh/navError.js";
import type { Filter } from "./filterCosts.js";
import type { FilterProfiles } from "./filterProfiles.js";

/** Detour's `DT_CROWD_MAX_QUERY_FILTER_TYPE`. */
const FILTER_COUNT = 16;
const UNCHANGED: Filter = { includeFlags: 0xffff, excludeFlags: 0, getAreaCost: () => 1 };

export function checkFilterType(name: string, type: number): void {
  if (Number.isInteger(type) && type >= 0 && type < FILTER_COUNT) return;
  throw new NavError(`${name} must be an integer from 0 to ${FILTER_COUNT - 1}, but it is ${describe(type)}.`);
}

/** The filters of one crowd, by `queryFilterType`. */
export class CrowdFilters {
  private readonly filters: (QueryFilter | undefined)[] = [];
  private readonly found = new Array<Profile | null | "no floor" | undefined>(FILTER_COUNT);

  constructor(
    private readonly crowd: Crowd,
    private readonly profiles: FilterProfiles,
  ) {}

  get(type: number): QueryFilter {
    checkFilterType("The filter's index", type);
    return (this.filters[type] ??= new QueryFilter());
  }

  /** Has `profileOf` look at the filters and the navmesh again. */
  forget(): void {
    this.found.fill(undefined);
  }

  profileOf(type: number): Profile | null | "no floor" {
    if (this.found[type] === undefined) {
      this.found[type] = this.profiles.profileFor(this.crowd, this.filters[type] ?? UNCHANGED);
    }
    return this.found[type];
  }

  dispose(): void {
    for (const filter of this.filters.splice(0)) if (filter) Raw.destroy(filter.raw);
  }
}
