import { checkNotNegative, checkOptions, checkPositive } from "../../../mesh/checks.js";
import { NavError } from "../../../mesh/navError.js";

/** In world units, measured on the level itself. */
export interface AutoLinkOptions {
  /** The greatest fall. Default 0. */
  dropHeight?: number;
  /** The widest gap that is jumped, from edge to edge. Default 0. */
  jumpLength?: number;
  /** The highest rise of a jump, over a gap or onto a ledge. By default `stepHeight`. */
  jumpHeight?: number;
  /** The least distance between two links that serve the same way. Default 8 times `agentRadius`. */
  spacing?: number;
}

/** @internal */
export type Leaps = Required<AutoLinkOptions>;

/** @internal */
export function completeAutoLinks(options: AutoLinkOptions, radius: number, step: number): Leaps {
  checkOptions("autoLinks", options);
  const { dropHeight = 0, jumpLength = 0, jumpHeight = step, spacing = 8 * radius } = options;
  const leaps = { dropHeight, jumpLength, jumpHeight, spacing };
  const stray = Object.keys(options).find((name) => !(name in leaps));
  if (stray) throw new NavError(`autoLinks has no option "${stray}". It takes ${Object.keys(leaps).join(", ")}.`);
  for (const [name, value] of Object.entries(leaps)) checkNotNegative(`autoLinks.${name}`, value);
  checkPositive("autoLinks.spacing", spacing);
  if (jumpLength === 0 && Math.max(dropHeight, jumpHeight) <= step) {
    throw new NavError(
      `autoLinks can find nothing. Give a jumpLength, or a dropHeight or jumpHeight above stepHeight (${step}).`,
    );
  }
  return leaps;
}
