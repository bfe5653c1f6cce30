import type { FloorOptions } from "../mesh/buildFloor.js";
import { checkNotNegative, checkOptions, checkPositive } from "../mesh/checks.js";
import { completeAreas, type NavArea } from "../mesh/features/areas.js";
import { completeObstacles, type NavObstacle } from "../mesh/features/shapes.js";
import type { NavGeometry } from "../mesh/geometry.js";
import { NavError } from "../mesh/navError.js";
import { completeLinks, type NavLink } from "./links.js";
import { type CompleteProfile, completeProfiles, type ProfileOptions } from "./profiles.js";

export interface BakeOptions extends FloorOptions {
  /** How strongly short ways are preferred to wide ones, from 0 (the plain Poisson kernel) to 1,000. Default 20. */
  directness?: number;
  /**
   * The most bytes that the field may take, up to 2³⁰. The bake takes a coarser mesh if it must.
   * Default 32 MB, or 2,500 bytes for each triangle of the navmesh if that is more.
   */
  memoryBudget?: number;
  /** Shapes to cut out of the floor. A re-bake can move or remove them. */
  obstacles?: readonly NavObstacle[];
  /** Ground that is dearer, cheaper, slower or faster than the rest. Where two overlap, the later one holds. */
  areas?: readonly NavArea[];
  /** Jumps, ladders and teleporters. */
  links?: readonly NavLink[];
  /** Kinds of agent to bake for, besides the plain one. `memoryBudget` holds for each by itself. */
  profiles?: readonly ProfileOptions[];
}

export type CompleteBakeOptions = Omit<BakeOptions, "profiles"> &
  Required<Pick<BakeOptions, "directness" | "obstacles" | "areas" | "links">> & {
    profiles: readonly CompleteProfile[];
  };

const DEFAULT_DIRECTNESS = 20;
/** Beyond this, paths gain nothing, and ln P outgrows float32's precision. */
export const MOST_DIRECTNESS = 1000;
/** What one texture holds under WebGPU's default limits. */
export const MOST_BYTES = 2 ** 30;
/** A navmesh of this many triangles still fits in `MOST_BYTES`. */
export const MOST_TRIANGLES = 1_000_000;

export function defaultBudget(triangleCount: number): number {
  return Math.min(Math.max(32e6, 2500 * triangleCount), MOST_BYTES);
}

/** Checks the options, and returns a plain copy that holds only those of the bake. */
export function completeBakeOptions(options: BakeOptions): CompleteBakeOptions {
  checkOptions("The bake options", options);
  const { directness = DEFAULT_DIRECTNESS, memoryBudget, clearance, weldDistance, stepHeight } = options;
  checkNotNegative("directness", directness);
  if (directness > MOST_DIRECTNESS) throw new NavError(`directness must be at most 1,000, but it is ${directness}.`);
  if (memoryBudget !== undefined) {
    checkPositive("memoryBudget", memoryBudget);
    if (memoryBudget > MOST_BYTES) {
      throw new NavError(`memoryBudget must be at most ${MOST_BYTES} bytes (1 GiB), but it is ${memoryBudget}.`);
    }
  }
  const floorOptions = { clearance, weldDistance, stepHeight };
  for (const [name, value] of Object.entries(floorOptions)) if (value !== undefined) checkNotNegative(name, value);
  const [obstacles, areas] = [completeObstacles(options.obstacles), completeAreas(options.areas)];
  return {
    directness,
    memoryBudget,
    ...floorOptions,
    obstacles,
    areas,
    links: completeLinks(options.links),
    profiles: completeProfiles(options.profiles, areas),
  };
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
