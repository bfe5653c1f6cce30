import { JUMP_HEIGHT } from "../../../crowd/step/crossLinks.js";
import { constants } from "../wgsl.js";
import { QUEUE_AT_LINKS } from "./queueAtLinks.js";

/** Mirrors crowd/step/crossLinks.ts. */
export const CROSS_LINKS = /* wgsl */ `${QUEUE_AT_LINKS}
${constants({ JUMP_HEIGHT })}

fn crossLink(slot: i32) {
  if (agents[slot].way == Way_link && isAdmitted(slot)) {
    enterLink(slot);
  } else if (agents[slot].way == Way_crossing) {
    agents[slot].velocityX = 0;
    agents[slot].velocityZ = 0;
    if (mayTurn(slot)) { moveAlongLink(slot); }
  }
}

fn enterLink(slot: i32) {
  agents[slot].way = Way_crossing;
  agents[slot].lastLink = agents[slot].link;
  agents[slot].linkSwaps = frame.swapCount;
  agents[slot].linkTurns++;
  agents[slot].crossed = 0;
  noteNews(slot, News_entry);
}

fn moveAlongLink(slot: i32) {
  let link = agents[slot].lastLink;
  let entry = linkEnd(link, Link_entry);
  let exit = linkEnd(link, Link_exit);
  let motion = linkWord(link, Link_motion);
  let duration = select(bitcast<f32>(linkWord(link, Link_duration)), 0, hasMode(slot, AgentMode_manualLinks));
  let arc = select(0, 4 * JUMP_HEIGHT * length(vec3f(exit.at - entry.at, exit.y - entry.y)), motion == Motion_jump);
  let before = agents[slot].crossed;

  let ahead = exit.at - positionOf(slot);
  let rise = exit.y - agents[slot].y + arc * before * (1 - before);
  let left = select(duration * (1 - before), length(vec3f(ahead, rise)), duration < 0);
  let step = select(frame.dt, agents[slot].maxSpeed * frame.dt, duration < 0);
  let share = select(step / max(left, TINY), 1, step >= left);
  let after = select(before + share * (1 - before), 1, share == 1);
  agents[slot].crossed = after;
  if (motion == Motion_teleport && share < 1) { return; }

  let velocity = select(share / frame.dt, 0, motion == Motion_teleport || duration == 0) * ahead;
  agents[slot].velocityX = velocity.x;
  agents[slot].velocityZ = velocity.y;
  setStride(slot, capped(velocity, agents[slot].maxSpeed));
  agents[slot].x = exit.at.x - (1 - share) * ahead.x;
  agents[slot].y = exit.y - (1 - share) * rise + arc * after * (1 - after);
  agents[slot].z = exit.at.y - (1 - share) * ahead.y;
  if (share < 1) { return; }
  agents[slot].triangle = exit.triangle;
  agents[slot].way = Way_none;
  agents[slot].guide = -1;
  agents[slot].linkTurns++;
  agents[slot].searchLeft = 0;
  noteNews(slot, News_exit);
}
`;
