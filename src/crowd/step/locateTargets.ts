import { Way } from "../../steering/course.js";
import { takeLinkEnd } from "../../steering/terrain.js";
import { hasTriangle } from "../../kernel/tables.js";
import { Link } from "../../kernel/terrainTables.js";
import type { MeshTables } from "../../mesh/meshTables.js";
import { findFooting, UNDERFOOT } from "../../mesh/nearestFloor.js";
import { Spot } from "../../mesh/spot.js";
import { pullInside, REACHED, takeHeight, walk } from "../../mesh/walk.js";
import {
  AGENT_INTS,
  AGENT_REALS,
  AgentInt,
  AgentReal,
  GOAL_INTS,
  GOAL_REALS,
  GoalInt,
  GoalKind,
  GoalReal,
  Standing,
} from "../state/records.js";
import { putGoal, takeGoal } from "../state/recordSpots.js";
import type { Roster } from "../state/roster.js";
import type { GoalWatch } from "./goalWatch.js";
import { walked, walksTo } from "./otherLayers.js";
import type { Tick } from "./tick.js";

/** A target is tracked over the floor through at most this many triangles an update. */
export const TRACKING_STEPS = 16;
/** An agent of another profile is in view of the nearest floor only through so many triangles. */
export const ASIDE_STEPS = 64;
/** All floors are compared again when a target's height above its own has changed by this share. */
export const GAP_TOLERANCE = 0.1;
/** A target that leaps to within this share of its stature of a floor has been put on that floor. */
export const LANDING_TOLERANCE = 0.01;

/** Further off than any target can be, so that a point that follows an agent as target is located afresh. */
export const NOWHERE = 2 ** 53;

const last = new Spot();
const source = new Spot();
const feet = new Spot();
const found = new Spot();

/**
 * Finds the place on the floor, and the velocity, of each goal that the game has moved. One that follows an agent waits for
 * `locateFollowed`, unless orders may read it or bodies may move that agent first.
 */
export function locateTargets(roster: Roster, watch: GoalWatch, tick: Tick): void {
  const { reals, ints, end } = roster.goals;
  const { due, dueCount } = watch;
  if (tick.subStep === 0) watch.dueCount = 0;
  for (let i = 0; tick.subStep === 0 && i < dueCount; i++) {
    const slot = due[i];
    const kind = ints[slot * GOAL_INTS + GoalInt.kind];
    watch.changedIn[slot] = watch.step;
    if (kind === GoalKind.agent) locateFollowed(roster, watch, slot);
    else if (kind !== GoalKind.point) ints[slot * GOAL_INTS + GoalInt.triangle] = -1;
    else locatePoint(roster, slot, tick);
    const isMoving =
      reals[slot * GOAL_REALS + GoalReal.velocityX] !== 0 || reals[slot * GOAL_REALS + GoalReal.velocityZ] !== 0;
    if (kind === GoalKind.point && isMoving) due[watch.dueCount++] = slot;
  }
  for (let slot = 0; (roster.orderCount > 0 || roster.hasBodies) && slot < end; slot++)
    locateFollowed(roster, watch, slot);
}

/** Brings a goal up to date, if it follows an agent. No agent may have moved yet in this step. */
export function locateFollowed(roster: Roster, watch: GoalWatch, slot: number): void {
  const { reals, ints } = roster.goals;
  const real = slot * GOAL_REALS;
  const int = slot * GOAL_INTS;
  if (ints[int + GoalInt.kind] !== GoalKind.agent || watch.locatedIn[slot] === watch.step) return;
  watch.locatedIn[slot] = watch.step;
  const x = reals[real + GoalReal.x];
  const z = reals[real + GoalReal.z];
  const radius = reals[real + GoalReal.radius];
  const triangle = ints[int + GoalInt.triangle];
  locateAgent(roster, slot);
  const isSame =
    x === reals[real + GoalReal.x] &&
    z === reals[real + GoalReal.z] &&
    radius === reals[real + GoalReal.radius] &&
    triangle === ints[int + GoalInt.triangle] &&
    ints[int + GoalInt.standing] === Standing.on;
  if (!isSame) watch.changedIn[slot] = watch.step;
}

