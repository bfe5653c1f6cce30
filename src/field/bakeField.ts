import { buildGroundedFloor } from "../mesh/features/groundedFloor.js";
import { ObstacleSieve } from "../mesh/features/obstacles.js";
import { packUncut } from "../mesh/features/uncutFloor.js";
import type { NavGeometry } from "../mesh/geometry.js";
import { bakeFloor } from "../bake/bakeFloor.js";
import {
  type BakeOptions,
  checkTriangleCount,
  completeBakeOptions,
  type CompleteBakeOptions,
  defaultBudget,
} from "../bake/bakeOptions.js";
import { type Baked, fieldOf, finish } from "./baked.js";
import type { NavField } from "./navField.js";
import { rebakeSteps } from "../bake/rebakeSteps.js";

export type { BakeOptions };

/** Turns a navmesh into a field. The navmesh is where an agent's centre may go. */
export function bakeField(geometry: NavGeometry, options: BakeOptions = {}): NavField {
  const complete = completeBakeOptions(options);
  return fieldOf(finish(bakeSteps(geometry, complete)), complete);
}

/** The bake in small steps. It yields the share of the work that is done. */
export function* bakeSteps(geometry: NavGeometry, options: CompleteBakeOptions): Generator<number, Baked> {
  checkTriangleCount(geometry);
  const { floor, grounds, warnings } = buildGroundedFloor(geometry, options, options.areas);
  const { directness, links, obstacles, clearance = 0 } = options;
  const budget = options.memoryBudget ?? defaultBudget(floor.islands.length);
  yield 0.05;
  if (obstacles.length > 0) {
    const uncut = packUncut({ floor, grounds });
    const { prisms } = new ObstacleSieve(uncut, clearance).sift(obstacles);
    if (prisms.length > 0) {
      return { tables: yield* rebakeSteps({ uncut, prisms, links, directness, budget }), warnings, budget, uncut };
    }
  }
  const tables = yield* bakeFloor({
    floor,
    grounds,
    links,
    isCovered: () => false,
    reserved: 0,
    isHurried: false,
    directness,
    budget,
  });
  return { tables, warnings, budget, uncut: null };
}
