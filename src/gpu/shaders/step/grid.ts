/**
 * Mirrors crowd/step/grid.ts. A cell holds a chain in place of a sorted run, so it needs no pass of its own: `cells` has one
 * more than the slot of each cell's first agent, or 0.
 */
export const GRID = /* wgsl */ `
fn cellOf(place: vec2i) -> i32 {
  let wrapped = place & vec2i((1 << u32(frame.gridBits)) - 1);
  return (wrapped.y << u32(frame.gridBits)) | wrapped.x;
}

fn placeOf(at: vec2f) -> vec2i { return vec2i(floor(at / frame.cellWidth)); }

fn isSolid(slot: i32) -> bool { return agents[slot].radius > 0 && agents[slot].way != Way_crossing && !hasFlag(slot, AgentFlag_offFloor); }

fn heeds(slot: i32, other: i32) -> bool { return (agents[slot].avoidanceMask & agents[other].avoidanceGroup) != 0; }

fn enterGrid(slot: i32) {
  contacts[slot].cell = cellOf(placeOf(positionOf(slot)));
  if (isSolid(slot)) { contacts[slot].next = atomicExchange(&cells[contacts[slot].cell], slot + 1) - 1; }
}

fn leaveGrid(slot: i32) { atomicStore(&cells[contacts[slot].cell], 0); }
`;
