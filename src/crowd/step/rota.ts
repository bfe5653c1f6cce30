import { Way } from "../../steering/course.js";
import {
  AGENT_INTS,
  AGENT_REALS,
  AgentFlag,
  AgentInt,
  AgentReal,
  CRUISE_FLAGS,
  GOAL_INTS,
  GoalInt,
  State,
} from "../state/records.js";
import type { Roster } from "../state/roster.js";
import { locateFollowed } from "./locateTargets.js";
import { Sleep } from "./sleep.js";
import { Slots } from "./slots.js";
import { type Tick, TURN_BITS, TURNS } from "./tick.js";

/** Which agents a step has work for. Those that sleep have none, and those that cruise only move. */
export class Rota {
  readonly awake = new Slots();
  readonly deciding = new Slots();
  /** Those whose turn it is to look at their neighbours. */
  readonly surveying = new Slots();
  readonly sleep = new Sleep();

  /** It also locates the agents that the listed ones follow. */
  plan(roster: Roster, tick: Tick): void {
    const { dt, turn, turnMask, cruiseMask } = tick;
    const { reals, ints, end, capacity } = roster.agents;
    const goals = roster.goals.ints;
    const { awake, deciding, surveying, sleep } = this;
    const { asleep, goals: sleepersGoals, watch } = sleep;
    const { changedIn, step } = watch;
    if (awake.slots.length < capacity)
      for (const list of [awake, deciding, surveying]) list.slots = new Int32Array(capacity);
    let awakeCount = 0;
    let decidingCount = 0;
    let surveyingCount = 0;
    for (let slot = 0; slot < end; slot++) {
      const phase = (slot >> TURN_BITS) ^ turn;
      const isTurn = (phase & (TURNS - 1)) === 0;
      if (asleep[slot] !== 0) {
        // A new target must not wait for its turn.
        if (!(isTurn || changedIn[sleepersGoals[slot]] === step) || !sleep.wakes(roster, slot, isTurn, tick)) continue;
      } else if (isTurn && sleep.dropsOff(roster, slot, tick)) {
        continue;
      }
      awake.slots[awakeCount++] = slot;
      if ((phase & turnMask) === 0) surveying.slots[surveyingCount++] = slot;
      const int = slot * AGENT_INTS;
      const goal = ints[int + AgentInt.goal];
      const cruises =
        (phase & cruiseMask) !== 0 &&
        (ints[int + AgentInt.flags] & CRUISE_FLAGS) === AgentFlag.cruising &&
        ints[int + AgentInt.state] === State.moving &&
        ints[int + AgentInt.way] !== Way.none &&
        ints[int + AgentInt.leg] === goals[goal * GOAL_INTS + GoalInt.leg];
      if (cruises) {
        reals[slot * AGENT_REALS + AgentReal.aimAge] += dt;
      } else if (ints[int + AgentInt.id] !== 0) {
        deciding.slots[decidingCount++] = slot;
        locateFollowed(roster, watch, goal);
      }
    }
    awake.count = awakeCount;
    deciding.count = decidingCount;
    surveying.count = surveyingCount;
  }
}
