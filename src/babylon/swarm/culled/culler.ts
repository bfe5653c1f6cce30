import type { Buffer } from "@babylonjs/core/Buffers/buffer.js";
import type { Pace } from "../../../gpu/sightLayout.js";
import type { Words } from "../../../mesh/words.js";

/** Writes the instances of the members that one picture shows, into a buffer for each level of detail. */
export interface Culler {
  /** Takes in the restyled members. Call before `restyled` is cleared. */
  takeStyles(): void;
  walk(pace: Pace): void;
  /** The buffer of a level, with room for every member. It may be replaced whenever it is asked for. */
  bufferOf(level: number, words: number): Buffer;
  /** @param limits For each level, the distance at which it ends and the next begins. Nobody is drawn beyond the last. */
  cull(sight: Words, limits: readonly number[]): void;
  /** Calls `draw` so that it draws the instances which the last `cull` wrote for a level. */
  draw(level: number, draw: (count: number) => void): void;
  dispose(): void;
}
