import { QUEUE } from "./queue.js";

/** Mirrors crowd/step/avoidNeighbours.ts. */
export const AVOID_NEIGHBOURS = /* wgsl */ `${QUEUE}
fn avoidNeighbours(slot: i32) {
  survey(slot);
  keepTemper(slot);
  keepPlaceInQueue(slot);
  chooseStride(slot);
}

fn keepTemper(slot: i32) {
  let wish = wishOf(slot);
  let velocity = velocityOf(slot);
  let room = max(agents[slot].searchRoom, 1e-20);
  agents[slot].searchLeft -= frame.surveySpan * max(1 / Search_listSeconds, length(velocity) / room);

  var detour = select(0, agents[slot].detour, met.isWalledIn);
  let progress = select(length(velocity) * length(wish), dot(velocity, wish), detour == 0);
  let isHeldUp = met.isBlocked && progress < Manners_heldUp * squared(wish);
  var frustration = clamp(agents[slot].frustration + select(-0.5, 1.0, isHeldUp) * frame.surveySpan, 0, Manners_mostFrustration);

  let hasGoal = agents[slot].way != Way_none;
  if (!hasGoal || agents[slot].depth > 0 || hasFlag(slot, AgentFlag_patient)) {
    detour = 0;
  } else if (met.isWalledIn && frustration >= Manners_detourTime) {
    agents[slot].vain += select(Queue_vainDetour, Queue_vainReversal, detour != 0);
    detour = select(select(-1, 1, turnsLeft(met.wall, wish)), -detour, detour != 0);
    frustration = 0;
  }
  agents[slot].nextFrustration = frustration;
  agents[slot].nextBackOff = select(0, select(-met.keepRight, met.backOff, met.backOff > 0), hasGoal);
  agents[slot].detour = detour;
}

fn chooseStride(slot: i32) {
  let waits = agents[slot].nextDepth > 0;
  let wish = select(wishOf(slot), vec2f(0), waits);
  var veer = 0.0;
  if (met.isOpposed) {
    veer = Manners_veer * min(agents[slot].frustration / Manners_leanTime, 1);
  } else if (met.isBlocked && agents[slot].way == Way_sight && dot(velocityOf(slot), wish) < Manners_slowed * squared(wish)) {
    veer = Manners_spread * met.flank / length(wish);
  }
  let rows = agents[slot].nextBackOff;
  if (rows < 0) { veer = max(veer, Manners_laneVeer); }
  var wanted = select(select(1, Manners_lanePace, rows < 0), -Manners_backOff, rows > 0) * wish - veer * leftOf(wish) + met.dodge;
  if (agents[slot].detour != 0) { wanted = f32(agents[slot].detour) * topSpeedOf(slot) * leftOf(met.wall); }
  wanted = capped(wanted, topSpeedOf(slot));
  let free = accelerated(slot, wanted, frame.surveySpan);
  let stride = limitStride(free);
  let isHindered = any(stride != free);
  let isHeld = isHindered || waits || rows != 0 || agents[slot].detour != 0;
  let steer = select(wanted - select(wish, vec2f(0), isHeld), stride, isHindered);
  if (isHindered) { setStride(slot, stride); }
  agents[slot].steerX = steer.x;
  agents[slot].steerZ = steer.y;
  agents[slot].flags = (agents[slot].flags & ~AgentFlag_held) | select(0, AgentFlag_held, isHeld);

  let push = spareSmaller(met.push + select(met.carry, limitStride(met.carry), waits));
  let isPushed = length(push) > select(1.0, Manners_sticking, all(velocityOf(slot) == vec2f(0))) * Manners_leastPush * agents[slot].radius;
  agents[slot].pushX = select(0, push.x, isPushed);
  agents[slot].pushZ = select(0, push.y, isPushed);
  if (isPushed || isHindered || any(met.dodge != vec2f(0))) { agents[slot].flags |= AgentFlag_jostled; }
}
`;
