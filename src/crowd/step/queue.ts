import { Spot } from "../../mesh/spot.js";
import { REACHED, walk } from "../../mesh/walk.js";
import { Way } from "../../steering/course.js";
import { takeAgent } from "../state/recordSpots.js";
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
import type { Encounters } from "./encounters.js";
import { Place } from "./findLeader.js";
import { Search } from "./findNeighbours.js";
import { Queue } from "./manners.js";
import type { Tick } from "./tick.js";

// 1. An agent waits only at its target, or in touch with a chain of waiting agents that leads there.
// 2. Those at the queue's edge pass word of the least depth with room. Nobody waits much deeper than that.
// 3. Whoever waits gives way to whoever presses, so the queue flows to that room.
// 4. One that has pressed in vain waits wherever it is. Only getting further than ever makes it press again, so all come to rest.

/** Neighbours whose directions sum to less than this stand all round. */
export const LEAST_IMBALANCE = 0.1;

const here = new Spot();
const beside = new Spot();
const place = new Place();

/** Decides whether an agent waits until its next survey. */
export function keepPlaceInQueue(roster: Roster, slot: number, met: Encounters, tick: Tick): void {
  const { reals, ints } = roster.agents;
  const real = slot * AGENT_REALS;
  const int = slot * AGENT_INTS;
  const way = ints[int + AgentInt.way];
  const flags = (ints[int + AgentInt.flags] &= ~AgentFlag.crowded);
  reals[real + AgentReal.nextDepth] = 0;
  if (way === Way.none) return;
  place.findLeader(roster, slot, met);

  const width = 2 * reals[real + AgentReal.radius];
  const wasWaiting = reals[real + AgentReal.depth] > 0;
  const hasArrived = ints[int + AgentInt.state] === State.arrived;
  const isStill = reals[real + AgentReal.wishX] === 0 && reals[real + AgentReal.wishZ] === 0;
  const isPatient = (flags & AgentFlag.patient) !== 0;
  const isStranded = (flags & AgentFlag.stranded) !== 0;
  const excess = (place.depth - place.opening) / width;
  let waits = place.depth > 0 && (wasWaiting || reals[real + AgentReal.nextFrustration] >= Queue.joinTime);
  if (waits && !isPatient && excess > Queue.joinMargin)
    waits = excess <= Queue.margin && (wasWaiting || hasRoomBeside(roster, slot, met));
  let keepsOff = false;
  // An agent that is alone at the shore walks right up to it.
  if (way === Way.sight && (hasArrived ? isStill : isStranded && met.touching !== 0)) {
    const goal = ints[int + AgentInt.quarry] * GOAL_REALS;
    const body = roster.goals.reals[goal + GoalReal.radius];
    keepsOff = hasArrived && roster.goals.reals[ints[int + AgentInt.goal] * GOAL_REALS + GoalReal.standOff] > 0;
    if (place.range < Queue.centre * (isStranded ? width / 2 : width + body) || keepsOff || (isPatient && hasArrived)) {
      waits = true;
      place.depth = Math.max(place.range, Queue.leastStep * width);
    }
  }
  keepPatience(roster, slot, met, tick, waits, isStill);

  const stands = wasWaiting && reals[real + AgentReal.velocityX] === 0 && reals[real + AgentReal.velocityZ] === 0;
  reals[real + AgentReal.stillness] = stands ? reals[real + AgentReal.stillness] + tick.surveySpan : 0;

  if (!waits) {
    if (hasArrived && met.isCrowded) ints[int + AgentInt.flags] |= AgentFlag.crowded;
    return;
  }
  // One that keeps its distance holds the line, and the room before it is no opening.
  if (keepsOff) met.carryX = met.carryZ = 0;
  const isOpening = !keepsOff && place.depth < place.opening && hasRoomBeside(roster, slot, met);
  reals[real + AgentReal.nextDepth] = place.depth;
  reals[real + AgentReal.nextOpening] = isOpening ? place.depth : place.opening;
  reals[real + AgentReal.nextHearsay] = isOpening ? 0 : place.hearsay;
  // Starting anew when the queue breaks up lets a chain that has lost its front unravel.
  reals[real + AgentReal.nextFrustration] = ints[int + AgentInt.detour] = ints[int + AgentInt.nextBackOff] = 0;
}

function keepPatience(
  roster: Roster,
  slot: number,
  met: Encounters,
  tick: Tick,
  waits: boolean,
  isStill: boolean,
): void {
  const { reals, ints } = roster.agents;
  const real = slot * AGENT_REALS;
  const flags = slot * AGENT_INTS + AgentInt.flags;
  const progress = reals[real + AgentReal.velocityX] * place.aheadX + reals[real + AgentReal.velocityZ] * place.aheadZ;
  let vain = reals[real + AgentReal.vain];
  const forgets =
    ints[flags] & AgentFlag.patient ? !waits || met.touching === 0 : met.touching === 0 && !met.isWalledIn;
  if (forgets) vain = Math.max(vain - Queue.forget * tick.surveySpan, 0);
  else if (place.isContested && !waits && !isStill)
    vain +=
      tick.surveySpan * (ints[slot * AGENT_INTS + AgentInt.way] === Way.sight || !met.isCrowded ? 1 : Queue.blindShare);
  reals[real + AgentReal.shortfall] -= tick.surveySpan * progress;
  if (reals[real + AgentReal.shortfall] < -2 * Queue.gain * reals[real + AgentReal.radius])
    reals[real + AgentReal.shortfall] = vain = 0;
  if (vain === 0) ints[flags] &= ~AgentFlag.patient;
  if (vain >= Queue.vainTime) ints[flags] |= AgentFlag.patient;
  reals[real + AgentReal.vain] = Math.min(vain, Queue.vainTime);
}

/** Whether another of its size could stand on the side that its neighbours leave open. */
function hasRoomBeside(roster: Roster, slot: number, { stride: { limits, count } }: Encounters): boolean {
  let awayX = 0;
  let awayZ = 0;
  for (let i = 0; i < count; i++) {
    awayX -= limits[3 * i];
    awayZ -= limits[3 * i + 1];
  }
  const length = Math.sqrt(awayX * awayX + awayZ * awayZ);
  if (length < LEAST_IMBALANCE) return false;
  for (let i = 0; i < count; i++)
    if (awayX * limits[3 * i] + awayZ * limits[3 * i + 1] > Queue.openSide * length) return false;
  const scale = (2 * roster.agents.reals[slot * AGENT_REALS + AgentReal.radius]) / length;
  takeAgent(roster, slot, here);
  beside.x = here.x + scale * awayX;
  beside.z = here.z + scale * awayZ;
  return walk(roster.tables.triangles, here, beside, Search.sight) === REACHED;
}