function locateAgent(roster: Roster, slot: number): void {
  const { goals, agents, avoidance } = roster;
  const { reals, ints } = goals;
  const real = slot * GOAL_REALS;
  const int = slot * GOAL_INTS;
  const agent = ints[int + GoalInt.agent];
  const isPresent = agents.ints[agent * AGENT_INTS + AgentInt.id] === ints[int + GoalInt.agentId];
  const hasOtherLayer = isPresent && agents.ints[agent * AGENT_INTS + AgentInt.layer] !== ints[int + GoalInt.layer];
  if (hasOtherLayer) takeGoal(roster, slot, last);
  ints[int + GoalInt.triangle] = isPresent ? agents.ints[agent * AGENT_INTS + AgentInt.triangle] : -1;
  reals[real + GoalReal.x] = agents.reals[agent * AGENT_REALS + AgentReal.x];
  reals[real + GoalReal.y] = agents.reals[agent * AGENT_REALS + AgentReal.y];
  reals[real + GoalReal.z] = agents.reals[agent * AGENT_REALS + AgentReal.z];
  reals[real + GoalReal.velocityX] = agents.reals[agent * AGENT_REALS + AgentReal.velocityX];
  reals[real + GoalReal.velocityZ] = agents.reals[agent * AGENT_REALS + AgentReal.velocityZ];
  reals[real + GoalReal.radius] = avoidance ? agents.reals[agent * AGENT_REALS + AgentReal.radius] : 0;
  reals[real + GoalReal.seenX] = NOWHERE;
  if (isPresent && agents.ints[agent * AGENT_INTS + AgentInt.way] === Way.crossing) awaitAtExit(roster, slot, agent);
  const isOffFloor = isPresent && !roster.isOnFloor(agent);
  ints[int + GoalInt.standing] = isOffFloor ? Standing.off : Standing.on;
  reals[real + GoalReal.asideX] = reals[real + GoalReal.asideZ] = 0;
  if (isOffFloor) awaitOnFloor(roster, slot);
  if (hasOtherLayer) bringToLayer(roster, slot, agent);
}

/** Finds the goal's own floor at an agent of another profile, or else the nearest. `last` is where it was before. */
function bringToLayer(roster: Roster, slot: number, agent: number): void {
  const { reals, ints } = roster.goals;
  const real = slot * GOAL_REALS;
  const int = slot * GOAL_INTS;
  const tables = roster.tablesOfGoal(slot);
  takeGoal(roster, slot, source);
  if (hasTriangle(tables, source.triangle)) return;
  if (last.triangle >= 0 && walksTo(tables, last, source, TRACKING_STEPS)) {
    ints[int + GoalInt.triangle] = walked.triangle;
    return;
  }
  findFooting(tables, tables.root, source, found);
  putGoal(roster, slot, found);
  if (ints[int + GoalInt.standing] === Standing.off) return;
  const isInView = walksTo(roster.tablesOf(agent), source, found, ASIDE_STEPS);
  ints[int + GoalInt.standing] = isInView ? Standing.aside : Standing.off;
  reals[real + GoalReal.asideX] = source.x - found.x;
  reals[real + GoalReal.asideZ] = source.z - found.z;
}

/** An agent that is off the floor is waited for at the nearest, in the triangle that its record names. */
function awaitOnFloor(roster: Roster, slot: number): void {
  const { tables } = roster;
  takeGoal(roster, slot, source);
  found.triangle = source.triangle;
  UNDERFOOT.project(tables.triangles, source, found);
  pullInside(tables, found);
  takeHeight(tables.triangles, found);
  putGoal(roster, slot, found);
}

/** An agent that is on a link counts as being at its exit. */
function awaitAtExit(roster: Roster, slot: number, agent: number): void {
  const { reals } = roster.goals;
  takeLinkEnd(roster.tablesOf(agent), roster.agents.ints[agent * AGENT_INTS + AgentInt.lastLink], Link.exit, found);
  putGoal(roster, slot, found);
  reals[slot * GOAL_REALS + GoalReal.velocityX] = reals[slot * GOAL_REALS + GoalReal.velocityZ] = 0;
}

