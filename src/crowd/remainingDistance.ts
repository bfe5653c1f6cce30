import type { FieldTables } from "../kernel/tables.js";
import { findFooting } from "../mesh/nearestFloor.js";
import { Spot } from "../mesh/spot.js";
import { Way } from "../steering/course.js";
import { odometerOf } from "../steering/odometer.js";
import {
  AGENT_INTS,
  AgentFlag,
  AgentInt,
  GOAL_INTS,
  GOAL_REALS,
  GoalInt,
  GoalKind,
  GoalReal,
  OrderKind,
  State,
} from "./state/records.js";
import { takeBerth, takeFeet } from "./state/recordSpots.js";
import type { Roster } from "./state/roster.js";

/** A way is measured again once the target has moved by this share of its length, or the agent has strayed by this one. */
const MOST_DRIFT = 0.08;
const MOST_DETOUR = 0.02;

const here = new Spot();
const target = new Spot();
const exit = new Spot();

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
    let quarry = given;
    if (goals[given * GOAL_INTS + GoalInt.order] !== OrderKind.none) {
      quarry = isCurrent ? ints[int + AgentInt.quarry] : goals[given * GOAL_INTS + GoalInt.next];
    }
    if (!takeTarget(roster, quarry)) return 0;
    if (!roster.isOnFloor(slot) || (isCurrent && ints[int + AgentInt.state] === State.unreachable)) return Infinity;
    if (isCurrent && ints[int + AgentInt.flags] & AgentFlag.berthing) takeBerth(roster, slot, target);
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
      this.measure(tables, isCrossing ? ints[int + AgentInt.lastLink] : -1);
    }
    const walked = gap(start, firstCorner) - gap(here, firstCorner);
    return Math.max(this.length - walked + gap(lastCorner, target) - gap(lastCorner, source), 0);
  }

  private hasLeftStretch(): boolean {
    const { start, firstCorner: corner } = this;
    const ahead = (corner.x - here.x) * (corner.x - start.x) + (corner.z - here.z) * (corner.z - start.z);
    return ahead < 0 || gap(start, here) + gap(here, corner) - gap(start, corner) > MOST_DETOUR * this.length;
  }

  /** @param link The `Link` record that the agent is on, or -1. */
  private measure(tables: FieldTables, link: number): void {
    const odometer = odometerOf(tables);
    const { tracer } = odometer;
    this.start.copy(here);
    tracer.begin(here);
    if (link >= 0) {
      tracer.cross(link);
      findFooting(tables, tables.root, tracer.at, exit);
    }
    this.length = tracer.length;
    odometer.measure(link >= 0 ? exit : here, this.end, true);
    this.length += odometer.length;
    this.firstCorner.copy(this.length < Infinity ? odometer.firstCorner : here);
    this.lastCorner.copy(this.length < Infinity ? odometer.lastCorner : here);
  }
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
