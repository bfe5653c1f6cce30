import { Queue } from "../../../crowd/step/manners.js";
import { SETTLE_SLACK } from "../../../crowd/step/reportSettling.js";

/** Mirrors crowd/step/reportSettling.ts. */
export const REPORT_SETTLING = /* wgsl */ `
fn reportSettling(slot: i32) {
  let goal = goalSpot(agents[slot].quarry).at;
  let slack = ${SETTLE_SLACK} * max(agents[slot].reachRadius, agents[slot].radius);
  let state = agents[slot].state;
  let way = agents[slot].way;
  let isAtShore = state == State_unreachable && way == Way_sight && !hasMode(slot, AgentMode_paused);
  let isCornered = goals[agents[slot].goal].order == OrderKind_flee && state == State_moving && way == Way_none;
  let isThere = all(wishOf(slot) == vec2f(0)) && (state == State_arrived || isAtShore || isCornered);
  let isQueued = agents[slot].depth > 0 && agents[slot].stillness >= ${Queue.settleTime};
  let isDone = isThere || (isQueued && distance(goal, aimedOf(slot)) <= slack);
  agents[slot].flags &= ~AgentFlag_settled;
  if (all(velocityOf(slot) == vec2f(0)) && isDone && way != Way_crossing && !hasFlag(slot, AgentFlag_offFloor)) {
    if (!hasFlag(slot, AgentFlag_settleReported)) {
      noteNews(slot, News_settling);
      agents[slot].settledX = goal.x;
      agents[slot].settledZ = goal.y;
    }
    agents[slot].flags |= AgentFlag_settled | AgentFlag_settleReported;
  } else if (distance(goal, vec2f(agents[slot].settledX, agents[slot].settledZ)) > slack) {
    agents[slot].flags &= ~AgentFlag_settleReported;
  }
}
`;
