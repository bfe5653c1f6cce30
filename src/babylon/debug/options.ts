import type { Node } from "@babylonjs/core/node.js";
import { Order } from "../../crowd/order.js";
import { layerOf, type Profile } from "../../crowd/world/profile.js";
import { checkBoolean, checkOptions, describe } from "../../mesh/checks.js";
import type { Point } from "../../mesh/geometry.js";
import { NavError } from "../../mesh/navError.js";
import { NavWarning } from "../../mesh/navWarning.js";
import { NavAgentBehavior } from "../behavior/navAgentBehavior.js";
import type { NavCrowd } from "../navCrowd.js";

export interface NavDebugOptions {
  /** With false, nothing is drawn or worked out. Default true. */
  enabled?: boolean;
  /** The kind whose floor, areas, links, doors and distances are shown. Default null. */
  profile?: Profile | null;
  /** The triangles, a colour for each island, and the walls. Default true. */
  floor?: boolean;
  /** Paints the distance to this, followed live. Default null. */
  fieldTarget?: Point | Node | NavAgentBehavior | null;
  /** The path and velocity of every behavior of the crowd, or of those in a list. Default true. */
  paths?: boolean | readonly NavAgentBehavior[];
  /** Default true. */
  links?: boolean;
  /** Default true. */
  areas?: boolean;
  /** Obstacles and doors. Default true. */
  obstacles?: boolean;
  /** The places of all the field's warnings, or of those in a list. Default true. */
  warnings?: boolean | readonly NavWarning[];
  /** Whether the views show through the scene's own meshes. Default false. */
  onTop?: boolean;
}

/** @internal */
export type DebugSettings = Readonly<Required<NavDebugOptions>>;

/** @internal */
export const DEFAULT_SETTINGS: DebugSettings = {
  enabled: true,
  profile: null,
  floor: true,
  fieldTarget: null,
  paths: true,
  links: true,
  areas: true,
  obstacles: true,
  warnings: true,
  onTop: false,
};

/** @internal Checks the changes, and returns a frozen copy of the settings with them. */
export function changeSettings(crowd: NavCrowd, settings: DebugSettings, changes: NavDebugOptions): DebugSettings {
  checkOptions("The debug options", changes);
  const changed: Record<string, unknown> = { ...settings };
  for (const [name, value] of Object.entries(changes)) {
    if (!Object.hasOwn(settings, name)) {
      throw new NavError(`There is no debug option "${name}". Use ${Object.keys(settings).join(", ")}.`);
    }
    if (value === undefined) continue;
    if (name === "fieldTarget") {
      if (value instanceof Order) throw new NavError("fieldTarget cannot be an order. Give one of its targets.");
      crowd.targets.resolve(value);
    } else if (name === "profile") {
      layerOf(value, crowd.core.world);
    } else if (name === "paths") {
      checkChoice(name, value, "this crowd's behaviors", (it) => it instanceof NavAgentBehavior && it.crowd === crowd);
    } else if (name === "warnings") {
      checkChoice(name, value, "a field's warnings", (it) => it instanceof NavWarning);
    } else {
      checkBoolean(name, value);
    }
    changed[name] = Array.isArray(value) ? Object.freeze([...value]) : value;
  }
  return Object.freeze(changed) as DebugSettings;
}

function checkChoice(name: string, value: unknown, items: string, isItem: (item: unknown) => boolean): void {
  if (typeof value === "boolean") return;
  const demand = `${name} must be true, false or a list of ${items}`;
  if (!Array.isArray(value)) throw new NavError(`${demand}, but it is ${describe(value)}.`);
  const stray = value.findIndex((item) => !isItem(item));
  if (stray >= 0) throw new NavError(`${demand}, but ${name}[${stray}] is not one of them.`);
}
