import type { NavArea } from "../../mesh/features/areas.js";
import type { NavObstacle } from "../../mesh/features/shapes.js";
import type { Point } from "../../mesh/geometry.js";
import type { NavLink } from "../links.js";
import type { CompleteProfile } from "../profiles.js";
import type { Patch, Piece } from "./piece.js";

/** What a field is baked of. Every part is checked and never changes, so a re-bake can tell the new from the old. */
export interface Contents {
  /** Where two meet, the later one gives way. */
  readonly pieces: readonly Piece[];
  readonly obstacles: readonly NavObstacle[];
  readonly areas: readonly PlacedArea[];
  readonly links: readonly NavLink[];
  /** Agents know a profile by its place, so one that is removed leaves a null. */
  readonly profiles: readonly (CompleteProfile | null)[];
}

export interface PlacedArea {
  readonly area: NavArea;
  /** For an area that names triangles: what the repairs made of them. Null once that floor has gone. */
  readonly patch?: Patch | null;
}

/** The options of a bake, and the few choices that re-bakes keep to. With the contents, it decides the whole field. */
export interface Recipe {
  readonly origin: Point;
  readonly directness: number;
  /** In bytes. Without one, it follows the number of triangles. */
  readonly memoryBudget?: number;
  /** The default of obstacles, and how far walls are pulled in. They differ for an old file, whose walls are in already. */
  readonly clearance: number;
  readonly wallClearance: number;
  /** For the repairs of floor that is added. */
  readonly weldDistance?: number;
  readonly stepHeight?: number;
  /** 2 · area / wall length of the floor, and the root of its area. They follow the floor only once it is far off them. */
  readonly width: number;
  readonly span: number;
  /** How many steps the mesh is coarser than the best, so as to fit the budget. */
  readonly leanness: number;
  /** Whether this is for a profile with a greater clearance than the field's. */
  readonly isWidened?: boolean;
}
