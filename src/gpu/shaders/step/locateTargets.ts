import {
  ASIDE_STEPS,
  GAP_TOLERANCE,
  LANDING_TOLERANCE,
  NOWHERE,
  TRACKING_STEPS,
} from "../../../crowd/step/locateTargets.js";
import { constants } from "../wgsl.js";

/** Mirrors crowd/step/locateTargets.ts. */
export const LOCATE_TARGETS = /* wgsl */ `
${constants({ ASIDE_STEPS, GAP_TOLERANCE, LANDING_TOLERANCE, NOWHERE, TRACKING_STEPS })}

fn locateTarget(slot: i32) {
  let kind = goals[slot].kind;
  if (kind == GoalKind_agent) { locateAgent(slot); }
  else if (kind != GoalKind_point) { goals[slot].triangle = -1; }
  else if (frame.subStep == 0) { locatePoint(slot); }
}

fn placeGoal(slot: i32, spot: Spot, seen: vec3f, velocity: vec2f) {
  goals[slot].triangle = spot.triangle;
  goals[slot].x = spot.at.x;
  goals[slot].y = spot.y;
  goals[slot].z = spot.at.y;
  goals[slot].seenX = seen.x;
  goals[slot].seenY = seen.y;
  goals[slot].seenZ = seen.z;
  goals[slot].velocityX = velocity.x;
  goals[slot].velocityZ = velocity.y;
}

fn locateAgent(slot: i32) {
  let agent = goals[slot].agent;
  var spot = agentSpot(agent);
  let isCrossing = agents[agent].way == Way_crossing;
  if (isCrossing) {
    enterLayer(agents[agent].layer);
    spot = linkEnd(agents[agent].lastLink, Link_exit);
    enterLayer(goals[slot].layer);
  }
  let isOffFloor = hasFlag(agent, AgentFlag_offFloor);
  if (isOffFloor) { spot = settle(spot.triangle, projectInPlan(shapeOf(spot.triangle), spot.at)); }
  setStanding(slot, select(Standing_on, Standing_off, isOffFloor), vec2f(0));
  if (agents[agent].id != goals[slot].agentId) { spot.triangle = -1; }
  else if (agents[agent].layer != layer.number && islandOf(spot.triangle) < 0) { spot = bringToLayer(slot, spot); }
  placeGoal(slot, spot, vec3f(NOWHERE), select(velocityOf(agent), vec2f(0), isCrossing));
  goals[slot].radius = f32(frame.avoidance) * agents[agent].radius;
}

fn setStanding(slot: i32, standing: i32, aside: vec2f) {
  goals[slot].standing = standing;
  goals[slot].asideX = aside.x;
  goals[slot].asideZ = aside.y;
}

fn bringToLayer(slot: i32, source: Spot) -> Spot {
  var found = Spot(source.at, source.y, -1);
  if (goals[slot].triangle >= 0) { found.triangle = walkTo(goalSpot(slot), source, TRACKING_STEPS); }
  if (found.triangle >= 0) { return found; }
  found = findFooting(layer.root, vec3f(source.at.x, source.y, source.at.y));
  if (goals[slot].standing == Standing_off) { return found; }
  enterLayer(agents[goals[slot].agent].layer);
  setStanding(slot, select(Standing_off, Standing_aside, walkTo(source, found, ASIDE_STEPS) >= 0), source.at - found.at);
  return found;
}

fn locatePoint(slot: i32) {
  let last = goalSpot(slot);
  let isKnown = last.triangle >= 0 && goals[slot].seenX != NOWHERE;
  let source = vec3f(goals[slot].sourceX, goals[slot].sourceY, goals[slot].sourceZ);
  let seen = vec3f(goals[slot].seenX, goals[slot].seenY, goals[slot].seenZ);
  goals[slot].velocityX = 0;
  goals[slot].velocityZ = 0;
  if (isKnown && all(source == seen)) { return; }

  var found = Spot(source.xz, 0, -1);
  if (isKnown) { found = track(last, source, goals[slot].gap); } else { goals[slot].stature = 0; goals[slot].radius = 0; }
  setStanding(slot, Standing_on, vec2f(0));
  goals[slot].isStatureSure = 1;
  if (found.triangle < 0) { found = compareFloors(slot, source, distance(source, seen)); }
  placeGoal(slot, found, source, select(vec2f(0), (found.at - last.at) / frame.elapsed, isKnown));
}

/** The triangle is -1 if the quick case does not hold. */
fn track(last: Spot, source: vec3f, gap: f32) -> Spot {
  let walked = walk(last, source.xz, TRACKING_STEPS);
  var found = settle(walked.triangle, source.xz);
  if (walked.result != REACHED || abs(source.y - found.y - gap) > GAP_TOLERANCE * abs(gap) + frame.skin) {
    found.triangle = -1;
  }
  return found;
}

fn compareFloors(slot: i32, source: vec3f, moved: f32) -> Spot {
  let stature = goals[slot].stature;
  var keepsStature = moved < stature;
  if (keepsStature && moved > stature / 2) {
    keepsStature = abs(source.y - findFooting(layer.root, source).y) > LANDING_TOLERANCE * stature;
  }
  var found: Spot;
  if (keepsStature) {
    found = findFooting(layer.root, source - vec3f(0, stature, 0));
    keepsStature = source.y - found.y > stature / 2;
  }
  if (!keepsStature) { found = findFooting(layer.root, source); }
  let gap = source.y - found.y;
  goals[slot].gap = gap;
  goals[slot].stature = select(max(gap, 0), min(stature, gap), keepsStature);
  goals[slot].isStatureSure = i32(keepsStature);
  return found;
}
`;