function locatePoint(roster: Roster, slot: number, tick: Tick): void {
  const { reals, ints } = roster.goals;
  const real = slot * GOAL_REALS;
  last.triangle = ints[slot * GOAL_INTS + GoalInt.triangle];
  const isKnown = last.triangle >= 0 && reals[real + GoalReal.seenX] !== NOWHERE;
  const movedX = reals[real + GoalReal.sourceX] - reals[real + GoalReal.seenX];
  const movedY = reals[real + GoalReal.sourceY] - reals[real + GoalReal.seenY];
  const movedZ = reals[real + GoalReal.sourceZ] - reals[real + GoalReal.seenZ];
  reals[real + GoalReal.velocityX] = reals[real + GoalReal.velocityZ] = 0;
  if (isKnown && movedX === 0 && movedY === 0 && movedZ === 0) return;

  last.x = reals[real + GoalReal.x];
  last.z = reals[real + GoalReal.z];
  source.x = reals[real + GoalReal.sourceX];
  source.y = reals[real + GoalReal.sourceY];
  source.z = reals[real + GoalReal.sourceZ];
  if (!isKnown) reals[real + GoalReal.stature] = reals[real + GoalReal.radius] = 0;
  ints[slot * GOAL_INTS + GoalInt.standing] = Standing.on;
  reals[real + GoalReal.asideX] = reals[real + GoalReal.asideZ] = 0;
  const tables = roster.tablesOfGoal(slot);
  const keepsStature = (isKnown && track(tables, reals, real)) || compareFloors(tables, reals, real);
  ints[slot * GOAL_INTS + GoalInt.isStatureSure] = +keepsStature;
  if (isKnown) {
    reals[real + GoalReal.velocityX] = (found.x - last.x) / tick.elapsed;
    reals[real + GoalReal.velocityZ] = (found.z - last.z) / tick.elapsed;
  }
  reals[real + GoalReal.seenX] = source.x;
  reals[real + GoalReal.seenY] = source.y;
  reals[real + GoalReal.seenZ] = source.z;
  putGoal(roster, slot, found);
}

/** The quick case: the target has walked on over its floor, at the same height above it. */
function track(mesh: MeshTables, reals: Float64Array, real: number): boolean {
  found.copy(source);
  if (walk(mesh.triangles, last, found, TRACKING_STEPS) !== REACHED) return false;
  pullInside(mesh, found);
  takeHeight(mesh.triangles, found);
  const gap = reals[real + GoalReal.gap];
  return Math.abs(source.y - found.y - gap) <= GAP_TOLERANCE * Math.abs(gap) + mesh.skin;
}

/**
 * Finds the floor under the target's feet, so that a head that rises through a ramp does not change floor.
 * The feet are a stature below the pivot, and the stature is the least height at which the target has been seen.
 * It returns false if the stature had to be learnt afresh.
 */
function compareFloors(mesh: MeshTables, reals: Float64Array, real: number): boolean {
  const stature = reals[real + GoalReal.stature];
  const movedX = source.x - reals[real + GoalReal.seenX];
  const movedY = source.y - reals[real + GoalReal.seenY];
  const movedZ = source.z - reals[real + GoalReal.seenZ];
  const moved = Math.sqrt(movedX * movedX + movedY * movedY + movedZ * movedZ);
  let keepsStature = moved < stature;
  if (keepsStature && moved > stature / 2) {
    findFooting(mesh, mesh.root, source, found);
    keepsStature = Math.abs(source.y - found.y) > LANDING_TOLERANCE * stature;
  }
  if (keepsStature) {
    feet.copy(source);
    feet.y -= stature;
    findFooting(mesh, mesh.root, feet, found);
    keepsStature = source.y - found.y > stature / 2;
  }
  if (!keepsStature) findFooting(mesh, mesh.root, source, found);
  const gap = source.y - found.y;
  reals[real + GoalReal.gap] = gap;
  reals[real + GoalReal.stature] = keepsStature ? Math.min(stature, gap) : Math.max(gap, 0);
  return keepsStature;
}
