import { checkNotNegative, checkPoint } from "../mesh/checks.js";
import type { Point } from "../mesh/geometry.js";
import { AGENT_REALS, AgentReal } from "./state/records.js";
import type { Roster } from "./state/roster.js";

/** The slots of the watched agents within a ball, nearest first. Ties go to the lower slot. */
export function slotsWithin({ agents: { reals }, watched, tables }: Roster, center: Point, radius: number): number[] {
  checkPoint("The centre", center);
  if (radius !== Infinity) checkNotNegative("The radius", radius);
  const x = center.x - tables.origin.x;
  const y = center.y - tables.origin.y;
  const z = center.z - tables.origin.z;
  const rangeOf = (slot: number): number =>
    (reals[slot * AGENT_REALS + AgentReal.x] - x) ** 2 +
    (reals[slot * AGENT_REALS + AgentReal.y] - y) ** 2 +
    (reals[slot * AGENT_REALS + AgentReal.z] - z) ** 2;
  const { list } = watched;
  const slots: number[] = [];
  for (let i = 0; i < list.length; i++) if (rangeOf(list[i]) <= radius * radius) slots.push(list[i]);
  return slots.sort((a, b) => rangeOf(a) - rangeOf(b) || a - b);
}
