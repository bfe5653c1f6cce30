import { Way } from "../../steering/course.js";
import { MOST_NEIGHBOURS } from "./grid.js";
import { Manners, Queue } from "./manners.js";
import { AGENT_INTS, AGENT_REALS, AgentFlag, AgentInt, AgentReal } from "../state/records.js";
import type { Roster } from "../state/roster.js";
import { hasRoomToPass } from "./roomToPass.js";
import { StrideLimits } from "./strideLimits.js";
import type { Tick } from "./tick.js";

/** Two agents on one point part in a direction that turns by the golden angle with the sum of their slots. */
export const GOLDEN_ANGLE = 2.399963229728653;

/** The slope of that compass direction. It lies along no likely corridor. */
export const COMPASS = 0.618;

/** What one agent's neighbours ask of it. */
export class Encounters {
  /** The sum of its sidesteps, and of the pushes on it. */
  dodgeX = NaN;
  dodgeZ = NaN;
  pushX = NaN;
  pushZ = NaN;
  /** While it waits: the velocity that keeps it ahead of those who press on it. So a whole queue gives way, and none sinks. */
  carryX = NaN;
  carryZ = NaN;
  /** Whether anyone who is ahead of it is touching it. */
  isBlocked = false;
  /** Whether one of those comes the other way; and whether one with the same target presses on it from further out. */
  isOpposed = false;
  isCrowded = false;
  /** Whether someone ahead does not yield, and the unit direction to the nearest such. */
  isWalledIn = false;
  wallX = NaN;
  wallZ = NaN;
  /** For each of the stride's limits, the neighbour that it comes from. */
  readonly near = new Int32Array(MOST_NEIGHBOURS);
  /** Sets of those, by bits: who touch it, who share its target, and who stand and do not yield. */
  touching = 0;
  fellows = 0;
  standing = 0;
  /** How far to its left, on balance, stand those that it touches who share its target, times the speed that it wishes. */
  flank = NaN;
  /** How many rows, its own among them, are to back off, and to keep to one hand. */
  backOff = 0;
  keepRight = 0;
  readonly stride = new StrideLimits();

