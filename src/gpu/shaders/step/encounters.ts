import { COMPASS, GOLDEN_ANGLE } from "../../../crowd/step/encounters.js";
import { STRIDE_SLACK } from "../../../crowd/step/strideLimits.js";
import { Manners, Queue } from "../../../crowd/step/manners.js";
import { constants } from "../wgsl.js";

/**
 * Mirrors crowd/step/encounters.ts. Cheap tests are joined by `&` and `|`, which do not branch: each further branch in
 * the loop over neighbours doubles the time that SwiftShader takes to compile it.
 */
export const ENCOUNTERS = /* wgsl */ `
${constants({ COMPASS, GOLDEN_ANGLE, STRIDE_SLACK, Manners, Queue })}

struct Encounters {
  dodge: vec2f, push: vec2f, carry: vec2f, wall: vec2f, wallGap: f32, flank: f32, backOff: i32, keepRight: i32, limitCount: i32,
  smaller: u32, touching: u32, fellows: u32, standing: u32,
  isBlocked: bool, isOpposed: bool, isCrowded: bool, isWalledIn: bool,
}
var<private> met: Encounters;
var<private> near: array<i32, MOST_NEIGHBOURS>;
var<private> limits: array<vec3f, MOST_NEIGHBOURS>;

/** What one agent knows of another, or of itself. */
struct Body { slot: i32, at: vec2f, wish: vec2f, goal: vec2f, isWaiting: bool, hasGoal: bool, isResting: bool, isFixed: bool }
/** How an agent stands to a neighbour. */
struct Pair { toOther: vec2f, radii: f32, girth: f32, bulk: f32, rank: f32, share: f32, isFellow: bool, isOnGoal: bool, isFurther: bool }

fn squared(v: vec2f) -> f32 { return dot(v, v); }

fn bodyOf(slot: i32) -> Body {
  let isWaiting = agents[slot].depth > 0;
  let isResting = isWaiting | all(wishOf(slot) == vec2f(0));
  let isFixed = (agents[slot].immovable == 1) | (agents[slot].maxSpeed == 0);
  return Body(slot, positionOf(slot), wishOf(slot), aimedOf(slot), isWaiting, agents[slot].way != Way_none, isResting, isFixed);
}

fn pairOf(me: Body, other: Body) -> Pair {
  let radius = agents[me.slot].radius;
  let otherRadius = agents[other.slot].radius;
  let radii = radius + otherRadius;
  let girth = 2 * min(radius, otherRadius);
  let bulk = f32(radius > Manners_unlike * otherRadius) - f32(otherRadius > Manners_unlike * radius);
  let kinship = max(Queue_kinRange * radii, Queue_kinShare * distance(me.goal, me.at));
  let sameness = select(radii, kinship, hasFlag(me.slot, AgentFlag_patient));
  let sharesGoal = (squared(other.goal - me.goal) < sameness * sameness) | (agents[me.slot].quarry == agents[other.slot].quarry);
  let isFellow = me.hasGoal & other.hasGoal & sharesGoal;
  let lead = squared(me.goal - other.at) - squared(me.goal - me.at);
  let rank = agents[me.slot].priority - agents[other.slot].priority;
  var precedence = rank;
  if ((me.isResting != other.isResting) & !isFellow) { precedence = select(1.0, -1.0, me.isResting); }
  else if ((rank == 0) & isFellow) { precedence = lead; }
  var share = 0.5 - sign(precedence) * (0.5 - Manners_rightOfWay);
  if (radius < otherRadius) { share += (1 - share) * (1 - girth / radii); }
  else if (radius > otherRadius && precedence >= 0) { share *= girth / radii; }
  if (me.isFixed != other.isFixed) { share = f32(other.isFixed); }
  if (!heeds(other.slot, me.slot)) { share = 1; }
  let isOnGoal = me.hasGoal & (squared(me.goal - other.at) < radii * radii);
  return Pair(other.at - me.at, radii, girth, bulk, rank, share, isFellow, isOnGoal, lead > 0);
}

fn survey(slot: i32) {
  let me = bodyOf(slot);
  let headway = max(Manners_headway, 2 * frame.surveySpan);
  met.wallGap = HUGE;
  for (var i = 0; i < agents[slot].neighbourCount; i++) {
    var other = bodyOf(contacts[slot].neighbours[i]);
    if (agents[other.slot].radius == 0 || !heeds(slot, other.slot)) { continue; }
    other.isFixed |= !heeds(other.slot, slot);
    let pair = pairOf(me, other);
    stepAside(me, other, pair);
    let nearRange = pair.radii + max(headway * agents[slot].maxSpeed, 2 * Manners_touch * pair.girth);
    if (squared(pair.toOther) < nearRange * nearRange) { keepClear(me, other, pair, headway); }
  }
}

fn stepAside(me: Body, other: Body, pair: Pair) {
  let drift = select(me.wish, vec2f(0), me.isResting) - velocityOf(other.slot);
  let approach = dot(pair.toOther, drift);
  let side = wedge(drift, pair.toOther);
  let berth = pair.radii + Manners_berth * pair.girth;
  let lead = approach - (pair.radii - pair.girth) * length(drift);
  if (approach <= 0 || lead >= Manners_horizon * squared(drift) || side * side >= berth * berth * squared(drift)) { return; }
  let radii = pair.radii * pair.radii;
  let isSought = other.hasGoal & (squared(other.goal - me.at) < radii);
  let makesWay = !pair.isFellow & !other.isResting & !me.isFixed;
  let isHeeded = select(!me.hasGoal | (squared(pair.toOther) < squared(me.goal - me.at) + radii), makesWay, me.isResting);
  if (!isHeeded | pair.isOnGoal | isSought) { return; }
  let pace = length(drift);
  let miss = side / pace + Manners_handedness * pair.girth;
  let need = max(berth - abs(miss), 0) / max(lead / squared(drift), Manners_dodgeTime);
  let gain = select(Manners_dodgeGain, min(Manners_dodgeGain * pair.share, 1), heeds(other.slot, me.slot));
  met.dodge -= gain * select(-need, need, miss > 0) / pace * leftOf(drift);
}

fn keepClear(me: Body, other: Body, pair: Pair, headway: f32) {
  let radii = pair.radii;
  let range = length(pair.toOther);
  var unit = pair.toOther / max(range, TINY);
  if (range < 1e-6 * radii) {
    let angle = (GOLDEN_ANGLE * f32((me.slot + other.slot) & 1023)) % 6.283185307;
    unit = select(-1.0, 1.0, me.slot < other.slot) * vec2f(cos(angle), sin(angle));
  }
  let isAhead = dot(me.wish, unit) > 0;
  let frustration = agents[me.slot].frustration;
  var gap = range - radii;
  if (isAhead && dot(other.wish, unit) < 0 && !pair.isFellow && !me.isResting && !other.isResting && me.isFixed == other.isFixed) {
    let isBoundAlike = me.hasGoal && other.hasGoal && squared(other.goal - me.goal) < squared(me.goal - me.at);
    let merges = isBoundAlike && frustration < Manners_squeezeTime;
    let isHeadOn = gap < Manners_touch * pair.girth && dot(me.wish, other.wish) < 0 && !merges;
    let waited = max(frustration, agents[other.slot].frustration);
    let smaller = select(other.slot, me.slot, pair.bulk < 0);
    let goesRound = pair.bulk != 0 && waited > 0 && hasRoomToPass(smaller, me.slot + other.slot - smaller);
    let order = select(select(dot(me.wish - other.wish, vec2f(1, COMPASS)), pair.bulk, goesRound), pair.rank, pair.rank != 0);
    met.isOpposed |= isHeadOn;
    if (isHeadOn && frustration > Manners_backOffTime) {
      let formsLanes = -dot(me.wish, other.wish) > Manners_laneFacing * length(me.wish) * length(other.wish);
      if (formsLanes) { met.keepRight = Manners_laneRows; }
      if (order < 0 && (!formsLanes || frustration > Manners_laneTime)) { met.backOff = Manners_backOffRows; }
    }
    let overdue = select(max(waited - Manners_squeezeTime, 0), 0, goesRound);
    gap += Manners_mostSqueeze * radii * overdue / (Manners_mostFrustration - Manners_squeezeTime);
  }
  if (gap < 2 * Manners_touch * pair.girth) { noteContact(me, other, pair, unit, gap); }

  let makesWay = other.isResting & !(pair.isFellow & other.isWaiting);
  let presses = (frustration > Manners_leanTime || makesWay || agents[me.slot].detour != 0) && !(pair.isFellow && hasFlag(me.slot, AgentFlag_patient));
  let displaces = select(me.isFixed || pair.rank > 0 || presses, other.isWaiting | !pair.isOnGoal, me.isWaiting);
  let lean = select(0, Manners_lean * pair.girth, displaces & !other.isFixed);
  let retreat = dot(velocityOf(other.slot), unit);
  limits[met.limitCount] = vec3f(unit, max(max(retreat, 0) + (gap + lean) / headway, 0));
  if (pair.bulk > 0 && gap < -Manners_lean * pair.girth) { met.smaller |= 1u << u32(met.limitCount); }
  near[met.limitCount] = other.slot;
  met.limitCount++;
  if (me.isFixed) { return; }
  if (pair.bulk < 0) {
    let flight = dot(strideOf(me.slot), unit);
    met.push += (1 - pair.girth / radii) * min(retreat - min(flight, 0) + max(gap, 0) / headway, 0) * unit;
  } else if (me.isWaiting) {
    let gain = select(Queue_carryOn, Queue_carryBack, isAhead);
    met.carry += gain * min(retreat + max(gap, 0) / headway + Queue_leastCarry * pair.girth, 0) * unit;
  }
  let sunk = select(0, (1 - pair.share) * min(gap + Queue_deep * pair.girth, 0), me.isWaiting && other.isWaiting && pair.bulk == 0);
  let push = min(Manners_pushRate, Manners_mostPush / frame.surveySpan) * (pair.share * min(gap + Manners_slop * pair.girth, 0) + sunk);
  let twist = select(-Manners_twist, Manners_twist, ((me.slot + other.slot) & 1) == 1) * min(gap / radii, 0);
  met.push += push * (unit + twist * leftOf(unit));
}

fn noteContact(me: Body, other: Body, pair: Pair, unit: vec2f, gap: f32) {
  let isAhead = dot(me.wish, unit) > 0;
  let isTouching = gap < Manners_touch * pair.girth;
  let standsFast = other.isFixed && other.isResting;
  met.touching |= u32(isTouching) << u32(met.limitCount);
  met.fellows |= u32(pair.isFellow) << u32(met.limitCount);
  met.standing |= u32(standsFast) << u32(met.limitCount);
  if (isAhead && !me.isResting && dot(me.wish, other.wish) > 0) {
    met.backOff = max(met.backOff, agents[other.slot].backOff - 1);
    met.keepRight = max(met.keepRight, -agents[other.slot].backOff - 1);
  }
  if (pair.isFellow) { met.flank += wedge(me.wish, unit); }
  met.isCrowded |= isTouching && pair.isFellow && !other.isResting && pair.isFurther;
  met.isBlocked |= isTouching && isAhead;
  if (standsFast && isAhead && !pair.isOnGoal && gap < met.wallGap) {
    met.wallGap = gap;
    met.isWalledIn = true;
    met.wall = unit;
  }
}

fn limitStride(free: vec2f) -> vec2f {
  var stride = free;
  for (var i = 0; i < met.limitCount; i++) { stride -= max(dot(stride, limits[i].xy) - limits[i].z, 0) * limits[i].xy; }
  let slack = STRIDE_SLACK * length(stride);
  var scale = 1.0;
  for (var i = 0; i < met.limitCount; i++) {
    let speed = dot(stride, limits[i].xy);
    if (scale * speed > limits[i].z + slack) { scale = limits[i].z / speed; }
  }
  return scale * stride;
}

fn spareSmaller(free: vec2f) -> vec2f {
  var push = free;
  for (var i = 0u; (met.smaller >> i) != 0; i++) {
    if (((met.smaller >> i) & 1) == 1) { push -= max(dot(push, limits[i].xy) - limits[i].z, 0) * limits[i].xy; }
  }
  return push;
}
`;
