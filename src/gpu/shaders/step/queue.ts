import { LEAST_IMBALANCE } from "../../../crowd/step/queue.js";
import { FIND_LEADER } from "./findLeader.js";

/** Mirrors crowd/step/queue.ts. */
export const QUEUE = /* wgsl */ `${FIND_LEADER}
fn keepPlaceInQueue(slot: i32) {
  agents[slot].flags &= ~AgentFlag_crowded;
  agents[slot].nextDepth = 0;
  if (agents[slot].way == Way_none) { return; }
  var place = findLeader(slot);

  let width = 2 * agents[slot].radius;
  let wasWaiting = agents[slot].depth > 0;
  let hasArrived = agents[slot].state == State_arrived;
  let isStill = all(wishOf(slot) == vec2f(0));
  let isPatient = hasFlag(slot, AgentFlag_patient);
  let isStranded = hasFlag(slot, AgentFlag_stranded);
  let excess = place.depth - place.opening;
  var waits = place.depth > 0 && (wasWaiting || agents[slot].nextFrustration >= Queue_joinTime);
  if (waits && !isPatient && excess > Queue_joinMargin * width) {
    waits = excess <= Queue_margin * width && (wasWaiting || hasRoomBeside(slot));
  }
  var keepsOff = false;
  if (agents[slot].way == Way_sight && select(isStranded && met.touching != 0, isStill, hasArrived)) {
    let front = Queue_centre * select(width + goals[agents[slot].quarry].radius, width / 2, isStranded);
    keepsOff = hasArrived && standOffOf(slot) > 0;
    if (place.range < front || keepsOff || (isPatient && hasArrived)) {
      waits = true;
      place.depth = max(place.range, Queue_leastStep * width);
    }
  }
  keepPatience(slot, place, waits, isStill);

  let stands = wasWaiting && all(velocityOf(slot) == vec2f(0));
  agents[slot].stillness = select(0, agents[slot].stillness + frame.surveySpan, stands);

  if (!waits) {
    if (hasArrived && met.isCrowded) { agents[slot].flags |= AgentFlag_crowded; }
    return;
  }
  agents[slot].nextDepth = place.depth;
  if (keepsOff) { met.carry = vec2f(0); }
  let isOpening = !keepsOff && place.depth < place.opening && hasRoomBeside(slot);
  agents[slot].nextOpening = select(place.opening, place.depth, isOpening);
  agents[slot].nextHearsay = select(place.hearsay, 0, isOpening);
  agents[slot].nextFrustration = 0;
  agents[slot].detour = 0;
  agents[slot].nextBackOff = 0;
}

fn keepPatience(slot: i32, place: Place, waits: bool, isStill: bool) {
  var vain = agents[slot].vain;
  if (select(met.touching == 0 && !met.isWalledIn, !waits || met.touching == 0, hasFlag(slot, AgentFlag_patient))) {
    vain = max(vain - Queue_forget * frame.surveySpan, 0);
  } else if (place.isContested && !waits && !isStill) {
    vain += frame.surveySpan * select(Queue_blindShare, 1, agents[slot].way == Way_sight || !met.isCrowded);
  }
  agents[slot].shortfall -= frame.surveySpan * dot(velocityOf(slot), place.ahead);
  if (agents[slot].shortfall < -2 * Queue_gain * agents[slot].radius) {
    agents[slot].shortfall = 0;
    vain = 0;
  }
  if (vain == 0) { agents[slot].flags &= ~AgentFlag_patient; }
  if (vain >= Queue_vainTime) { agents[slot].flags |= AgentFlag_patient; }
  agents[slot].vain = min(vain, Queue_vainTime);
}

fn hasRoomBeside(slot: i32) -> bool {
  var away = vec2f(0);
  for (var i = 0; i < met.limitCount; i++) { away -= limits[i].xy; }
  if (length(away) < ${LEAST_IMBALANCE}) { return false; }
  away = normalize(away);
  for (var i = 0; i < met.limitCount; i++) { if (dot(away, limits[i].xy) > Queue_openSide) { return false; } }
  return walk(agentSpot(slot), positionOf(slot) + 2 * agents[slot].radius * away, Search_sight).result == REACHED;
}
`;