  /** This is the crowd's hottest loop. It is one function because V8 would not inline its parts. */
  survey(roster: Roster, slot: number, neighbours: Int32Array, list: number, tick: Tick): void {
    const { reals, ints } = roster.agents;
    const { stride } = this;
    const { limits } = stride;
    const real = slot * AGENT_REALS;
    const int = slot * AGENT_INTS;
    const x = reals[real + AgentReal.x];
    const z = reals[real + AgentReal.z];
    const wishX = reals[real + AgentReal.wishX];
    const wishZ = reals[real + AgentReal.wishZ];
    const goalX = reals[real + AgentReal.aimedX] - x;
    const goalZ = reals[real + AgentReal.aimedZ] - z;
    const hasGoal = ints[int + AgentInt.way] !== Way.none;
    const goalRange = hasGoal ? goalX * goalX + goalZ * goalZ : Infinity;
    const radius = reals[real + AgentReal.radius];
    const frustration = reals[real + AgentReal.frustration];
    const isWaiting = reals[real + AgentReal.depth] > 0;
    const isPatient = (ints[int + AgentInt.flags] & AgentFlag.patient) !== 0;
    const isResting = isWaiting || (wishX === 0 && wishZ === 0);
    const paceX = isResting ? 0 : wishX;
    const paceZ = isResting ? 0 : wishZ;
    const isFixed = ints[int + AgentInt.immovable] === 1 || reals[real + AgentReal.maxSpeed] === 0;
    const group = ints[int + AgentInt.avoidanceGroup];
    const mask = ints[int + AgentInt.avoidanceMask];
    const headway = Math.max(Manners.headway, 2 * tick.surveySpan);
    const closing = headway * reals[real + AgentReal.maxSpeed];
    const pushRate = Math.min(Manners.pushRate, Manners.mostPush / tick.surveySpan);
    let dodgeX = 0;
    let dodgeZ = 0;
    let pushX = 0;
    let pushZ = 0;
    let wallGap = Infinity;
    this.carryX = this.carryZ = this.flank = 0;
    this.keepRight = this.touching = this.fellows = this.standing = this.backOff = stride.count = stride.smaller = 0;
    this.isBlocked = this.isOpposed = this.isCrowded = this.isWalledIn = false;

    for (let i = list, end = list + ints[int + AgentInt.neighbourCount]; i < end; i++) {
      const other = neighbours[i];
      const otherReal = other * AGENT_REALS;
      const otherInt = other * AGENT_INTS;
      const toX = reals[otherReal + AgentReal.x] - x;
      const toZ = reals[otherReal + AgentReal.z] - z;
      const range = toX * toX + toZ * toZ;
      const otherRadius = reals[otherReal + AgentReal.radius];
      const radii = radius + otherRadius;
      // The smaller one's width.
      const girth = radii - Math.abs(radius - otherRadius);
      const otherX = reals[otherReal + AgentReal.velocityX];
      const otherZ = reals[otherReal + AgentReal.velocityZ];

      // Where the other will be at the nearest, if this agent walks as it wishes.
      const driftX = paceX - otherX;
      const driftZ = paceZ - otherZ;
      const drift = driftX * driftX + driftZ * driftZ;
      const approach = toX * driftX + toZ * driftZ;
      // A large body is met well before its centre is nearest.
      const lead = radii > girth ? approach - (radii - girth) * Math.sqrt(drift) : approach;
      const side = driftX * toZ - driftZ * toX;
      const berth = radii + Manners.berth * girth;
      // Bits in place of && save branches that the processor cannot foresee.
      const willCollide = +(approach > 0) & +(lead < Manners.horizon * drift) & +(side * side < berth * berth * drift);
      const nearRange = radii + Math.max(closing, 2 * Manners.touch * girth);
      const isNear = +(range < nearRange * nearRange);
      if ((willCollide | isNear) === 0) continue;
      // The list may be older than a change of radius or group, or than the other's removal.
      if (otherRadius === 0 || (mask & ints[otherInt + AgentInt.avoidanceGroup]) === 0) continue;

      const otherWishX = reals[otherReal + AgentReal.wishX];
      const otherWishZ = reals[otherReal + AgentReal.wishZ];
      const isOtherWaiting = reals[otherReal + AgentReal.depth] > 0;
      const isOtherResting = isOtherWaiting || (otherWishX === 0 && otherWishZ === 0);
      const isIgnored = (group & ints[otherInt + AgentInt.avoidanceMask]) === 0;
      const isOtherFixed =
        isIgnored || ints[otherInt + AgentInt.immovable] === 1 || reals[otherReal + AgentReal.maxSpeed] === 0;
      const otherHasGoal = ints[otherInt + AgentInt.way] !== Way.none;
      const otherGoalX = reals[otherReal + AgentReal.aimedX] - x;
      const otherGoalZ = reals[otherReal + AgentReal.aimedZ] - z;
      const goalGap = (otherGoalX - goalX) ** 2 + (otherGoalZ - goalZ) ** 2;
      // One that is patient quarrels with none of its kin.
      const sameness = isPatient
        ? Math.max((Queue.kinRange * radii) ** 2, Queue.kinShare ** 2 * goalRange)
        : radii * radii;
      const isFellow =
        hasGoal &&
        otherHasGoal &&
        (goalGap < sameness || ints[int + AgentInt.quarry] === ints[otherInt + AgentInt.quarry]);
      const otherToGoal = (goalX - toX) ** 2 + (goalZ - toZ) ** 2;
      const isOnGoal = hasGoal && otherToGoal < radii * radii;
      const rank = reals[real + AgentReal.priority] - reals[otherReal + AgentReal.priority];
      // 1 if this agent is much the larger, and -1 if the other is.
      const bulk = radius > Manners.unlike * otherRadius ? 1 : otherRadius > Manners.unlike * radius ? -1 : 0;

      // Positive if this agent has the right of way.
      let precedence = rank;
      if (isResting !== isOtherResting && !isFellow) precedence = isResting ? -1 : 1;
      else if (rank === 0 && isFellow) precedence = otherToGoal - goalRange;
      let share = precedence > 0 ? Manners.rightOfWay : precedence < 0 ? 1 - Manners.rightOfWay : 0.5;
      // The smaller does more than its share, and the larger less, unless it is the one to yield.
      if (radius < otherRadius) share += (1 - share) * (1 - girth / radii);
      else if (radius > otherRadius && precedence >= 0) share *= girth / radii;
      if (isFixed !== isOtherFixed) share = isFixed ? 0 : 1;
      if (isIgnored) share = 1;

      const isSought = otherHasGoal && otherGoalX * otherGoalX + otherGoalZ * otherGoalZ < radii * radii;
      const isHeeded = isResting ? !isFellow && !isOtherResting && !isFixed : range < goalRange + radii * radii;
      if (willCollide && isHeeded && !isOnGoal && !isSought) {
        const pace = Math.sqrt(drift);
        const miss = side / pace + Manners.handedness * girth;
        const need = Math.max(berth - Math.abs(miss), 0) / Math.max(lead / drift, Manners.dodgeTime);
        const gain = isIgnored ? Manners.dodgeGain : Math.min(Manners.dodgeGain * share, 1);
        const dodge = (gain * (miss > 0 ? need : -need)) / pace;
        dodgeX += dodge * driftZ;
        dodgeZ -= dodge * driftX;
      }
      if (!isNear) continue;

      const distance = Math.sqrt(range);
      let unitX = toX / distance;
      let unitZ = toZ / distance;
      if (distance < 1e-6 * radii) {
        const angle = GOLDEN_ANGLE * ((slot + other) & 1023);
        unitX = slot < other ? Math.cos(angle) : -Math.cos(angle);
        unitZ = slot < other ? Math.sin(angle) : -Math.sin(angle);
      }
      const isAhead = wishX * unitX + wishZ * unitZ > 0;
      let gap = distance - radii;
      const opposes =
        (+isAhead & +(otherWishX * unitX + otherWishZ * unitZ < 0)) === 1 &&
        !isFellow &&
        !isResting &&
        !isOtherResting &&
        isFixed === isOtherFixed;
      if (opposes) {
        // Those who are bound the same way meet head on at a door's mouth, and only need to merge.
        const merges = hasGoal && otherHasGoal && goalGap < goalRange && frustration < Manners.squeezeTime;
        const isHeadOn = gap < Manners.touch * girth && wishX * otherWishX + wishZ * otherWishZ < 0 && !merges;
        const waited = Math.max(frustration, reals[otherReal + AgentReal.frustration]);
        // Where walls leave no room to pass, size counts for nothing.
        const goesRound =
          bulk !== 0 && waited > 0 && hasRoomToPass(roster, bulk < 0 ? slot : other, bulk < 0 ? other : slot);
        // All who go one way must agree, so equals go by compass direction.
        const order = rank !== 0 ? rank : goesRound ? bulk : wishX - otherWishX + COMPASS * (wishZ - otherWishZ);
        this.isOpposed ||= isHeadOn;
        if (isHeadOn && frustration > Manners.backOffTime) {
          const facing = wishX * otherWishX + wishZ * otherWishZ;
          const wishes = (wishX * wishX + wishZ * wishZ) * (otherWishX * otherWishX + otherWishZ * otherWishZ);
          const formsLanes = facing * facing > Manners.laneFacing ** 2 * wishes;
          if (formsLanes) this.keepRight = Manners.laneRows;
          if (order < 0 && (!formsLanes || frustration > Manners.laneTime)) this.backOff = Manners.backOffRows;
        }
        const overdue = goesRound ? 0 : Math.max(waited - Manners.squeezeTime, 0);
        gap += (Manners.mostSqueeze * radii * overdue) / (Manners.mostFrustration - Manners.squeezeTime);
      }

      const touch = Manners.touch * girth;
      if (gap < 2 * touch) {
        this.touching |= +(gap < touch) << stride.count;
        this.fellows |= +isFellow << stride.count;
        this.standing |= +(isOtherFixed && isOtherResting) << stride.count;
        if (isFellow) this.flank += wishX * unitZ - wishZ * unitX;
        if (isAhead && !isResting && wishX * otherWishX + wishZ * otherWishZ > 0) {
          this.backOff = Math.max(this.backOff, ints[otherInt + AgentInt.backOff] - 1);
          this.keepRight = Math.max(this.keepRight, -ints[otherInt + AgentInt.backOff] - 1);
        }
        this.isCrowded ||= gap < touch && isFellow && !isOtherResting && otherToGoal > goalRange;
        this.isBlocked ||= gap < touch && isAhead;
        if (isOtherFixed && isOtherResting && isAhead && !isOnGoal && gap < wallGap) {
          wallGap = gap;
          this.isWalledIn = true;
          this.wallX = unitX;
          this.wallZ = unitZ;
        }
      }

      const makesWay = isOtherResting && !(isFellow && isOtherWaiting);
      const presses =
        (frustration > Manners.leanTime || makesWay || ints[int + AgentInt.detour] !== 0) && !(isFellow && isPatient);
      // A queue must not sweep away the one whom it has gathered round.
      const displaces = isWaiting ? isOtherWaiting || !isOnGoal : isFixed || rank > 0 || presses;
      const lean = displaces && !isOtherFixed ? Manners.lean * girth : 0;
      this.near[stride.count] = other;
      const limit = 3 * stride.count++;
      limits[limit] = unitX;
      limits[limit + 1] = unitZ;
      const retreat = otherX * unitX + otherZ * unitZ;
      limits[limit + 2] = Math.max((retreat + Math.abs(retreat)) / 2 + (gap + lean) / headway, 0);
      if (bulk > 0 && gap < -Manners.lean * girth) stride.smaller |= 1 << (stride.count - 1);
      if (bulk < 0 && !isFixed) {
        // An overlap deep enough to push it along at a giant's pace would swallow it, so it is carried.
        const flight = reals[real + AgentReal.strideX] * unitX + reals[real + AgentReal.strideZ] * unitZ;
        const carry = (1 - girth / radii) * Math.min(retreat - Math.min(flight, 0) + Math.max(gap, 0) / headway, 0);
        pushX += carry * unitX;
        pushZ += carry * unitZ;
      } else if (isWaiting && !isFixed) {
        const gain = isAhead ? Queue.carryBack : Queue.carryOn;
        const carry = gain * Math.min(retreat + Math.max(gap, 0) / headway + Queue.leastCarry * girth, 0);
        this.carryX += carry * unitX;
        this.carryZ += carry * unitZ;
      }
      if (gap >= 0) continue;
      // In a corner the outer of two cannot give way, so in a queue both undo a deep overlap.
      const sunk = isWaiting && isOtherWaiting && bulk === 0 ? (1 - share) * Math.min(gap + Queue.deep * girth, 0) : 0;
      const push = isFixed ? 0 : pushRate * (share * Math.min(gap + Manners.slop * girth, 0) + sunk);
      const twist = ((slot + other) & 1 ? Manners.twist : -Manners.twist) * (gap / radii);
      pushX += push * (unitX - twist * unitZ);
      pushZ += push * (unitZ + twist * unitX);
    }
    this.dodgeX = dodgeX;
    this.dodgeZ = dodgeZ;
    this.pushX = pushX;
    this.pushZ = pushZ;
  }
}
