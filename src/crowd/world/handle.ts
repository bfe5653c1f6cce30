import { NavError } from "../../mesh/navError.js";
import type { Roll } from "./roll.js";

/** What an obstacle, an area, a link and a piece of floor have in common. */
export abstract class Handle {
  /** @internal What a bake is given. A change replaces it, and nothing else does. */
  part: object;
  private readonly roll: Roll<object, object>;

  /** @internal */
  constructor(roll: Roll<object, object>, part: object) {
    this.roll = roll;
    this.part = part;
  }

  get isRemoved(): boolean {
    return !this.roll.has(this);
  }

  /** Takes it out of the world. Removing it again does nothing. */
  remove(): void {
    this.roll.remove(this);
  }

  /** @internal */
  protected replace(part: this["part"]): void {
    this.part = part;
    this.roll.put(this, part);
  }

  /** @internal */
  protected checkPresent(): void {
    if (this.isRemoved) throw new NavError(`This ${this.roll.noun} has been removed from its crowd. Add a new one.`);
  }
}
