import { buildFloor } from "../mesh/buildFloor.js";
import type { NavGeometry } from "../mesh/geometry.js";
import { NavError } from "../mesh/navError.js";
import { bakeFloor } from "./bakeFloor.js";
import { type BakeOptions, completeBakeOptions, defaultBudget, MOST_TRIANGLES } from "./bakeOptions.js";
import { NavField } from "./navField.js";

export type { BakeOptions };

/** Turns a navmesh into a field. The navmesh is where an agent's centre may go. */
export function bakeField(geometry: NavGeometry, options: BakeOptions = {}): NavField {
  const steps = bakeSteps(geometry, options);
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** The bake in small steps. It yields the share of the work that is done. */
export function* bakeSteps(geometry: NavGeometry, given: BakeOptions): Generator<number, NavField> {
  const options = completeBakeOptions(given);
  checkTriangleCount(geometry);
  const { floor, warnings } = buildFloor(geometry, options);
  const budget = options.memoryBudget ?? defaultBudget(floor.islands.length);
  yield 0.05;
  const { directness } = options;
  const plan = { floor, grounds: new Float32Array(0), links: [], isCovered: () => false, directness, budget };
  return new NavField(yield* bakeFloor(plan), warnings);
}

export function checkTriangleCount(geometry: NavGeometry): void {
  const count = Math.floor(geometry?.indices?.length / 3);
  if (count > MOST_TRIANGLES || geometry?.positions?.length > 9 * MOST_TRIANGLES) {
    throw new NavError(
      `The navmesh has ${count} triangles and ${Math.floor(geometry.positions?.length / 3)} vertices, but a field takes at most ` +
        `${MOST_TRIANGLES} triangles and three times as many vertices. Simplify it, or bake it in parts.`,
    );
  }
}
