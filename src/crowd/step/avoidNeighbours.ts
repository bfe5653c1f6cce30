import { Ground } from "../../mesh/meshTables.js";
import { groundOf } from "../../mesh/walk.js";
import { Way } from "../../steering/course.js";
import { Encounters } from "./encounters.js";
import { Search } from "./findNeighbours.js";
import { type Grid, MOST_NEIGHBOURS } from "./grid.js";
import { Manners, Queue } from "./manners.js";
import { AGENT_INTS, AGENT_REALS, AgentFlag, AgentInt, AgentReal, State } from "../state/records.js";
import { keepPlaceInQueue } from "./queue.js";
import type { Roster } from "../state/roster.js";
import type { Slots } from "./slots.js";
import type { Tick } from "./tick.js";

const met = new Encounters();

/**
 * Sets the steering and push of each agent whose turn it is. It reads only what its neighbours did in the last step and wish in this one, so
 * the order of the agents does not matter. It uses up the list.
 */
export function avoidNeighbours(roster: Roster, { slots, count }: Slots, grid: Grid, tick: Tick): void {
  const { reals, ints } = roster.agents;
  let changedCount = 0;
  for (let i = 0; i < count; i++) {
    const slot = slots[i];
    if (ints[slot * AGENT_INTS + AgentInt.id] === 0 || ints[slot * AGENT_INTS + AgentInt.way] === Way.crossing)
      continue;
    ageList(roster, slot, tick);
    const isAlone = ints[slot * AGENT_INTS + AgentInt.neighbourCount] === 0;
    if (isAlone && isUntroubled(roster, slot)) continue;
    met.survey(roster, slot, grid.neighbours, slot * MOST_NEIGHBOURS, tick);
    if (met.stride.count === 0 && met.dodgeX === 0 && met.dodgeZ === 0 && isUntroubled(roster, slot)) continue;
    keepTemper(roster, slot, tick);
    keepPlaceInQueue(roster, slot, met, tick);
    chooseStride(roster, slot, tick);
    slots[changedCount++] = slot;
  }
  for (let i = 0; i < changedCount; i++) {
    const real = slots[i] * AGENT_REALS;
    reals[real + AgentReal.frustration] = reals[real + AgentReal.nextFrustration];
    reals[real + AgentReal.depth] = reals[real + AgentReal.nextDepth];
    reals[real + AgentReal.opening] = reals[real + AgentReal.nextOpening];
    reals[real + AgentReal.hearsay] = reals[real + AgentReal.nextHearsay];
    ints[slots[i] * AGENT_INTS + AgentInt.backOff] = ints[slots[i] * AGENT_INTS + AgentInt.nextBackOff];
  }
}

function ageList({ agents: { reals } }: Roster, slot: number, { surveySpan }: Tick): void {
  const real = slot * AGENT_REALS;
  const speed = Math.sqrt(reals[real + AgentReal.velocityX] ** 2 + reals[real + AgentReal.velocityZ] ** 2);
  const room = Math.max(reals[real + AgentReal.searchRoom], 1e-30);
  reals[real + AgentReal.searchLeft] -= surveySpan * Math.max(1 / Search.listSeconds, speed / room);
}

/** Whether an agent is on its way with no trace of any encounter, so that a survey which meets nobody changes nothing. */
function isUntroubled({ agents: { reals, ints } }: Roster, slot: number): boolean {
  const real = slot * AGENT_REALS;
  const int = slot * AGENT_INTS;
  return (
    ints[int + AgentInt.state] !== State.arrived &&
    (ints[int + AgentInt.flags] & (AgentFlag.held | AgentFlag.crowded | AgentFlag.patient)) === 0 &&
    reals[real + AgentReal.steerX] ** 2 + reals[real + AgentReal.steerZ] ** 2 <=
      1e-28 * reals[real + AgentReal.maxSpeed] ** 2 &&
    reals[real + AgentReal.pushX] === 0 &&
    reals[real + AgentReal.pushZ] === 0 &&
    reals[real + AgentReal.frustration] === 0 &&
    reals[real + AgentReal.vain] === 0
  );
}

