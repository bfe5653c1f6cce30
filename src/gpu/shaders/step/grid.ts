import type { Tier } from "../../../crowd/state/tiers.js";
import { Cell } from "../../../crowd/step/grid.js";
import { Words } from "../../../mesh/words.js";
import { constants } from "../wgsl.js";

const TIER_WORDS = 4;

/** The head of `cells`, as `tierAt` reads it. A buffer of its own would take one of a stage's 8 bindings. */
export function packTiers(tiers: readonly Tier[]): Int32Array {
  const { ints, floats } = new Words(TIER_WORDS * tiers.length);
  tiers.forEach(({ group, bits, firstCell, largest }, i) => {
    ints.set([group, bits, TIER_WORDS * tiers.length + firstCell], TIER_WORDS * i);
    floats[TIER_WORDS * i + 3] = largest;
  });
  return ints;
}

/**
 * Mirrors crowd/step/grid.ts. A cell holds a chain in place of a sorted run, so it needs no pass of its own: `cells` has one
 * more than the slot of each cell's first agent, or 0.
 */
export const GRID = /* wgsl */ `
${constants({ Cell, TIER_WORDS })}

struct Tier { group: i32, bits: u32, firstCell: i32, largest: f32 }

fn tierAt(index: i32) -> Tier {
  let at = TIER_WORDS * index;
  return Tier(atomicLoad(&cells[at]), u32(atomicLoad(&cells[at + 1])), atomicLoad(&cells[at + 2]), bitcast<f32>(atomicLoad(&cells[at + 3])));
}

fn cellOf(tier: Tier, place: vec2i) -> i32 {
  let wrapped = place & vec2i((1 << tier.bits) - 1);
  return tier.firstCell + ((wrapped.y << tier.bits) | wrapped.x);
}

fn placeOf(tier: Tier, at: vec2f) -> vec2i { return vec2i(floor(at / max(Cell_radii * tier.largest, Cell_skins * frame.skin))); }

fn isSolid(slot: i32) -> bool { return agents[slot].radius > 0 && agents[slot].way != Way_crossing && !hasFlag(slot, AgentFlag_offFloor); }

fn heeds(slot: i32, other: i32) -> bool { return (agents[slot].avoidanceMask & agents[other].avoidanceGroup) != 0; }

fn enterGrid(slot: i32) {
  contacts[slot].cell = -1;
  if (!isSolid(slot)) { return; }
  let tier = tierAt(agents[slot].tier);
  contacts[slot].cell = cellOf(tier, placeOf(tier, positionOf(slot)));
  contacts[slot].next = atomicExchange(&cells[contacts[slot].cell], slot + 1) - 1;
}

fn leaveGrid(slot: i32) { if (contacts[slot].cell >= 0) { atomicStore(&cells[contacts[slot].cell], 0); } }
`;
