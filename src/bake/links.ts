import { checkBoolean, checkNotNegative, checkOptions, checkPoint, checkString, describe } from "../mesh/checks.js";
import { copyPoint, type Point } from "../mesh/geometry.js";
import { NavError } from "../mesh/navError.js";

/** A way between two points of the navmesh that does not follow the floor: a jump, a ladder or a teleporter. */
export interface NavLink {
  /** Each end is stood on the floor. */
  readonly from: Point;
  readonly to: Point;
  /** Default true. */
  readonly bidirectional?: boolean;
  /** The length of plain floor that a crossing is worth. By default the link's own length, or 0 for a teleport. */
  readonly cost?: number;
  /** How an agent crosses, unless the game animates it. Default "straight". */
  readonly motion?: "straight" | "jump" | "teleport";
  /** Seconds that a crossing takes. By default it is made at the agent's `maxSpeed`, and a teleport takes one step. */
  readonly duration?: number;
  /** The most agents that are on it at once, in both directions together. The rest wait their turn. Default Infinity. */
  readonly capacity?: number;
  /** For profiles, and the game's own use. */
  readonly name?: string;
  /** While this is false, nobody enters it. Default true. */
  readonly enabled?: boolean;
  /**
   * The link is shut while an end has no floor within this distance in the ground plane, as when its floor is not loaded.
   * By default there is no limit for a link of the bake, and it is 2 for one from `addLink`.
   */
  readonly snapDistance?: number;
}

const MOTIONS = ["straight", "jump", "teleport"] as const;

/** Checks the links, and returns frozen copies with `bidirectional` and `motion` filled in. */
export function completeLinks(given: unknown = []): readonly NavLink[] {
  if (!Array.isArray(given)) throw new NavError(`links must be an array, but it is ${describe(given)}.`);
  return Object.freeze(Array.from(given, (link, index) => completeLink(`links[${index}]`, link)));
}

export function completeLink(label: string, link: NavLink): NavLink {
  checkOptions(label, link);
  const {
    from,
    to,
    bidirectional = true,
    motion = "straight",
    cost,
    duration,
    capacity = Infinity,
    name,
    enabled = true,
    snapDistance,
  } = link;
  checkPoint(`${label}.from`, from);
  checkPoint(`${label}.to`, to);
  checkBoolean(`${label}.bidirectional`, bidirectional);
  if (!MOTIONS.includes(motion)) {
    throw new NavError(`${label}.motion must be "straight", "jump" or "teleport", but it is ${describe(motion)}.`);
  }
  if (cost !== undefined) checkNotNegative(`${label}.cost`, cost);
  if (duration !== undefined) checkNotNegative(`${label}.duration`, duration);
  if (capacity !== Infinity && !(Number.isInteger(capacity) && capacity > 0)) {
    throw new NavError(
      `${label}.capacity must be a whole number from 1 up, or Infinity, but it is ${describe(capacity)}.`,
    );
  }
  if (name !== undefined) checkString(`${label}.name`, name);
  if (snapDistance !== undefined) checkNotNegative(`${label}.snapDistance`, snapDistance);
  checkBoolean(`${label}.enabled`, enabled);
  const optional = Object.entries({ cost, duration, name, snapDistance }).filter(([, value]) => value !== undefined);
  return Object.freeze({
    from: copyPoint(from),
    to: copyPoint(to),
    bidirectional,
    motion,
    ...Object.fromEntries(optional),
    ...(capacity < Infinity && { capacity }),
    ...(!enabled && { enabled }),
  });
}
