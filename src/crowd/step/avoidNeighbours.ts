import { Ground } from "../../mesh/meshTables.js";
import { groundOf } from "../../mesh/walk.js";
import { Way } from "../../steering/course.js";
import { Encounters } from "./encounters.js";
import { Search } from "./findNeighbours.js";
import { type Grid, MOST_NEIGHBOURS } from "./grid.js";
import { Manners } from "./manners.js";
import {
  AGENT_INTS,
  AGENT_REALS,
  AgentFlag,
  AgentInt,
  AgentReal,
  GOAL_REALS,
  GoalReal,
  State,
} from "../state/records.js";
import type { Roster } from "../state/roster.js";
import type { Tick } from "./tick.js";

const met = new Encounters();

/**
 * Sets the steering and push of each agent whose turn it is. It reads only what its neighbours did in the last step and wish in this one, so
 * the order of the agents does not matter.
 */
export function avoidNeighbours(roster: Roster, grid: Grid, tick: Tick): void {
  const { ints, end } = roster.agents;
  for (let slot = 0; slot < end; slot++) {
    const int = slot * AGENT_INTS;
    if (!tick.isTurnOf(slot) || ints[int + AgentInt.id] === 0 || ints[int + AgentInt.way] === Way.crossing) continue;
    met.survey(roster, slot, grid.neighbours, slot * MOST_NEIGHBOURS, tick);
    keepTemper(roster, slot, tick);
    chooseStride(roster, slot, tick);
  }
}

/** Updates the agent's frustration, its ring and its detour. */
function keepTemper({ agents, goals }: Roster, slot: number, { surveySpan: dt }: Tick): void {
  const { reals, ints } = agents;
  const real = slot * AGENT_REALS;
  const int = slot * AGENT_INTS;
  const wishX = reals[real + AgentReal.wishX];
  const wishZ = reals[real + AgentReal.wishZ];
  const velocityX = reals[real + AgentReal.velocityX];
  const velocityZ = reals[real + AgentReal.velocityZ];
  const wish = wishX * wishX + wishZ * wishZ;
  const speed = velocityX * velocityX + velocityZ * velocityZ;
  const radius = reals[real + AgentReal.radius];
  const room = Math.max(reals[real + AgentReal.searchRoom], 1e-30);
  reals[real + AgentReal.searchLeft] -= dt * Math.max(1 / Search.listSeconds, Math.sqrt(speed) / room);

  let frustration = reals[real + AgentReal.frustration];
  let detour = met.isWalledIn ? ints[int + AgentInt.detour] : 0;
  const isSlow =
    detour === 0 ? velocityX * wishX + velocityZ * wishZ < Manners.heldUp * wish : speed < Manners.heldUp ** 2 * wish;
  frustration =
    met.isBlocked && isSlow ? Math.min(frustration + dt, Manners.mostFrustration) : Math.max(frustration - dt / 2, 0);

  const isPatient = (ints[int + AgentInt.flags] & AgentFlag.patient) !== 0;
  const wasQueued = ints[int + AgentInt.ring] > 0;
  const hasArrived = ints[int + AgentInt.state] === State.arrived;
  let ring = wasQueued || frustration >= (isPatient ? Manners.leanTime : Manners.queueTime) ? met.ring : 0;
  const isStranded = (ints[int + AgentInt.flags] & AgentFlag.stranded) !== 0;
  if (ints[int + AgentInt.way] === Way.sight && (isStranded || (hasArrived && wish === 0))) {
    const toX = reals[real + AgentReal.wayX] - reals[real + AgentReal.x];
    const toZ = reals[real + AgentReal.wayZ] - reals[real + AgentReal.z];
    const body = isStranded ? 0 : radius + goals.reals[ints[int + AgentInt.quarry] * GOAL_REALS + GoalReal.radius];
    // An agent that is alone at the shore walks right up to it.
    if (toX * toX + toZ * toZ < (Manners.centre * (radius + body)) ** 2 && (hasArrived || met.isTouched)) ring = 1;
  }
  // Starting anew when the queue breaks up keeps two agents from queueing behind each other for ever.
  if (ring > 0 || wasQueued) frustration = detour = 0;
  if (met.isWalledIn && frustration >= Manners.detourTime) {
    detour = detour !== 0 ? -detour : met.wallX * wishZ > met.wallZ * wishX ? 1 : -1;
    frustration = 0;
  }
  reals[real + AgentReal.nextFrustration] = frustration;
  ints[int + AgentInt.nextRing] = ring > 0 ? ring : -met.backOff;
  if (ring > 0) ints[int + AgentInt.flags] |= AgentFlag.patient;
  ints[int + AgentInt.detour] = detour;
  const isCrowded = hasArrived && ring === 0 && met.isCrowded;
  ints[int + AgentInt.flags] = (ints[int + AgentInt.flags] & ~AgentFlag.crowded) | (isCrowded ? AgentFlag.crowded : 0);
}

