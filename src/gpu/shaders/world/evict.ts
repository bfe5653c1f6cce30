import { NEAREST_FLOOR } from "../nearestFloor.js";
import { RECORDS } from "../step/records.js";
import type { StepPass } from "../steps.js";
import { WALK } from "../walk.js";
import { FOOTING } from "./footing.js";
import { LEAVE_BLOCKERS } from "./leaveBlockers.js";

// These passes mirror crowd/world/evict.ts.

const EVICT = /* wgsl */ `${WALK}${RECORDS}${LEAVE_BLOCKERS}
fn isAfoot(slot: i32) -> bool { return agents[slot].id != 0 && agents[slot].way != Way_crossing; }

fn putOut(slot: i32, place: Spot) {
  putAgent(slot, place);
  agents[slot].way = Way_none;
}
`;

export const evictionPass = (followsWalls: boolean): StepPass => ({
  name: followsWalls ? "evictAgentsAlongWalls" : "evictAgents",
  over: "agents",
  code: /* wgsl */ `${EVICT}
fn run(slot: i32) {
  if (!hasBlockers() || !isAfoot(slot) || hasFlag(slot, AgentFlag_offFloor)) { return; }
  let place = leaveBlockers(agentSpot(slot), ${followsWalls});
  if (place.triangle >= 0) { putOut(slot, place); }
}`,
});

/** Has code read its triangles from the buffer `interim`, and not from the field's texture. */
function overInterim(code: string): string {
  const redirected = code
    .replace(/\btriangles(Texel|Word)\(/g, "interim$1(")
    .replaceAll("frame.triangleEnd", "i32(arrayLength(&interim))");
  return /* wgsl */ `${redirected}
fn interimTexel(i: i32) -> vec4i { return interim[i]; }
fn interimWord(i: i32) -> i32 { return interim[i >> 2][i & 3]; }
`;
}

export const EVICT_OVER_INTERIM: StepPass = {
  name: "evictOverInterim",
  over: "agents",
  code: /* wgsl */ `${overInterim(EVICT + NEAREST_FLOOR + FOOTING)}
fn run(slot: i32) {
  if (!hasBlockers() || !isAfoot(slot) || blockerAt(agentSpot(slot)) < 0) { return; }
  let found = findFooting(0, feetOf(slot));
  if (!isUnderfoot(slot, feetOf(slot), found)) { return; }
  let place = leaveBlockers(found, true);
  if (place.triangle >= 0) { putOut(slot, Spot(place.at, place.y, -1)); }
}`,
};
