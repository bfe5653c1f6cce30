import type { NavGeometry } from "../../mesh/geometry.js";
import { NavWarning } from "../../mesh/navWarning.js";
import type { Bake } from "../bake.js";
import type { CompleteBakeOptions } from "../bakeOptions.js";
import type { Task } from "../tasks.js";

export interface BakeJob {
  readonly geometry: NavGeometry;
  readonly options: CompleteBakeOptions;
}

/** A whole first bake, or one task of a re-bake. */
export type Job = BakeJob | Task;

/** A worker answers a job with any amount of progress, the first at once, and then with one of the others. */
export type Reply =
  | { kind: "progress"; share: number }
  | { kind: "done"; result: unknown }
  | { kind: "refused"; message: string }
  | { kind: "failed"; error: unknown };

/** Objects lose their classes on the way between threads, and the game's shapes come back as unfrozen copies. */
export function reviveBake(bake: Bake, { options: { obstacles, areas, links, profiles } }: BakeJob): Bake {
  const { pieces, areas: placed } = bake.contents;
  for (const piece of pieces) {
    const warnings = piece.warnings.map(({ kind, message, places }) => new NavWarning(kind, message, places));
    Object.assign(piece, { warnings });
  }
  return {
    ...bake,
    contents: { pieces, obstacles, links, profiles, areas: placed.map(({ patch }, i) => ({ area: areas[i], patch })) },
    ways: bake.ways.map((way) => ({ ...way, link: links[way.source] })),
  };
}
