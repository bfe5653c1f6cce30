import { AgentFlag, GoalKind, State } from "../../crowd/records.js";
import { Way } from "../../field/course.js";
import { constants } from "./wgsl.js";

/** The names and readers of agent and goal records that all phases use. It needs `WALK`. */
export const RECORDS = /* wgsl */ `
${constants({ AgentFlag, GoalKind, State, Way })}

fn positionOf(slot: i32) -> vec2f { return vec2f(agents[slot].x, agents[slot].z); }
fn velocityOf(slot: i32) -> vec2f { return vec2f(agents[slot].velocityX, agents[slot].velocityZ); }
fn waypointOf(slot: i32) -> vec2f { return vec2f(agents[slot].wayX, agents[slot].wayZ); }
fn hasFlag(slot: i32, flag: i32) -> bool { return (agents[slot].flags & flag) != 0; }
fn agentSpot(slot: i32) -> Spot { return Spot(positionOf(slot), agents[slot].y, agents[slot].triangle); }
fn goalSpot(goal: i32) -> Spot { return Spot(vec2f(goals[goal].x, goals[goal].z), goals[goal].y, goals[goal].triangle); }
`;
