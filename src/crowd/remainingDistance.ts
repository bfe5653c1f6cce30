import type { FieldTables } from "../kernel/tables.js";
import { findFooting } from "../mesh/nearestFloor.js";
import { Spot } from "../mesh/spot.js";
import { Way } from "../steering/course.js";
import { odometerOf } from "../steering/odometer.js";
import {
  AGENT_INTS,
  AGENT_REALS,
  AgentFlag,
  AgentInt,
  AgentReal,
  GOAL_INTS,
  GOAL_REALS,
  GoalInt,
  GoalKind,
  GoalReal,
  State,
} from "./state/records.js";
import { quarryOf } from "./state/quarry.js";
import { takeBerth, takeCheckpointExit, takeFeet } from "./state/recordSpots.js";
import type { Roster } from "./state/roster.js";

/** A way is measured again once the target has moved by this share of its length, or the agent has strayed by this one. */
const MOST_DRIFT = 0.08;
const MOST_DETOUR = 0.02;

const here = new Spot();
const target = new Spot();
const onward = new Spot();
const footing = new Spot();

/**
 * How far one agent has still to walk. It measures the way at each corner. In between, only the first and the last
 * stretch change, and those are straight. It reads only what both back ends keep on the main thread.
 */
export class RemainingDistance {
  /** What the way was measured for. A re-bake replaces the islands, but new tolls do not, and count from the next corner. */
  private islands: FieldTables["islands"] | null = null;
  private leg = 0;
  private quarry = -1;
  private linkTurns = 0;
  private readonly start = new Spot();
  private readonly source = new Spot();
  /** The floor at `source`. */
  private readonly end = new Spot();
  private readonly firstCorner = new Spot();
  private readonly lastCorner = new Spot();
  private length = NaN;

  constructor(
    private readonly roster: Roster,
    private readonly slot: number,
  ) {}

  /** 0 if the agent has no target, and Infinity if there is no way. The agent must not have been removed. */
  read(): number {
    const { roster, slot, start, source, firstCorner, lastCorner } = this;
    const { ints } = roster.agents;
    const goals = roster.goals.ints;
    const int = slot * AGENT_INTS;
    const given = ints[int + AgentInt.goal];
    const leg = goals[given * GOAL_INTS + GoalInt.leg];
    const isCurrent = ints[int + AgentInt.leg] === leg;
    const quarry = quarryOf(roster, slot);
    if (quarry < 0 || !takeTarget(roster, quarry)) return 0;
    if (!roster.isOnFloor(slot) || (isCurrent && ints[int + AgentInt.state] === State.unreachable)) return Infinity;
    const isCheckpoint = isKnownByCheckpoint(roster, slot);
    const followsAgent = goals[quarry * GOAL_INTS + GoalInt.kind] === GoalKind.agent;
    const followsCheckpoint = followsAgent && isKnownByCheckpoint(roster, goals[quarry * GOAL_INTS + GoalInt.agent]);
    // A report brings the end of the way as it was then, where another agent's checkpoint may be much older.
    if (isCurrent && (isCheckpoint || followsCheckpoint)) takeAimed(roster, slot);
    else if (isCurrent && ints[int + AgentInt.flags] & AgentFlag.berthing) takeBerth(roster, slot, target);
    takeFeet(roster, slot, here);

    const tables = roster.tablesOf(slot);
    const linkTurns = ints[int + AgentInt.linkTurns];
    const drift = Math.sqrt((target.x - source.x) ** 2 + (target.y - source.y) ** 2 + (target.z - source.z) ** 2);
    const mostDrift = this.length < Infinity ? MOST_DRIFT * (this.length - gap(start, here)) : 0;
    const isSameEnd =
      tables.islands === this.islands && leg === this.leg && quarry === this.quarry && drift <= mostDrift;
    if (!isSameEnd) {
      source.copy(target);
      findFooting(tables, tables.root, target, this.end);
    }
    const isCrossing = ints[int + AgentInt.way] === Way.crossing;
    if (!isSameEnd || linkTurns !== this.linkTurns || isCrossing || this.hasLeftStretch()) {
      this.islands = tables.islands;
      this.leg = leg;
      this.quarry = quarry;
      this.linkTurns = linkTurns;
      this.measure(tables, isCrossing, isCheckpoint);
    }
    const walked = gap(start, firstCorner) - gap(here, firstCorner);
    return Math.max(this.length - walked + gap(lastCorner, target) - gap(lastCorner, source), 0);
  }

