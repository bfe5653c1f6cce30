import { completeLink, type NavLink } from "../../bake/links.js";
import { checkBoolean, checkOptions } from "../../mesh/checks.js";
import type { Point } from "../../mesh/geometry.js";
import { Handle } from "./handle.js";

/** Without a limit, a link to floor that is not loaded would lead to the rim of what is. */
const SNAP_DISTANCE = 2;

/** A jump, a ladder or a teleporter, made by `crowd.addLink`. A change holds from the next re-bake on. */
export class Link extends Handle {
  /** @internal */
  declare part: NavLink;

  get name(): string | undefined {
    return this.part.name;
  }

  /** As it was given, before it was stood on the floor. */
  get from(): Point {
    return this.part.from;
  }

  get to(): Point {
    return this.part.to;
  }

  /** The length of plain floor that a crossing is worth. Undefined means the link's own length, or 0 for a teleport. */
  get cost(): number | undefined {
    return this.part.cost;
  }

  set cost(cost: number | undefined) {
    this.checkPresent();
    if (cost !== this.cost) this.change({ cost });
  }

  /** The most agents that are on it at once. If it is lowered, those who are on it finish. */
  get capacity(): number {
    return this.part.capacity ?? Infinity;
  }

  set capacity(capacity: number) {
    this.checkPresent();
    if (capacity !== this.capacity) this.change({ capacity });
  }

  /** While this is false, nobody enters it. */
  get enabled(): boolean {
    return this.part.enabled !== false;
  }

  set enabled(enabled: boolean) {
    this.checkPresent();
    checkBoolean("enabled", enabled);
    if (enabled !== this.enabled) this.change({ enabled });
  }

  /** The ends stay the same objects, since a bake remembers where each stands on the floor. */
  private change(changes: Partial<NavLink>): void {
    const { from, to } = this.part;
    this.replace(Object.freeze({ ...completeLink("The link", { ...this.part, ...changes }), from, to }));
  }
}

/** @internal */
export function completeAddedLink(given: NavLink): NavLink {
  checkOptions("The link", given);
  const { snapDistance = SNAP_DISTANCE } = given;
  return completeLink("The link", { ...completeLink("The link", given), snapDistance });
}
