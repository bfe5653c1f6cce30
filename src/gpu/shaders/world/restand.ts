import { MOTION } from "../../../crowd/state/halt.js";
import { LANDING_TOLERANCE, NOWHERE } from "../../../crowd/step/locateTargets.js";
import { FOOTING } from "./footing.js";
import { LEAVE_BLOCKERS } from "./leaveBlockers.js";
import { NEAREST_FLOOR } from "../nearestFloor.js";
import { RECORDS } from "../step/records.js";
import type { StepPass } from "../steps.js";
import { WALK } from "../walk.js";
import { constants } from "../wgsl.js";

// These passes mirror crowd/world/restand.ts.

const PUT_AT = /* wgsl */ `
fn putAt(slot: i32, place: Spot) {
  agents[slot].x = place.at.x;
  agents[slot].y = place.y;
  agents[slot].z = place.at.y;
  agents[slot].triangle = place.triangle;
  agents[slot].way = Way_none;
}
`;

const HALT = /* wgsl */ `
fn halt(slot: i32) { ${[...MOTION.reals, ...MOTION.ints].map((name) => `agents[slot].${name} = 0;`).join(" ")} }
`;

const FIND_GOAL = /* wgsl */ `
${constants({ LANDING_TOLERANCE, NOWHERE })}

fn findGoal(slot: i32) -> Spot {
  let goal = goals[slot];
  let isPoint = goal.seenX != NOWHERE;
  let stature = select(0, goal.stature, isPoint && goal.isStatureSure == 1);
  let source = select(vec3f(goal.x, goal.y, goal.z), vec3f(goal.seenX, goal.seenY, goal.seenZ), isPoint);
  let found = findFooting(ALL_ISLANDS, source);
  if (stature <= 0 || abs(source.y - found.y) <= LANDING_TOLERANCE * stature) { return found; }
  return findFooting(ALL_ISLANDS, source - vec3f(0, stature, 0));
}
`;

export const evictionPass = (followsWalls: boolean): StepPass => ({
  name: followsWalls ? "evictAgentsAlongWalls" : "evictAgents",
  over: "agents",
  code: /* wgsl */ `${WALK}${RECORDS}${LEAVE_BLOCKERS}${PUT_AT}
fn run(slot: i32) {
  if (agents[slot].id == 0 || agents[slot].way == Way_crossing || hasFlag(slot, AgentFlag_offFloor)) { return; }
  let place = leaveBlockers(agentSpot(slot), ${followsWalls});
  if (place.triangle >= 0) { putAt(slot, place); }
}`,
});

/** It reads where the goals were, so it runs before `RESTAND_GOALS`. */
export const RESTAND_AGENTS: StepPass = {
  name: "restandAgents",
  over: "agents",
  code: /* wgsl */ `${WALK}${RECORDS}${NEAREST_FLOOR}${FOOTING}${FIND_GOAL}${PUT_AT}${HALT}
fn run(slot: i32) {
  if (agents[slot].id == 0) { return; }
  let feet = vec3f(agents[slot].x, agents[slot].y, agents[slot].z);
  let found = findFooting(ALL_ISLANDS, feet);
  agents[slot].triangle = found.triangle;
  agents[slot].home = -1;
  agents[slot].guide = -1;
  agents[slot].strikes = 0;
  agents[slot].climbSteps = 0;
  agents[slot].flags &= ~AgentFlag_berthing;
  if (agents[slot].way != Way_crossing) {
    let hasFloor = isUnderfoot(slot, feet, found);
    if (hasFloor) { putAt(slot, found); } else { halt(slot); }
    agents[slot].flags = (agents[slot].flags & ~AgentFlag_offFloor) | select(AgentFlag_offFloor, 0, hasFloor);
  }

  let goal = agents[slot].quarry;
  if (!hasFlag(slot, AgentFlag_reported) || goals[goal].triangle < 0) { return; }
  let shift = findGoal(goal).at - goalSpot(goal).at;
  agents[slot].metX += shift.x;
  agents[slot].metZ += shift.y;
}`,
};

export const RESTAND_GOALS: StepPass = {
  name: "restandGoals",
  over: "goals",
  code: /* wgsl */ `${WALK}${NEAREST_FLOOR}${FIND_GOAL}
fn run(slot: i32) {
  if (goals[slot].triangle < 0) { return; }
  let found = findGoal(slot);
  goals[slot].x = found.at.x;
  goals[slot].y = found.y;
  goals[slot].z = found.at.y;
  goals[slot].triangle = found.triangle;
  goals[slot].gap = goals[slot].seenY - found.y;
  goals[slot].stature = min(goals[slot].stature, max(goals[slot].gap, 0));
}`,
};
