import { Way } from "../../steering/course.js";
import {
  AGENT_INTS,
  AGENT_REALS,
  AgentFlag,
  AgentInt,
  AgentMode,
  AgentReal,
  GOAL_INTS,
  GOAL_REALS,
  GoalInt,
  GoalReal,
  News,
  OrderKind,
  State,
} from "../state/records.js";
import type { Roster } from "../state/roster.js";
import { Queue } from "./manners.js";

/** An agent settles anew once its target has moved by this share of its reach, or of its radius if that is more. */
export const SETTLE_SLACK = 0.5;

/** Keeps the flag `settled` of an agent that has a goal, and notes each time that it is news. */
export function reportSettling(roster: Roster, slot: number): void {
  const { reals, ints } = roster.agents;
  const goals = roster.goals.reals;
  const real = slot * AGENT_REALS;
  const int = slot * AGENT_INTS;
  const goal = ints[int + AgentInt.quarry] * GOAL_REALS;
  const goalX = goals[goal + GoalReal.x];
  const goalZ = goals[goal + GoalReal.z];
  const slack = (SETTLE_SLACK * Math.max(reals[real + AgentReal.reachRadius], reals[real + AgentReal.radius])) ** 2;
  let flags = ints[int + AgentInt.flags] & ~AgentFlag.settled;

  const state = ints[int + AgentInt.state];
  const way = ints[int + AgentInt.way];
  const isStill = reals[real + AgentReal.velocityX] === 0 && reals[real + AgentReal.velocityZ] === 0;
  const isContent = reals[real + AgentReal.wishX] === 0 && reals[real + AgentReal.wishZ] === 0;
  const isAimed =
    (goalX - reals[real + AgentReal.aimedX]) ** 2 + (goalZ - reals[real + AgentReal.aimedZ]) ** 2 <= slack;
  const isAtShore =
    state === State.unreachable && way === Way.sight && (ints[int + AgentInt.modes] & AgentMode.paused) === 0;
  const flees = roster.goals.ints[ints[int + AgentInt.goal] * GOAL_INTS + GoalInt.order] === OrderKind.flee;
  const isCornered = flees && state === State.moving && way === Way.none;
  const isQueued = reals[real + AgentReal.depth] > 0 && reals[real + AgentReal.stillness] >= Queue.settleTime;
  const isDone = (isContent && (state === State.arrived || isAtShore || isCornered)) || (isAimed && isQueued);
  if (isStill && isDone && way !== Way.crossing && (flags & AgentFlag.offFloor) === 0) {
    if ((flags & AgentFlag.settleReported) === 0) {
      roster.noteNews(slot, News.settling);
      reals[real + AgentReal.settledX] = goalX;
      reals[real + AgentReal.settledZ] = goalZ;
    }
    flags |= AgentFlag.settled | AgentFlag.settleReported;
  } else if (
    (goalX - reals[real + AgentReal.settledX]) ** 2 + (goalZ - reals[real + AgentReal.settledZ]) ** 2 >
    slack
  ) {
    flags &= ~AgentFlag.settleReported;
  }
  ints[int + AgentInt.flags] = flags;
}
