import { checkNotNegative, checkOptions, checkString, describe } from "../mesh/checks.js";
import { LEAST_FACTOR, MOST_FACTOR, type NavArea } from "../mesh/features/areas.js";
import { NavError } from "../mesh/navError.js";

/** How one kind of agent differs from the rest. Several areas, links, doors or obstacles may share a name. */
export interface ProfileOptions {
  /** By which `crowd.getProfile` and `field.forProfile` find it. */
  readonly name?: string;
  /** How far its paths keep from walls and obstacles. It replaces the field's `clearance`, which is its default. */
  readonly clearance?: number;
  /** By name, what areas and links cost it, in place of their own `cost`. `Infinity` forbids them. */
  readonly costs?: Readonly<Record<string, number>>;
  /** The names of doors and obstacles that it walks through, and of areas and links that are not there for it. */
  readonly ignores?: readonly string[];
}

export type CompleteProfile = ProfileOptions & Required<Pick<ProfileOptions, "costs" | "ignores">>;

/** Checks the profiles against each other and against the areas, and returns frozen copies. */
export function completeProfiles(given: unknown = [], areas: readonly NavArea[]): readonly CompleteProfile[] {
  if (!Array.isArray(given)) throw new NavError(`profiles must be an array, but it is ${describe(given)}.`);
  const profiles = Array.from(given, (profile, index) => completeProfile(`profiles[${index}]`, profile));
  checkProfiles(profiles, areas);
  return Object.freeze(profiles);
}

/** The same for profiles from JSON, in which a cost of null stands for Infinity. */
export function readProfiles(given: unknown, areas: readonly NavArea[]): readonly CompleteProfile[] {
  for (const profile of Array.isArray(given) ? (given as { costs?: Record<string, number> }[]) : []) {
    for (const [name, cost] of Object.entries(profile?.costs ?? {})) if (cost === null) profile.costs![name] = Infinity;
  }
  return completeProfiles(given, areas);
}

export function completeProfile(label: string, given: ProfileOptions): CompleteProfile {
  checkOptions(label, given);
  const { name, clearance, costs = {}, ignores = [] } = given;
  if (name !== undefined) checkString(`${label}.name`, name);
  if ((given as { radius?: unknown }).radius !== undefined) {
    throw new NavError(
      `${label} has a radius, which only the profiles of createNavCrowdAsync and bakeLevelAsync take. ` +
        "Here, give its clearance: how far its paths keep from the navmesh's edge.",
    );
  }
  if (clearance !== undefined) checkNotNegative(`${label}.clearance`, clearance);
  if (Object.prototype.toString.call(costs) !== "[object Object]") {
    throw new NavError(`${label}.costs must be an object such as { swamp: 4 }, but it is ${describe(costs)}.`);
  }
  for (const [key, cost] of Object.entries(costs)) {
    if (typeof cost === "number" && cost >= 0) continue;
    throw new NavError(`${label}.costs.${key} must be a number from 0 up, or Infinity, but it is ${describe(cost)}.`);
  }
  if (!Array.isArray(ignores)) {
    throw new NavError(`${label}.ignores must be an array of names, but it is ${describe(ignores)}.`);
  }
  for (const [index, ignored] of ignores.entries()) checkString(`${label}.ignores[${index}]`, ignored);
  return Object.freeze({
    ...(name !== undefined && { name }),
    ...(clearance !== undefined && { clearance }),
    costs: Object.freeze({ ...costs }),
    ignores: Object.freeze([...(ignores as string[])]),
  });
}

/** A name may be a link's, whose cost has no bounds, so only the areas tell whether a cost is in range. */
export function checkProfiles(profiles: readonly CompleteProfile[], areas: readonly NavArea[]): void {
  profiles.forEach((profile, index) => {
    if (profile.name !== undefined && profiles.findIndex(({ name }) => name === profile.name) < index) {
      throw new NavError(`Two profiles are named "${profile.name}". Give each a name of its own.`);
    }
    for (const { name } of areas) {
      const cost = costFor(profile, name) ?? Infinity;
      if (cost === Infinity || (cost >= LEAST_FACTOR && cost <= MOST_FACTOR)) continue;
      throw new NavError(
        `${labelOf(profile)} gives the area "${name}" a cost of ${cost}, ` +
          `but an area costs from ${LEAST_FACTOR} to ${MOST_FACTOR}, or Infinity.`,
      );
    }
  });
}

export function costFor({ costs }: CompleteProfile, name: string | undefined): number | undefined {
  return name !== undefined && Object.hasOwn(costs, name) ? costs[name] : undefined;
}

export function isIgnored({ ignores }: CompleteProfile, name: string | undefined): boolean {
  return name !== undefined && ignores.includes(name);
}

/** How a sentence about a profile begins. */
export function labelOf({ name }: ProfileOptions): string {
  return name === undefined ? "A profile" : `The profile "${name}"`;
}
