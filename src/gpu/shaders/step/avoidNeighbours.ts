/** Mirrors crowd/step/avoidNeighbours.ts. */
export const AVOID_NEIGHBOURS = /* wgsl */ `
fn avoidNeighbours(slot: i32) {
  survey(slot);
  keepTemper(slot);
  chooseStride(slot);
}

fn keepTemper(slot: i32) {
  let wish = wishOf(slot);
  let velocity = velocityOf(slot);
  let radius = agents[slot].radius;
  let room = max(agents[slot].searchRoom, 1e-20);
  agents[slot].searchLeft -= frame.surveySpan * max(1 / Search_listSeconds, length(velocity) / room);

  var detour = select(0, agents[slot].detour, met.isWalledIn);
  let progress = select(length(velocity) * length(wish), dot(velocity, wish), detour == 0);
  let isHeldUp = met.isBlocked && progress < Manners_heldUp * squared(wish);
  var frustration = clamp(agents[slot].frustration + select(-0.5, 1.0, isHeldUp) * frame.surveySpan, 0, Manners_mostFrustration);

  let wasQueued = agents[slot].ring > 0;
  let hasArrived = agents[slot].state == State_arrived;
  let patience = select(Manners_queueTime, Manners_leanTime, hasFlag(slot, AgentFlag_patient));
  var ring = select(0, met.ring, wasQueued || frustration >= patience);
  let isStranded = hasFlag(slot, AgentFlag_stranded);
  if (agents[slot].way == Way_sight && (isStranded || (hasArrived && all(wish == vec2f(0))))) {
    let body = select(radius + goals[agents[slot].quarry].radius, 0, isStranded);
    if (distance(waypointOf(slot), positionOf(slot)) < Manners_centre * (radius + body) && (hasArrived || met.isTouched)) { ring = 1; }
  }
  if (ring > 0 || wasQueued) {
    frustration = 0;
    detour = 0;
  }
  if (met.isWalledIn && frustration >= Manners_detourTime) {
    detour = select(select(-1, 1, turnsLeft(met.wall, wish)), -detour, detour != 0);
    frustration = 0;
  }
  agents[slot].nextFrustration = frustration;
  agents[slot].nextRing = select(-met.backOff, ring, ring > 0);
  agents[slot].detour = detour;
  let isCrowded = hasArrived && ring == 0 && met.isCrowded;
  agents[slot].flags = (agents[slot].flags & ~AgentFlag_crowded) | select(0, AgentFlag_crowded, isCrowded) | select(0, AgentFlag_patient, ring > 0);
}

fn chooseStride(slot: i32) {
  let wish = select(wishOf(slot), vec2f(0), agents[slot].nextRing > 0);
  var veer = 0.0;
  if (met.isOpposed) {
    veer = Manners_veer * min(agents[slot].frustration / Manners_leanTime, 1);
  } else if (met.isBlocked && agents[slot].way == Way_sight && dot(velocityOf(slot), wish) < Manners_slowed * squared(wish)) {
    veer = Manners_spread * met.flank / length(wish);
  }
  var wanted = select(1, -Manners_backOff, agents[slot].nextRing < 0) * wish - veer * leftOf(wish) + met.dodge;
  if (agents[slot].detour != 0) { wanted = f32(agents[slot].detour) * topSpeedOf(slot) * leftOf(met.wall); }
  wanted = capped(wanted, topSpeedOf(slot));
  let free = accelerated(slot, wanted, frame.surveySpan);
  let stride = limitStride(free);
  let isHindered = any(stride != free);
  let isHeld = isHindered || agents[slot].nextRing != 0 || agents[slot].detour != 0;
  let steer = select(wanted - select(wish, vec2f(0), isHeld), stride, isHindered);
  if (isHindered) { setStride(slot, stride); }
  agents[slot].steerX = steer.x;
  agents[slot].steerZ = steer.y;
  agents[slot].flags = (agents[slot].flags & ~AgentFlag_held) | select(0, AgentFlag_held, isHeld);

  let push = spareSmaller(met.push);
  let isPushed = length(push) > Manners_leastPush * agents[slot].radius;
  agents[slot].pushX = select(0, push.x, isPushed);
  agents[slot].pushZ = select(0, push.y, isPushed);
  if (isPushed || isHindered || any(met.dodge != vec2f(0))) { agents[slot].flags |= AgentFlag_jostled; }
}
`;
