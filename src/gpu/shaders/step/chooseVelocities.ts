import { BRAKE_SHARE, Cruise, HANG_BACK, STOP_SHARE } from "../../../crowd/step/chooseVelocities.js";
import { CRUISE_FLAGS } from "../../../crowd/state/records.js";
import { LOTS } from "../../../crowd/step/tick.js";
import { constants } from "../wgsl.js";

/** Mirrors crowd/step/chooseVelocities.ts. */
export const CHOOSE_VELOCITIES = /* wgsl */ `
${constants({ BRAKE_SHARE, Cruise, HANG_BACK, STOP_SHARE })}

fn chooseVelocity(slot: i32) {
  agents[slot].flags &= ~AgentFlag_cruising;
  let wish = chooseWish(slot);
  agents[slot].wishX = wish.x;
  agents[slot].wishZ = wish.y;
}

/** As in crowd/step/rota.ts. */
fn cruises(slot: i32) -> bool {
  let isUndisturbed = (agents[slot].flags & ${CRUISE_FLAGS}) == AgentFlag_cruising;
  let isOnCourse = (agents[slot].state == State_moving) & (agents[slot].way != Way_none) & (agents[slot].leg == goals[agents[slot].goal].leg);
  return !isTurn(slot, frame.cruiseMask) & isUndisturbed & isOnCourse;
}

fn isChasedBack(slot: i32) -> bool {
  let own = agents[slot].quarry;
  if (goals[own].kind != GoalKind_agent || goals[own].agent > slot) { return false; }
  let theirs = agents[goals[own].agent].quarry;
  return goals[theirs].kind == GoalKind_agent && goals[theirs].agent == slot;
}

fn drive(slot: i32) -> vec2f {
  let goal = agents[slot].goal;
  if (goals[goal].kind != GoalKind_velocity || hasFlag(slot, AgentFlag_offFloor)) { return vec2f(0); }
  let velocity = capped(vec2f(goals[goal].sourceX, goals[goal].sourceZ), agents[slot].maxSpeed);
  return groundOf(agents[slot].triangle, Ground_speedFactor) * velocity;
}

fn chooseWish(slot: i32) -> vec2f {
  if (agents[slot].way == Way_crossing || hasMode(slot, AgentMode_paused)) { return vec2f(0); }
  if (agents[slot].way == Way_none) { return drive(slot); }
  let goal = agents[slot].quarry;
  let seesGoal = agents[slot].way == Way_sight && !hasFlag(slot, AgentFlag_stranded | AgentFlag_berthing);
  let ahead = select(waypointOf(slot), goalSpot(goal).at, seesGoal) - positionOf(slot);
  let range = length(ahead);
  let isCrowded = hasFlag(slot, AgentFlag_crowded);
  let touch = select(0, touchingReach(slot), goals[goal].radius > 0 || isCrowded);
  let reach = max(select(agents[slot].reachRadius, 0, isCrowded), max(touch, standOffOf(slot)));
  let room = select(range + agents[slot].runOut, min(length(ahead + asideOf(goal)) - STOP_SHARE * reach, range), seesGoal);
  if (room <= 0 || range <= frame.skin) { return vec2f(0); }

  let braking = BRAKE_SHARE * agents[slot].maxAcceleration;
  var speed = 2 * room / (frame.dt / 2 + sqrt(frame.dt * frame.dt / 4 + 2 * room / braking));
  if (agents[slot].state == State_arrived && !isCrowded) { speed = 0; }
  let flight = vec2f(goals[goal].velocityX, goals[goal].velocityZ);
  if (seesGoal) { speed += max(dot(flight, ahead) / range, 0); }
  speed = min(min(speed, room / frame.dt), topSpeedOf(slot));
  let apart = goalSpot(goal).at - positionOf(slot);
  if (dot(ahead, apart) < 0 && dot(flight, apart) > 0 && isChasedBack(slot)) { speed *= HANG_BACK; }
  let travel = (speed + select(0, abs(flight.x) + abs(flight.y), seesGoal)) * frame.cruiseSpan;
  let isFar = range > select(Cruise_toWaypoint, Cruise_toTarget, seesGoal) * travel;
  let keepsSpeed = (speed == topSpeedOf(slot)) & (2 * braking * (room - travel - speed * frame.dt) >= speed * speed);
  let isPlain = (agents[slot].way <= Way_waypoint) & !hasFlag(slot, AgentFlag_settled) & (agents[slot].depth == 0);
  agents[slot].flags |= select(0, AgentFlag_cruising, (frame.openLots >= ${LOTS}) & isFar & keepsSpeed & isPlain);
  return speed / range * ahead;
}
`;
