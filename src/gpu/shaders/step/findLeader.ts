import { NO_OPENING } from "../../../crowd/step/findLeader.js";

/** Mirrors crowd/step/findLeader.ts. */
export const FIND_LEADER = /* wgsl */ `
struct Place { range: f32, ahead: vec2f, depth: f32, opening: f32, hearsay: f32, isContested: bool }

fn findLeader(slot: i32) -> Place {
  let toWaypoint = waypointOf(slot) - positionOf(slot);
  let range = max(length(toWaypoint), TINY);
  var place = Place(range, toWaypoint / range, 0, ${NO_OPENING.toExponential()}, 0, false);
  let ownDepth = agents[slot].depth;
  let isPatient = hasFlag(slot, AgentFlag_patient);
  let seesGoal = agents[slot].way == Way_sight;
  let goalRange = distance(aimedOf(slot), positionOf(slot));
  for (var i = 0u; (met.touching >> i) != 0; i++) {
    if (((met.touching >> i) & 1) == 0) { continue; }
    let other = near[i];
    let radii = agents[slot].radius + agents[other].radius;
    let isFellow = ((met.fellows >> i) & 1) == 1;
    let standsFast = ((met.standing >> i) & 1) == 1;
    let hasArrived = agents[other].state == State_arrived;
    let hasGoal = agents[other].way != Way_none;
    let goalGap = distance(aimedOf(slot), aimedOf(other));
    let isAlike = isFellow || (hasGoal && goalGap < Queue_kinShare * goalRange);
    let isKin = isAlike || (hasGoal && goalGap < Queue_kinRange * radii);
    let isQueued = isKin && agents[other].depth > 0;
    let opening = agents[other].opening + Queue_doubt * radii;
    let hearsay = agents[other].hearsay + radii;
    if (isQueued && opening < place.opening && hearsay < Queue_roundabout * (opening + agents[other].depth + radii)) {
      place.opening = opening;
      place.hearsay = hearsay;
    }
    place.isContested |= select(isQueued, isFellow, hasArrived) || (isFellow && seesGoal && goalGap > 0);

    let ahead = dot(place.ahead, limits[i].xy);
    let isOnGoal = distance(aimedOf(slot), positionOf(other)) < radii;
    let yields = !standsFast && agents[other].priority < agents[slot].priority;
    var leads = ahead >= Queue_cone && ((standsFast && isOnGoal) || (isQueued && isAlike && !yields));
    if (isPatient) { leads = met.isBlocked && (isQueued || (standsFast && ahead > 0) || (isKin && hasArrived)); }
    let leader = select(Queue_leastStep * radii / 2, agents[other].depth, isQueued);
    let bound = select(ownDepth, max(ownDepth, goalRange + Queue_kinRange * radii), isPatient);
    if (!leads || (ownDepth > 0 && leader >= bound)) { continue; }
    let depth = select(leader + radii, max(range, leader + Queue_leastStep * radii), seesGoal && !isPatient);
    if (place.depth == 0 || depth < place.depth) { place.depth = depth; }
  }
  return place;
}
`;
