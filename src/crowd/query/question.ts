import type { Point } from "../../mesh/geometry.js";

export const Shape = { ball: 0, ray: 1, one: 2 } as const;

/** The upright cylinder round a member of scale 1, in world units from its feet. */
export interface Body {
  readonly radius: number;
  readonly bottom: number;
  readonly top: number;
}

/** The members of one swarm that are within reach of a world point. */
interface Search extends Point {
  readonly swarm: number;
  readonly reach: number;
  /** Only the nearest so many are wanted. */
  readonly limit: number;
}

export type Ball = Search & { readonly shape: typeof Shape.ball };
/** `along` is a unit vector. */
export type Ray = Search & { readonly shape: typeof Shape.ray; readonly along: Point; readonly body: Body };

/** What a game asks about members. With `one` it finds nobody, and only brings a record up to date. */
export type Question = Ball | Ray | { readonly shape: typeof Shape.one; readonly slot: number; readonly limit: 1 };
