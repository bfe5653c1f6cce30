import { Way } from "../../steering/course.js";
import { Ground, Triangle, TRIANGLE_WORDS } from "../../mesh/meshTables.js";
import { Spot } from "../../mesh/spot.js";
import { groundOf, slide } from "../../mesh/walk.js";
import { takeAgent } from "../state/recordSpots.js";
import { AGENT_INTS, AGENT_REALS, AgentFlag, AgentInt, AgentReal } from "../state/records.js";
import type { Roster } from "../state/roster.js";
import type { Slots } from "./slots.js";
import { Manners } from "./manners.js";
import type { Tick } from "./tick.js";
import { Met, slideAmongBlockers } from "../world/slideAmongBlockers.js";

/** A move that would cross more triangles than this in one step is halved. */
export const MOVE_STEPS = 256;

const here = new Spot();
const there = new Spot();
const lastVelocity = new Spot();

/** Accelerates each agent, and moves it over the floor within its speed. */
export function moveAlongFloor(roster: Roster, { slots, count }: Slots, tick: Tick): void {
  const { reals, ints } = roster.agents;
  const { floats } = roster.tables.triangles;
  const { triangles } = roster.tables;
  const { avoidance, blockers, hasGrounds } = roster;
  const { dt } = tick;
  for (let i = 0; i < count; i++) {
    const slot = slots[i];
    const real = slot * AGENT_REALS;
    const int = slot * AGENT_INTS;
    if (ints[int + AgentInt.way] === Way.crossing) continue;
    let wantX = reals[real + AgentReal.wishX];
    let wantZ = reals[real + AgentReal.wishZ];
    if (avoidance) {
      const isHeld = (ints[int + AgentInt.flags] & AgentFlag.held) !== 0;
      wantX = reals[real + AgentReal.steerX] + (isHeld ? 0 : wantX);
      wantZ = reals[real + AgentReal.steerZ] + (isHeld ? 0 : wantZ);
    }
    const changeX = wantX - reals[real + AgentReal.strideX];
    const changeZ = wantZ - reals[real + AgentReal.strideZ];
    const change = changeX * changeX + changeZ * changeZ;
    const mostChange = reals[real + AgentReal.maxAcceleration] * dt;
    const unmet = change > mostChange * mostChange ? 1 - mostChange / Math.sqrt(change) : 0;
    let velocityX = (reals[real + AgentReal.strideX] = wantX - unmet * changeX);
    let velocityZ = (reals[real + AgentReal.strideZ] = wantZ - unmet * changeZ);
    if (avoidance) {
      velocityX += reals[real + AgentReal.pushX];
      velocityZ += reals[real + AgentReal.pushZ];
    }
    const speed = velocityX * velocityX + velocityZ * velocityZ;
    let maxSpeed = reals[real + AgentReal.maxSpeed];
    if (hasGrounds)
      maxSpeed *= triangles.floats[groundOf(triangles, ints[int + AgentInt.triangle]) + Ground.speedFactor];
    // Rounding alone puts half of all agents at full speed a hair over it, which is not worth a square root.
    const scale = speed > maxSpeed * maxSpeed * (1 + 1e-14) ? maxSpeed / Math.sqrt(speed) : 1;
    const lastX = reals[real + AgentReal.velocityX];
    const lastZ = reals[real + AgentReal.velocityZ];
    reals[real + AgentReal.velocityX] = velocityX *= scale;
    reals[real + AgentReal.velocityZ] = velocityZ *= scale;
    if (speed === 0) continue;

    // Most steps end in the triangle in which they began. That case of `slide` is written out here.
    const x = reals[real + AgentReal.x] + velocityX * dt;
    const z = reals[real + AgentReal.z] + velocityZ * dt;
    const at = ints[int + AgentInt.triangle] * TRIANGLE_WORDS;
    const ax = floats[at] - x;
    const az = floats[at + 1] - z;
    const bx = floats[at + 2] - x;
    const bz = floats[at + 3] - z;
    const cx = floats[at + 4] - x;
    const cz = floats[at + 5] - z;
    const ofA = bx * cz - bz * cx;
    const ofB = cx * az - cz * ax;
    const ofC = ax * bz - az * bx;
    if (ofA > 0 && ofB > 0 && ofC > 0 && blockers === null) {
      const y = floats[at + Triangle.heights];
      const rise = ofB * (floats[at + Triangle.heights + 1] - y) + ofC * (floats[at + Triangle.heights + 2] - y);
      reals[real + AgentReal.x] = x;
      reals[real + AgentReal.y] = y + rise / (ofA + ofB + ofC);
      reals[real + AgentReal.z] = z;
    } else {
      there.x = x;
      there.z = z;
      lastVelocity.x = lastX;
      lastVelocity.z = lastZ;
      leaveTriangle(roster, slot, tick);
    }
  }
}

