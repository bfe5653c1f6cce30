import type { Draft } from "./draft.js";
import type { RepairLog } from "./repairLog.js";

/** The winding that most triangles had in the input. */
export function findMainWinding({ windings }: Draft): number {
  let sum = 0;
  for (let t = 0; t < windings.length; t++) sum += windings[t];
  return sum < 0 ? -1 : 1;
}

export function reportMixedWinding(draft: Draft, log: RepairLog): void {
  const odd = -findMainWinding(draft);
  for (let t = draft.windings.indexOf(odd); t >= 0; t = draft.windings.indexOf(odd, t + 1)) {
    log.atTriangle("mixed-winding", draft, t);
  }
}
