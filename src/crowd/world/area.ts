import type { PlacedArea } from "../../bake/plan/contents.js";
import type { Piece } from "../../bake/plan/piece.js";
import { checkOptions } from "../../mesh/checks.js";
import { completeArea, type NavArea } from "../../mesh/features/areas.js";
import { NavError } from "../../mesh/navError.js";
import { Handle } from "./handle.js";

/** Ground that is dearer, cheaper, slower or faster, made by `crowd.addArea`. A change holds from the next re-bake on. */
export class Area extends Handle {
  /** @internal */
  declare part: PlacedArea;

  get name(): string | undefined {
    return this.part.area.name;
  }

  /** What a unit of length costs, from 0.01 to 100. Plain floor costs 1. */
  get cost(): number {
    return this.part.area.cost!;
  }

  set cost(cost: number) {
    this.change("cost", cost);
  }

  /** Scales an agent's `maxSpeed`, from 0.01 to 100. Setting it leaves `cost` as it is. */
  get speedFactor(): number {
    return this.part.area.speedFactor!;
  }

  set speedFactor(speedFactor: number) {
    this.change("speedFactor", speedFactor);
  }

  /** While this is false, the area has no effect. */
  get enabled(): boolean {
    return this.part.area.enabled !== false;
  }

  set enabled(enabled: boolean) {
    this.change("enabled", enabled);
  }

  /** @internal An area that names triangles of a piece has no effect once that has gone. */
  forget(piece: Piece): void {
    const { area, patch } = this.part;
    if (patch?.piece === piece) this.replace({ area, patch: null });
  }

  private change(name: "cost" | "speedFactor" | "enabled", value: unknown): void {
    this.checkPresent();
    if (value === this[name]) return;
    if (value === undefined) throw new NavError(`The area's ${name} cannot be set to undefined.`);
    this.replace({ ...this.part, area: completeArea("The area", { ...this.part.area, [name]: value }) });
  }
}

/** @internal */
export function completeAddedArea(given: NavArea): PlacedArea {
  checkOptions("The area", given);
  if ((given as { triangles?: unknown }).triangles !== undefined) {
    throw new NavError("addArea takes an outline of points. Only the areas of a bake can name triangles.");
  }
  return { area: completeArea("The area", given) };
}