/** Steers for the wish and the sidestep. If that would run into a neighbour before the next survey, it cuts the stride at once. */
function chooseStride(
  { agents: { reals, ints }, tables, hasGrounds }: Roster,
  slot: number,
  { surveySpan: dt }: Tick,
): void {
  const real = slot * AGENT_REALS;
  const int = slot * AGENT_INTS;
  const keeps = ints[int + AgentInt.nextRing] > 0 ? 0 : 1;
  const wishX = keeps * reals[real + AgentReal.wishX];
  const wishZ = keeps * reals[real + AgentReal.wishZ];
  const wish = wishX * wishX + wishZ * wishZ;
  const progress = reals[real + AgentReal.velocityX] * wishX + reals[real + AgentReal.velocityZ] * wishZ;
  let veer = 0;
  if (met.isOpposed) veer = Manners.veer * Math.min(reals[real + AgentReal.frustration] / Manners.leanTime, 1);
  else if (met.isBlocked && ints[int + AgentInt.way] === Way.sight && progress < Manners.slowed * wish)
    veer = (Manners.spread * met.flank) / Math.sqrt(wish);
  const forward = ints[int + AgentInt.nextRing] < 0 ? -Manners.backOff : 1;
  let wantX = forward * wishX + veer * wishZ + met.dodgeX;
  let wantZ = forward * wishZ - veer * wishX + met.dodgeZ;
  const { triangles } = tables;
  let maxSpeed = reals[real + AgentReal.maxSpeed];
  if (hasGrounds) maxSpeed *= triangles.floats[groundOf(triangles, ints[int + AgentInt.triangle]) + Ground.speedFactor];
  if (ints[int + AgentInt.detour] !== 0) {
    wantX = -ints[int + AgentInt.detour] * maxSpeed * met.wallZ;
    wantZ = ints[int + AgentInt.detour] * maxSpeed * met.wallX;
  }
  const want = wantX * wantX + wantZ * wantZ;
  const scale = want > maxSpeed * maxSpeed ? maxSpeed / Math.sqrt(want) : 1;
  const changeX = scale * wantX - reals[real + AgentReal.strideX];
  const changeZ = scale * wantZ - reals[real + AgentReal.strideZ];
  const change = changeX * changeX + changeZ * changeZ;
  const mostChange = reals[real + AgentReal.maxAcceleration] * dt;
  const unmet = change > mostChange * mostChange ? 1 - mostChange / Math.sqrt(change) : 0;
  const { stride } = met;
  stride.x = scale * wantX - unmet * changeX;
  stride.z = scale * wantZ - unmet * changeZ;
  const isHindered = stride.apply();
  const isHeld = isHindered || ints[int + AgentInt.nextRing] !== 0 || ints[int + AgentInt.detour] !== 0;
  if (isHindered) {
    reals[real + AgentReal.steerX] = reals[real + AgentReal.strideX] = stride.x;
    reals[real + AgentReal.steerZ] = reals[real + AgentReal.strideZ] = stride.z;
  } else {
    reals[real + AgentReal.steerX] = scale * wantX - (isHeld ? 0 : wishX);
    reals[real + AgentReal.steerZ] = scale * wantZ - (isHeld ? 0 : wishZ);
  }
  ints[int + AgentInt.flags] = (ints[int + AgentInt.flags] & ~AgentFlag.held) | (isHeld ? AgentFlag.held : 0);

  stride.x = met.pushX;
  stride.z = met.pushZ;
  if (stride.smaller !== 0) stride.spareSmaller();
  const isPushed =
    stride.x * stride.x + stride.z * stride.z > (Manners.leastPush * reals[real + AgentReal.radius]) ** 2;
  reals[real + AgentReal.pushX] = isPushed ? stride.x : 0;
  reals[real + AgentReal.pushZ] = isPushed ? stride.z : 0;
  if (isPushed || isHindered || met.dodgeX !== 0 || met.dodgeZ !== 0) ints[int + AgentInt.flags] |= AgentFlag.jostled;
}
