import { type Bake, layerAt } from "../../bake/bake.js";
import { obstacleFor } from "../../bake/plan/profileView.js";
import { type Prism, prismsOf } from "../../mesh/features/prisms.js";
import type { NavObstacle } from "../../mesh/features/shapes.js";
import type { Obstacle } from "./obstacle.js";

/** The `solid` of each of some obstacles at one moment, or null if it blocked nothing. */
export type Solids = ReadonlyMap<Obstacle, NavObstacle | null>;

/** The obstacles that have changed since the field in use. No work here grows with the number of the others. */
export class Unbaked {
  private readonly changed = new Set<Obstacle>();
  private readonly held = new WeakMap<Obstacle, NavObstacle | null>();
  private readonly prisms = new WeakMap<NavObstacle, Map<number, Prism[]>>();

  add(obstacle: Obstacle): void {
    this.changed.add(obstacle);
  }

  /** Those that have changed, as they are now. */
  get solids(): Solids {
    return solidsOf(this.changed);
  }

  /** Notes what the field in use has come to hold. */
  settle(solids: Solids): void {
    for (const [obstacle, solid] of solids) {
      this.held.set(obstacle, solid);
      if (solid === solidOf(obstacle)) this.changed.delete(obstacle);
    }
  }

  /** What blocks, now or in a running re-bake, and is not cut out of the field. */
  solidsBeyond(running: Solids = new Map()): NavObstacle[] {
    const solids = new Set<NavObstacle>();
    for (const [obstacle, solid] of [...running, ...this.solids]) {
      if (solid !== null && solid !== this.held.get(obstacle)) solids.add(solid);
    }
    return [...solids];
  }

  /** As one layer of a bake has them. */
  prismsOf(solids: readonly NavObstacle[], bake: Bake, layer: number): Prism[] {
    const profile = bake.contents.profiles[layer - 1];
    const { origin, clearance } = layerAt(bake, layer).recipe;
    return solids.flatMap((given) => {
      const solid = profile ? obstacleFor(profile, given, bake.recipe) : given;
      const known = this.prisms.get(solid) ?? new Map<number, Prism[]>();
      this.prisms.set(solid, known);
      if (!known.has(clearance)) known.set(clearance, solid.enabled ? prismsOf(solid, origin, clearance) : []);
      return known.get(clearance)!;
    });
  }
}

export function solidsOf(obstacles: Iterable<Obstacle>): Solids {
  return new Map(Array.from(obstacles, (obstacle) => [obstacle, solidOf(obstacle)]));
}

function solidOf({ enabled, isRemoved, solid }: Obstacle): NavObstacle | null {
  return enabled && !isRemoved ? solid : null;
}
