import { checkProfiles, type CompleteProfile, completeProfile, labelOf } from "../../bake/profiles.js";
import type { NavField } from "../../field/navField.js";
import { checkString, describe } from "../../mesh/checks.js";
import type { NavArea } from "../../mesh/features/areas.js";
import { NavError } from "../../mesh/navError.js";
import { Handle } from "./handle.js";
import type { Roll } from "./roll.js";

/** What a profile needs of its world. */
export interface ProfileHost {
  readonly field: NavField;
  readonly parts: { readonly areaShapes: readonly NavArea[] };
}

/** A kind of agent, made by `crowd.addProfile`. Once it is removed, its agents have no profile. */
export class Profile extends Handle {
  /** @internal */
  declare part: CompleteProfile;
  /** @internal The number of its layer, from 1 up. */
  readonly layer: number;
  /** @internal */
  readonly world: ProfileHost;

  /** @internal */
  constructor(roll: Roll<object, CompleteProfile>, part: CompleteProfile, layer: number, world: ProfileHost) {
    super(roll, part);
    this.layer = layer;
    this.world = world;
  }

  get name(): string | undefined {
    return this.part.name;
  }

  get clearance(): number {
    return this.part.clearance ?? this.world.field.clearance;
  }

  get ignores(): readonly string[] {
    return this.part.ignores;
  }

  /** A frozen table. A new one replaces it whole, and holds from the next re-bake on. */
  get costs(): Readonly<Record<string, number>> {
    return this.part.costs;
  }

  set costs(costs: Readonly<Record<string, number>>) {
    this.checkPresent();
    const profile = completeProfile("The profile", { ...this.part, costs: costs ?? null });
    checkProfiles([profile], this.world.parts.areaShapes);
    const names = Object.keys({ ...costs, ...this.costs });
    if (names.some((name) => costs[name] !== this.costs[name])) this.replace(profile);
  }

  /** The crowd's field as this kind has it, for queries. Each re-bake replaces it with a new one. */
  get field(): NavField {
    this.checkPresent();
    return this.world.field.fieldOfLayer(this.layer);
  }

  /** Changes one of `costs`. With undefined, the areas and links of that name have their own cost again. */
  setCost(name: string, cost: number | undefined): void {
    checkString("The name", name);
    const others = Object.entries(this.costs).filter(([other]) => other !== name);
    this.costs = Object.fromEntries(cost === undefined ? others : [...others, [name, cost]]);
  }
}

/** @internal Checks that an agent of a world may have the profile, and returns its layer. */
export function layerOf(profile: Profile | null | undefined, world: ProfileHost): number {
  if (profile === null || profile === undefined) return 0;
  if (!(profile instanceof Profile)) {
    throw new NavError(`profile must come from addProfile or getProfile, or be null, but it is ${describe(profile)}.`);
  }
  if (profile.world !== world) throw new NavError(`${labelOf(profile.part)} belongs to another crowd.`);
  if (profile.isRemoved) throw new NavError(`${labelOf(profile.part)} has been removed from its crowd.`);
  return profile.layer;
}

/** @internal */
export function unlessRemoved(profile: Profile | null): Profile | null {
  return profile?.isRemoved === false ? profile : null;
}
