import { TOUCH_REACH } from "../../../crowd/step/chooseVelocities.js";
import { AgentFlag, AgentMode, GoalKind, OrderKind, Standing, State } from "../../../crowd/state/records.js";
import { LOT_STRIDE, LOTS, TURN_BITS } from "../../../crowd/step/tick.js";
import { Way } from "../../../steering/course.js";
import { TERRAIN } from "../steering/terrain.js";
import { constants } from "../wgsl.js";
import { OTHER_LAYERS } from "./otherLayers.js";

/** The names and readers of agent and goal records that all phases use. It needs `WALK`. */
export const RECORDS = /* wgsl */ `${TERRAIN}${OTHER_LAYERS}
${constants({ AgentFlag, AgentMode, GoalKind, OrderKind, Standing, State, Way, TOUCH_REACH })}

fn positionOf(slot: i32) -> vec2f { return vec2f(agents[slot].x, agents[slot].z); }
fn feetOf(slot: i32) -> vec3f { return vec3f(agents[slot].x, agents[slot].y, agents[slot].z); }
fn velocityOf(slot: i32) -> vec2f { return vec2f(agents[slot].velocityX, agents[slot].velocityZ); }
fn strideOf(slot: i32) -> vec2f { return vec2f(agents[slot].strideX, agents[slot].strideZ); }
fn wishOf(slot: i32) -> vec2f { return vec2f(agents[slot].wishX, agents[slot].wishZ); }
fn aimedOf(slot: i32) -> vec2f { return vec2f(agents[slot].aimedX, agents[slot].aimedZ); }
fn waypointOf(slot: i32) -> vec2f { return vec2f(agents[slot].wayX, agents[slot].wayZ); }
fn hasFlag(slot: i32, flag: i32) -> bool { return (agents[slot].flags & flag) != 0; }
fn isTurn(slot: i32, mask: i32) -> bool { return (((slot >> ${TURN_BITS}) ^ frame.turn) & mask) == 0; }
fn isLotOpen(slot: i32) -> bool { return (((slot >> 5) * ${LOT_STRIDE}) & ${LOTS - 1}) < frame.openLots; }
fn hasMode(slot: i32, mode: i32) -> bool { return (agents[slot].modes & mode) != 0; }
fn topSpeedOf(slot: i32) -> f32 { return agents[slot].maxSpeed * groundOf(agents[slot].triangle, Ground_speedFactor); }
fn agentSpot(slot: i32) -> Spot { return Spot(positionOf(slot), agents[slot].y, agents[slot].triangle); }
fn goalSpot(goal: i32) -> Spot { return Spot(vec2f(goals[goal].x, goals[goal].z), goals[goal].y, goals[goal].triangle); }
fn standOffOf(slot: i32) -> f32 { return goals[agents[slot].goal].standOff; }
fn seenOf(goal: i32) -> vec2f { return vec2f(goals[goal].seenX, goals[goal].seenZ); }
fn asideOf(goal: i32) -> vec2f { return vec2f(goals[goal].asideX, goals[goal].asideZ); }

fn berthOf(slot: i32) -> Spot {
  let at = vec2f(agents[slot].berthX, agents[slot].berthZ);
  return Spot(at, heightAt(shapeOf(agents[slot].berthTriangle), at), agents[slot].berthTriangle);
}

fn isBerthCurrent(slot: i32) -> bool {
  let goal = goalSpot(agents[slot].quarry);
  return hasFlag(slot, AgentFlag_berthing) && all(goal.at == aimedOf(slot)) && goal.y == agents[slot].aimedY;
}

fn putAgent(slot: i32, place: Spot) {
  agents[slot].x = place.at.x;
  agents[slot].y = place.y;
  agents[slot].z = place.at.y;
  agents[slot].triangle = place.triangle;
}

fn setStride(slot: i32, stride: vec2f) {
  agents[slot].strideX = stride.x;
  agents[slot].strideZ = stride.y;
}

fn capped(v: vec2f, most: f32) -> vec2f { return select(v, most / max(length(v), TINY) * v, length(v) > most); }

/** The stride after accelerating towards a velocity. */
fn accelerated(slot: i32, wanted: vec2f, seconds: f32) -> vec2f {
  let mostChange = agents[slot].maxAcceleration * seconds;
  return select(wanted, strideOf(slot) + capped(wanted - strideOf(slot), mostChange), distance(wanted, strideOf(slot)) > mostChange);
}

/** The least reach of an agent that cannot come nearer to its target than their radii allow. */
fn touchingReach(slot: i32) -> f32 { return TOUCH_REACH * (goals[agents[slot].quarry].radius + agents[slot].radius); }

fn isBeyondReach(slot: i32, goal: i32) -> bool {
  if (goals[goal].standing != Standing_aside) { return goals[goal].standing == Standing_off; }
  let touch = select(0, TOUCH_REACH * (goals[goal].radius + agents[slot].radius), goals[goal].radius > 0);
  return length(asideOf(goal)) > max(max(agents[slot].reachRadius, touch), standOffOf(slot));
}
`;
