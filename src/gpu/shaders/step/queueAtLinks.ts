import { Queue, QUEUE_REACH, QUEUE_WORDS } from "../../../crowd/step/queueAtLinks.js";
import { LEAST_REACH } from "../../../crowd/step/reportArrivals.js";
import { constants } from "../wgsl.js";

/** Mirrors crowd/step/queueAtLinks.ts. The bits of a positive float rise with it, so an atomic can compare waits. */
export const QUEUE_AT_LINKS = /* wgsl */ `
${constants({ Queue, QUEUE_REACH, QUEUE_WORDS })}

fn capacityOf(link: i32) -> f32 {
  if (link >= layer.linkCount) { return 0; }
  return bitcast<f32>(linkWord(link, Link_capacity));
}

fn queueOf(link: i32) -> i32 { return linkWord(link, Link_source) * QUEUE_WORDS; }

fn isAdmitted(slot: i32) -> bool {
  let link = agents[slot].link;
  if (capacityOf(link) == 0) { return isAtEntry(slot, false); }
  let wait = -agents[slot].crossed;
  if (wait <= 0 || bitcast<i32>(wait) != atomicLoad(&linkQueues[queueOf(link) + Queue_longestWait])) { return false; }
  return f32(atomicAdd(&linkQueues[queueOf(link) + Queue_count], 1)) < capacityOf(link);
}

fn queueAtLink(slot: i32) {
  let link = select(agents[slot].link, agents[slot].lastLink, agents[slot].way == Way_crossing);
  let crossed = agents[slot].crossed;
  if (agents[slot].way == Way_crossing) {
    if (capacityOf(link) > 0) { atomicAdd(&linkQueues[queueOf(link) + Queue_count], 1); }
  } else if (agents[slot].way == Way_link && capacityOf(link) > 0 && isAtEntry(slot, crossed < 0 || hasFlag(slot, AgentFlag_held))) {
    let wait = frame.dt - min(crossed, 0);
    agents[slot].crossed = -wait;
    atomicMax(&linkQueues[queueOf(link) + Queue_longestWait], bitcast<i32>(wait));
  } else {
    agents[slot].crossed = 0;
  }
}

fn mayTurn(slot: i32) -> bool { return !hasMode(slot, AgentMode_paused) && agents[slot].linkTurns < agents[slot].linkGate; }

fn isAtEntry(slot: i32, isQueued: bool) -> bool {
  let reach = max(select(1, QUEUE_REACH, isQueued) * agents[slot].radius, ${LEAST_REACH} * frame.skin);
  return distance(waypointOf(slot), positionOf(slot)) <= reach && mayTurn(slot) && !hasFlag(slot, AgentFlag_outdated) && !hasNews(slot, News_entry);
}
`;
