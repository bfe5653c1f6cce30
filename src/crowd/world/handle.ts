import { NavError } from "../../mesh/navError.js";
import type { Roll } from "./roll.js";

/** The game's hold on one part of a crowd's world. */
export abstract class Handle<Part> {
  private readonly roll: Roll<object, Part>;
  private latest: Part;

  /** @internal */
  constructor(roll: Roll<object, Part>, part: Part) {
    this.roll = roll;
    this.latest = part;
  }

  get isRemoved(): boolean {
    return !this.roll.has(this);
  }

  /** @internal What a bake is given. A change replaces it, and nothing else does. */
  get part(): Part {
    return this.latest;
  }

  /** Takes it out of the world. Removing it again does nothing. */
  remove(): void {
    this.roll.remove(this);
  }

  /** @internal */
  protected replace(part: Part): void {
    this.latest = part;
    this.roll.put(this, part);
  }

  /** @internal */
  protected checkPresent(): void {
    if (this.isRemoved) throw new NavError(`This ${this.roll.noun} has been removed from its crowd. Add a new one.`);
  }
}