  private hasLeftStretch(): boolean {
    const { start, firstCorner: corner } = this;
    const ahead = (corner.x - here.x) * (corner.x - start.x) + (corner.z - here.z) * (corner.z - start.z);
    return ahead < 0 || gap(start, here) + gap(here, corner) - gap(start, corner) > MOST_DETOUR * this.length;
  }

  private measure(tables: FieldTables, isCrossing: boolean, isCheckpoint: boolean): void {
    const odometer = odometerOf(tables);
    this.start.copy(here);
    this.length = 0;
    onward.copy(here);
    if (isCrossing) this.crossLink(tables, isCheckpoint);
    if (isCrossing || isCheckpoint) findFooting(tables, tables.root, onward, footing);
    odometer.measure(isCrossing || isCheckpoint ? footing : here, this.end, true);
    this.length += odometer.length;
    this.firstCorner.copy(this.length < Infinity ? odometer.firstCorner : here);
    this.lastCorner.copy(this.length < Infinity ? odometer.lastCorner : here);
  }

  /** Sets `onward` to the exit of the agent's link, and `length` to the way there. */
  private crossLink(tables: FieldTables, isCheckpoint: boolean): void {
    const { roster, slot } = this;
    const { reals, ints } = roster.agents;
    if (isCheckpoint) {
      takeCheckpointExit(roster, slot, onward);
      // One that stands still on a link is waiting to be teleported.
      const isMoving =
        reals[slot * AGENT_REALS + AgentReal.velocityX] !== 0 || reals[slot * AGENT_REALS + AgentReal.velocityZ] !== 0;
      if (isMoving) this.length = Math.hypot(onward.x - here.x, onward.y - here.y, onward.z - here.z);
      return;
    }
    const { tracer } = odometerOf(tables);
    tracer.begin(here);
    tracer.cross(ints[slot * AGENT_INTS + AgentInt.lastLink]);
    onward.copy(tracer.at);
    this.length = tracer.length;
  }
}

/** A checkpoint has no triangle, no link and no berth. */
function isKnownByCheckpoint(roster: Roster, slot: number): boolean {
  return roster.isRemote && !roster.watched.has(slot);
}

function takeAimed({ agents: { reals } }: Roster, slot: number): void {
  target.x = reals[slot * AGENT_REALS + AgentReal.aimedX];
  target.y = reals[slot * AGENT_REALS + AgentReal.aimedY];
  target.z = reals[slot * AGENT_REALS + AgentReal.aimedZ];
}

/** Sets `target` to where a goal's target is now. Returns false if it has none. */
function takeTarget(roster: Roster, goal: number): boolean {
  const { reals, ints } = roster.goals;
  const kind = ints[goal * GOAL_INTS + GoalInt.kind];
  if (kind === GoalKind.agent) {
    const agent = ints[goal * GOAL_INTS + GoalInt.agent];
    takeFeet(roster, agent, target);
    return roster.idOf(agent) === ints[goal * GOAL_INTS + GoalInt.agentId];
  }
  target.x = reals[goal * GOAL_REALS + GoalReal.sourceX];
  target.y = reals[goal * GOAL_REALS + GoalReal.sourceY];
  target.z = reals[goal * GOAL_REALS + GoalReal.sourceZ];
  return kind === GoalKind.point;
}

function gap(a: Spot, b: Spot): number {
  return Math.sqrt((a.x - b.x) ** 2 + (a.z - b.z) ** 2);
}