/** Updates the agent's frustration and its detour. */
function keepTemper({ agents }: Roster, slot: number, { surveySpan: dt }: Tick): void {
  const { reals, ints } = agents;
  const real = slot * AGENT_REALS;
  const int = slot * AGENT_INTS;
  const wishX = reals[real + AgentReal.wishX];
  const wishZ = reals[real + AgentReal.wishZ];
  const velocityX = reals[real + AgentReal.velocityX];
  const velocityZ = reals[real + AgentReal.velocityZ];
  const wish = wishX * wishX + wishZ * wishZ;
  const speed = velocityX * velocityX + velocityZ * velocityZ;

  let frustration = reals[real + AgentReal.frustration];
  let detour = met.isWalledIn ? ints[int + AgentInt.detour] : 0;
  const isSlow =
    detour === 0 ? velocityX * wishX + velocityZ * wishZ < Manners.heldUp * wish : speed < Manners.heldUp ** 2 * wish;
  frustration =
    met.isBlocked && isSlow ? Math.min(frustration + dt, Manners.mostFrustration) : Math.max(frustration - dt / 2, 0);

  // One that is driven has no way of its own to leave.
  const hasGoal = ints[int + AgentInt.way] !== Way.none;
  if (!hasGoal || reals[real + AgentReal.depth] > 0 || ints[int + AgentInt.flags] & AgentFlag.patient) detour = 0;
  else if (met.isWalledIn && frustration >= Manners.detourTime) {
    reals[real + AgentReal.vain] += detour !== 0 ? Queue.vainReversal : Queue.vainDetour;
    detour = detour !== 0 ? -detour : met.wallX * wishZ > met.wallZ * wishX ? 1 : -1;
    frustration = 0;
  }
  reals[real + AgentReal.nextFrustration] = frustration;
  ints[int + AgentInt.nextBackOff] = hasGoal ? met.backOff || -met.keepRight : 0;
  ints[int + AgentInt.detour] = detour;
}

/** Steers for the wish and the sidestep. If that would run into a neighbour before the next survey, it cuts the stride at once. */
function chooseStride(
  { agents: { reals, ints }, tables, hasGrounds }: Roster,
  slot: number,
  { surveySpan: dt }: Tick,
): void {
  const real = slot * AGENT_REALS;
  const int = slot * AGENT_INTS;
  const keeps = reals[real + AgentReal.nextDepth] > 0 ? 0 : 1;
  const wishX = keeps * reals[real + AgentReal.wishX];
  const wishZ = keeps * reals[real + AgentReal.wishZ];
  const wish = wishX * wishX + wishZ * wishZ;
  const progress = reals[real + AgentReal.velocityX] * wishX + reals[real + AgentReal.velocityZ] * wishZ;
  let veer = 0;
  if (met.isOpposed) veer = Manners.veer * Math.min(reals[real + AgentReal.frustration] / Manners.leanTime, 1);
  else if (met.isBlocked && ints[int + AgentInt.way] === Way.sight && progress < Manners.slowed * wish)
    veer = (Manners.spread * met.flank) / Math.sqrt(wish);
  const rows = ints[int + AgentInt.nextBackOff];
  const forward = rows > 0 ? -Manners.backOff : rows < 0 ? Manners.lanePace : 1;
  if (rows < 0) veer = Math.max(veer, Manners.laneVeer);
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
  const isHeld = isHindered || keeps === 0 || forward !== 1 || ints[int + AgentInt.detour] !== 0;
  if (isHindered) {
    reals[real + AgentReal.steerX] = reals[real + AgentReal.strideX] = stride.x;
    reals[real + AgentReal.steerZ] = reals[real + AgentReal.strideZ] = stride.z;
  } else {
    reals[real + AgentReal.steerX] = scale * wantX - (isHeld ? 0 : wishX);
    reals[real + AgentReal.steerZ] = scale * wantZ - (isHeld ? 0 : wishZ);
  }
  ints[int + AgentInt.flags] = (ints[int + AgentInt.flags] & ~AgentFlag.held) | (isHeld ? AgentFlag.held : 0);

  stride.x = met.carryX;
  stride.z = met.carryZ;
  if (keeps === 0) stride.apply();
  stride.x += met.pushX;
  stride.z += met.pushZ;
  if (stride.smaller !== 0) stride.spareSmaller();
  const stands = reals[real + AgentReal.velocityX] === 0 && reals[real + AgentReal.velocityZ] === 0;
  const leastPush = (stands ? Manners.sticking : 1) * Manners.leastPush * reals[real + AgentReal.radius];
  const isPushed = stride.x * stride.x + stride.z * stride.z > leastPush * leastPush;
  reals[real + AgentReal.pushX] = isPushed ? stride.x : 0;
  reals[real + AgentReal.pushZ] = isPushed ? stride.z : 0;
  if (isPushed || isHindered || met.dodgeX !== 0 || met.dodgeZ !== 0) ints[int + AgentInt.flags] |= AgentFlag.jostled;
}
