import { dropTriangles, hasCorner, type Draft } from "./draft.js";
import { HashChains } from "./hashChains.js";
import type { RepairLog } from "./repairLog.js";

/** Keeps the first of the triangles that have the same three vertices. */
export function dropDuplicates(draft: Draft, log: RepairLog): void {
  const { corners, windings } = draft;
  const given = windings.slice();
  const seen = new HashChains(windings.length);
  const dropped = new Uint8Array(windings.length);
  for (let t = 0; t < windings.length; t++) {
    const a = corners[3 * t];
    const b = corners[3 * t + 1];
    const c = corners[3 * t + 2];
    let first = seen.first(Math.min(a, b, c), a + b + c);
    while (first >= 0 && !(hasCorner(draft, first, a) && hasCorner(draft, first, b) && hasCorner(draft, first, c))) {
      first = seen.next[first];
    }
    if (first < 0) {
      seen.add(t, Math.min(a, b, c), a + b + c);
      continue;
    }
    const isBack = given[first] !== given[t];
    if (isBack) windings[first] = 0;
    log.atTriangle(isBack ? "double-sided" : "duplicate-triangle", draft, t);
    dropped[t] = 1;
  }
  dropTriangles(draft, dropped);
}
