import { LANDING_TOLERANCE, NOWHERE } from "../../../crowd/step/locateTargets.js";
import { constants } from "../wgsl.js";

/** Mirrors crowd/world/restandGoals.ts. It needs `RECORDS`, `NEAREST_FLOOR` and `CHANGED_PLACES`. */
export const RESTAND_GOAL = /* wgsl */ `
${constants({ LANDING_TOLERANCE, NOWHERE })}

fn isGoalTouched(slot: i32) -> bool {
  if (goals[slot].triangle < 0) { return false; }
  let place = vec3f(goals[slot].x, goals[slot].y, goals[slot].z);
  let source = sourceOf(slot);
  return mayMeetPlaces(source.xz, source.xz, 2 * sqrt(costOf(place, place, source)));
}

fn keepArrival(slot: i32) {
  let quarry = agents[slot].quarry;
  if (!hasFlag(slot, AgentFlag_reported) || !isGoalTouched(quarry)) { return; }
  enterLayer(goals[quarry].layer);
  let shift = findGoal(quarry).at - goalSpot(quarry).at;
  agents[slot].metX += shift.x;
  agents[slot].metZ += shift.y;
}

fn restandGoal(slot: i32) {
  if (!isGoalTouched(slot)) { return; }
  let found = findGoal(slot);
  goals[slot].x = found.at.x;
  goals[slot].y = found.y;
  goals[slot].z = found.at.y;
  goals[slot].triangle = found.triangle;
  goals[slot].gap = goals[slot].seenY - found.y;
  goals[slot].stature = min(goals[slot].stature, max(goals[slot].gap, 0));
}

fn findGoal(slot: i32) -> Spot {
  let stature = select(0, goals[slot].stature, goals[slot].seenX != NOWHERE && goals[slot].isStatureSure == 1);
  let source = sourceOf(slot);
  let found = findFooting(layer.root, source);
  if (stature <= 0 || abs(source.y - found.y) <= LANDING_TOLERANCE * stature) { return found; }
  return findFooting(layer.root, source - vec3f(0, stature, 0));
}

fn sourceOf(slot: i32) -> vec3f {
  let goal = goals[slot];
  return select(vec3f(goal.x, goal.y, goal.z), vec3f(goal.seenX, goal.seenY, goal.seenZ), goal.seenX != NOWHERE);
}
`;
