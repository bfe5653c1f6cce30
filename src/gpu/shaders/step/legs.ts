import { RENEW_PATIENCE } from "../congestion/reconsiderWays.js";

export const COURSE_MEMORY = ["home", "sum", "best", "strikes", "guide", "climbSteps", "stalls"];

/** What `aimDownField` and `followOrders` both write into a record. It needs `PILOT`. */
export const LEGS = /* wgsl */ `${RENEW_PATIENCE}
fn beginLeg(slot: i32, goal: i32) {
  if (agents[slot].leg == 0 || agents[slot].state == State_idle) {
    agents[slot].way = Way_none;
    agents[slot].home = -1;
    agents[slot].strikes = 0;
    agents[slot].climbSteps = 0;
    agents[slot].shortfall = 0;
    agents[slot].vain = 0;
  }
  agents[slot].leg = goals[goal].leg;
  agents[slot].state = select(State_moving, State_unreachable, hasFlag(slot, AgentFlag_stranded));
  agents[slot].flags &= ~(AgentFlag_reported | AgentFlag_settled | AgentFlag_settleReported);
  agents[slot].stalls = 0;
  countTrip();
}

fn storeCourse(slot: i32, here: Spot) {
  if (frame.hasTolls == 1) { renewPatience(slot); }
  let heading = (course.at - here.at) / max(distance(course.at, here.at), TINY);
  agents[slot].wayX = course.at.x;
  agents[slot].wayZ = course.at.y;
  agents[slot].headingX = heading.x;
  agents[slot].headingZ = heading.y;
  ${["way", "runOut", "link", ...COURSE_MEMORY].map((name) => `agents[slot].${name} = course.${name};`).join("\n  ")}
}
`;
