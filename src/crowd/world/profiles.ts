import { warnOfNames } from "../../bake/plan/profileView.js";
import { labelOf, type ProfileOptions } from "../../bake/profiles.js";
import type { NavField } from "../../field/navField.js";
import { checkString } from "../../mesh/checks.js";
import { NavError } from "../../mesh/navError.js";
import type { Roster } from "../state/roster.js";
import type { Parts } from "./parts.js";
import type { Profile } from "./profile.js";

/** What the profiles need of their world. */
interface Host {
  readonly field: NavField;
  readonly parts: Parts;
  rebake(): void;
  rebakeAsync(): Promise<void>;
}

/** Adds profiles to a world. The game gets none before the field in use holds it, so no agent walks by the wrong one. */
export class Profiles {
  /** Whether a profile has come or changed since the names were last looked at. */
  areNamesUnchecked = true;
  private readonly baking = new Set<Profile>();
  private readonly told = new Set<string>();

  constructor(
    private readonly world: Host,
    private readonly roster: Roster,
  ) {}

  get list(): Profile[] {
    return this.world.parts.profiles.handles.filter((profile) => !this.baking.has(profile));
  }

  get(name: string): Profile {
    checkString("The profile's name", name);
    const profile = this.list.find((each) => each.name === name);
    if (profile !== undefined) return profile;
    throw new NavError(`This crowd has no profile named "${name}". Add it, and await it if need be.`);
  }

  add(options: ProfileOptions): Profile {
    const profile = this.enlist(options);
    try {
      this.world.rebake();
    } catch (error) {
      // The game's own handler of the new field may be what has thrown, but the game has no handle either way.
      profile.remove();
      throw error;
    } finally {
      this.release(profile);
    }
    return profile;
  }

  async addAsync(options: ProfileOptions): Promise<Profile> {
    const profile = this.enlist(options);
    try {
      await this.world.rebakeAsync();
    } catch (error) {
      profile.remove();
      throw error;
    } finally {
      this.release(profile);
    }
    if (profile.isRemoved) throw new NavError(`${labelOf(options)} was not ready before its crowd was disposed of.`);
    return profile;
  }

  /** It waits for an update or the end of the task, since a game may add a profile before the doors that it names. */
  checkNames(): void {
    if (!this.areNamesUnchecked) return;
    this.areNamesUnchecked = false;
    for (const { message } of warnOfNames(this.world.parts.contents)) {
      if (!this.told.has(message)) console.warn(`Harmonav: ${message}`);
      this.told.add(message);
    }
  }

  private enlist(options: ProfileOptions): Profile {
    const taken = new Set(this.world.parts.profiles.handles.map(({ layer }) => layer));
    let layer = 1;
    while (taken.has(layer) || this.roster.usesLayer(layer)) layer++;
    const profile = this.world.parts.addProfile(options, layer);
    this.baking.add(profile);
    return profile;
  }

  private release(profile: Profile): void {
    this.baking.delete(profile);
    queueMicrotask(() => this.checkNames());
  }
}
