import { Way } from "../../steering/course.js";
import { AGENT_INTS, AGENT_REALS, AgentFlag, AgentInt, AgentReal, State } from "../state/records.js";
import type { Roster } from "../state/roster.js";
import type { Encounters } from "./encounters.js";
import { Queue } from "./manners.js";

/** The depth of an opening that nobody has heard of. */
export const NO_OPENING = 1e20;

/** Where one agent stands in a queue, by what those who touch it say. */
export class Place {
  /** The distance and unit direction to its waypoint. */
  range = NaN;
  aheadX = NaN;
  aheadZ = NaN;
  /** The least depth that it could wait at, or 0 if it has nobody to wait behind. */
  depth = NaN;
  opening = NaN;
  hearsay = NaN;
  /** Whether it touches kin who want its place, or who wait for theirs. */
  isContested = false;

  findLeader({ agents: { reals, ints } }: Roster, slot: number, met: Encounters): void {
    const { limits, count } = met.stride;
    const real = slot * AGENT_REALS;
    const int = slot * AGENT_INTS;
    const toX = reals[real + AgentReal.wayX] - reals[real + AgentReal.x];
    const toZ = reals[real + AgentReal.wayZ] - reals[real + AgentReal.z];
    this.range = Math.max(Math.sqrt(toX * toX + toZ * toZ), 1e-30);
    this.aheadX = toX / this.range;
    this.aheadZ = toZ / this.range;
    this.depth = this.hearsay = 0;
    this.opening = NO_OPENING;
    this.isContested = false;
    if (met.touching === 0) return;

    const ownDepth = reals[real + AgentReal.depth];
    const isPatient = (ints[int + AgentInt.flags] & AgentFlag.patient) !== 0;
    const seesGoal = ints[int + AgentInt.way] === Way.sight;
    const goalX = reals[real + AgentReal.aimedX];
    const goalZ = reals[real + AgentReal.aimedZ];
    const goalRange = Math.sqrt((goalX - reals[real + AgentReal.x]) ** 2 + (goalZ - reals[real + AgentReal.z]) ** 2);
    for (let i = 0; i < count; i++) {
      if (((met.touching >> i) & 1) === 0) continue;
      const other = met.near[i] * AGENT_REALS;
      const otherInt = met.near[i] * AGENT_INTS;
      const radii = reals[real + AgentReal.radius] + reals[other + AgentReal.radius];
      const isFellow = ((met.fellows >> i) & 1) === 1;
      const standsFast = ((met.standing >> i) & 1) === 1;
      const hasArrived = ints[otherInt + AgentInt.state] === State.arrived;
      const hasGoal = ints[otherInt + AgentInt.way] !== Way.none;
      const goalGap = Math.sqrt(
        (goalX - reals[other + AgentReal.aimedX]) ** 2 + (goalZ - reals[other + AgentReal.aimedZ]) ** 2,
      );
      const isAlike = isFellow || (hasGoal && goalGap < Queue.kinShare * goalRange);
      const isKin = isAlike || (hasGoal && goalGap < Queue.kinRange * radii);
      const isQueued = isKin && reals[other + AgentReal.depth] > 0;
      const opening = reals[other + AgentReal.opening] + Queue.doubt * radii;
      const hearsay = reals[other + AgentReal.hearsay] + radii;
      // Word that has come further than by way of the front has gone round in circles, and is old.
      if (
        isQueued &&
        opening < this.opening &&
        hearsay < Queue.roundabout * (opening + reals[other + AgentReal.depth] + radii)
      ) {
        this.opening = opening;
        this.hearsay = hearsay;
      }
      // Agents whose places do not overlap can all arrive, so they never tire of each other.
      this.isContested ||= (hasArrived ? isFellow : isQueued) || (isFellow && seesGoal && goalGap > 0);

      const ahead = this.aheadX * limits[3 * i] + this.aheadZ * limits[3 * i + 1];
      const isOnGoal =
        (goalX - reals[other + AgentReal.x]) ** 2 + (goalZ - reals[other + AgentReal.z]) ** 2 < radii ** 2;
      const yields = !standsFast && reals[other + AgentReal.priority] < reals[real + AgentReal.priority];
      const leads = isPatient
        ? met.isBlocked && (isQueued || (standsFast && ahead > 0) || (isKin && hasArrived))
        : ahead >= Queue.cone && ((standsFast && isOnGoal) || (isQueued && isAlike && !yields));
      if (!leads) continue;
      const leader = isQueued ? reals[other + AgentReal.depth] : (Queue.leastStep * radii) / 2;
      // Depths must fall towards the front. The patient may wait in any order, but a loop of them soon counts past this bound.
      const bound = isPatient ? Math.max(ownDepth, goalRange + Queue.kinRange * radii) : ownDepth;
      if (ownDepth > 0 && leader >= bound) continue;
      const depth = seesGoal && !isPatient ? Math.max(this.range, leader + Queue.leastStep * radii) : leader + radii;
      if (this.depth === 0 || depth < this.depth) this.depth = depth;
    }
  }
}
