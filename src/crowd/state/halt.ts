import { AGENT_INTS, AGENT_REALS, AgentInt, AgentReal } from "./records.js";
import type { SlotTable } from "./slotTable.js";

/** The fields that are 0 in an agent at rest, with no course and no neighbours. */
export const MOTION = {
  reals: [
    "velocityX",
    "velocityZ",
    "strideX",
    "strideZ",
    "steerX",
    "steerZ",
    "pushX",
    "pushZ",
    "frustration",
    "nextFrustration",
    "depth",
    "nextDepth",
    "searchLeft",
    "offX",
    "offZ",
  ],
  ints: ["way", "neighbourCount", "backOff", "nextBackOff", "detour"],
} as const;

/** Stops an agent at once. */
export function halt({ reals, ints }: SlotTable, slot: number): void {
  for (const field of MOTION.reals) reals[slot * AGENT_REALS + AgentReal[field]] = 0;
  for (const field of MOTION.ints) ints[slot * AGENT_INTS + AgentInt[field]] = 0;
}