/** Moves `here` towards `there`, and returns bits of `Met`. */
function slideAgent(roster: Roster, slot: number): number {
  const tables = roster.tablesOf(slot);
  const blockers = roster.blockersOf(slot);
  if (blockers !== null) return slideAmongBlockers(tables, blockers, here, there, MOVE_STEPS);
  return slide(tables, here, there, MOVE_STEPS) >= 0 ? Met.wall : 0;
}

function leaveTriangle(roster: Roster, slot: number, { dt }: Tick): void {
  const { reals, ints } = roster.agents;
  const real = slot * AGENT_REALS;
  takeAgent(roster, slot, here);
  const met = slideAgent(roster, slot);
  if (met !== 0) {
    const tried = reals[real + AgentReal.velocityX] ** 2 + reals[real + AgentReal.velocityZ] ** 2;
    const lostX = reals[real + AgentReal.velocityX] - (here.x - reals[real + AgentReal.x]) / dt;
    const lostZ = reals[real + AgentReal.velocityZ] - (here.z - reals[real + AgentReal.z]) / dt;
    // The wall takes from the stride what it took from the velocity, but not what was a push.
    const along = reals[real + AgentReal.strideX] * lostX + reals[real + AgentReal.strideZ] * lostZ;
    const share = Math.min(Math.max(along, 0) / Math.max(lostX * lostX + lostZ * lostZ, 1e-30), 1);
    reals[real + AgentReal.velocityX] -= lostX;
    reals[real + AgentReal.velocityZ] -= lostZ;
    reals[real + AgentReal.strideX] -= share * lostX;
    reals[real + AgentReal.strideZ] -= share * lostZ;
    // The field knows nothing of a blocker, so being held up by one is no stall.
    ints[slot * AGENT_INTS + AgentInt.flags] |= met === Met.wall ? AgentFlag.blocked : AgentFlag.jostled;
    // One that is only pushed would otherwise creep along a wall for minutes, or rattle in a corner for ever.
    const x = reals[real + AgentReal.velocityX];
    const z = reals[real + AgentReal.velocityZ];
    const slidesOn = x * lastVelocity.x + z * lastVelocity.z > 0;
    const least = slidesOn ? (Manners.leastPush * reals[real + AgentReal.radius]) ** 2 : Manners.wallGrip ** 2 * tried;
    const isPassive = reals[real + AgentReal.strideX] === 0 && reals[real + AgentReal.strideZ] === 0;
    if (roster.avoidance && isPassive && x * x + z * z < least) {
      reals[real + AgentReal.velocityX] = reals[real + AgentReal.velocityZ] = 0;
      return;
    }
  }
  reals[real + AgentReal.x] = here.x;
  reals[real + AgentReal.y] = here.y;
  reals[real + AgentReal.z] = here.z;
  // Other ground may have another speed.
  if (roster.hasGrounds && here.triangle !== ints[slot * AGENT_INTS + AgentInt.triangle]) {
    ints[slot * AGENT_INTS + AgentInt.flags] &= ~AgentFlag.cruising;
  }
  ints[slot * AGENT_INTS + AgentInt.triangle] = here.triangle;
}
