import type { Crowd } from "../../../crowd/crowd.js";
import type { Profile } from "../../../crowd/world/profile.js";
import { type Filter, type FilterCosts, FilterReader } from "./filterCosts.js";
import type { Terrain } from "./terrain.js";

/** A profile that no agent has is dropped once this many others have been used since. */
const MOST_PROFILES = 16;

interface Held {
  readonly profile: Profile;
  usedAt: number;
}

/** What one crowd holds of the terrain. */
interface Holding {
  version: number;
  /** By name. */
  readonly profiles: Map<string, Held>;
}

/** Gives each of a level's crowds a profile for each filter that is used with it. */
export class FilterProfiles {
  private readonly holdings = new WeakMap<Crowd, Holding>();
  private readonly warnings = new Set<string>();
  private reader: FilterReader;
  /** Counts the uses of profiles. */
  private time = 0;
  /** When the last two changes to the navmesh were seen. */
  private editedAt = [0, 0];

  constructor(
    private readonly terrain: Terrain,
    host: Crowd,
  ) {
    this.reader = new FilterReader(terrain, this.warn);
    this.holdings.set(host, { version: terrain.version, profiles: new Map() });
  }

  /** Takes in a crowd that was made from the field of another. It keeps none of the other's profiles. */
  adopt(crowd: Crowd, elder: Crowd): void {
    const { version, profiles } = this.holdings.get(elder)!;
    for (const name of profiles.keys()) crowd.getProfile(name).remove();
    this.holdings.set(crowd, { version, profiles: new Map() });
  }

  /** Null if the filter changes nothing. Whatever the crowd's field lacks for it is baked before this returns. */
  profileFor(crowd: Crowd, filter: Filter): Profile | null | "no floor" {
    const { terrain } = this;
    if (terrain.catchUp()) {
      this.reader = new FilterReader(terrain, this.warn);
      this.editedAt = [this.editedAt[1], this.time];
    }
    const reading = this.reader.read(filter);
    if (reading === "no floor") return reading;
    if (reading !== null) terrain.mark(reading.surfaces);
    const holding = this.holdings.get(crowd)!;
    const held = reading && holding.profiles.get(reading.name);
    if (held) held.usedAt = ++this.time;
    const isOutdated = holding.version !== terrain.version;
    if (isOutdated) this.furnish(crowd, holding);
    const profile = reading && (held?.profile ?? this.add(crowd, holding, reading));
    if (isOutdated) crowd.rebake();
    return profile;
  }

  /** A profile fails to bake once obstacles cover all its floor. One that is only kept for later must not stop the rest. */
  rebake(crowd: Crowd): void {
    try {
      crowd.rebake();
    } catch (error) {
      if (!this.dropIdle(crowd, Infinity)) throw error;
      crowd.rebake();
    }
  }

  private furnish(crowd: Crowd, holding: Holding): void {
    this.terrain.furnish(crowd);
    holding.version = this.terrain.version;
    for (const { profile } of holding.profiles.values()) {
      if (!this.reader.leavesFloor(profile.costs)) drop(holding, profile);
    }
    // New flags give a filter a new profile, and its old one would slow every re-bake.
    this.dropIdle(crowd, this.editedAt[0]);
  }

  private add(crowd: Crowd, { profiles }: Holding, { name, costs }: FilterCosts): Profile {
    const latestFirst = Array.from(profiles.values(), ({ usedAt }) => usedAt).sort((a, b) => b - a);
    this.dropIdle(crowd, latestFirst[MOST_PROFILES - 1] ?? 0);
    const profile = crowd.addProfile({ name, costs });
    profiles.set(name, { profile, usedAt: ++this.time });
    return profile;
  }

  /** Drops the profiles that no agent has and nothing has used since a time. Returns whether there were any. */
  private dropIdle(crowd: Crowd, time: number): boolean {
    const holding = this.holdings.get(crowd)!;
    const inUse = new Set(crowd.agents.map(({ profile }) => profile));
    const idle = [...holding.profiles.values()].filter(({ profile, usedAt }) => usedAt <= time && !inUse.has(profile));
    for (const { profile } of idle) drop(holding, profile);
    return idle.length > 0;
  }

  private readonly warn = (message: string): void => {
    if (!this.warnings.has(message)) console.warn(`Harmonav: ${message}`);
    this.warnings.add(message);
  };
}

function drop({ profiles }: Holding, profile: Profile): void {
  profiles.delete(profile.name!);
  profile.remove();
}
