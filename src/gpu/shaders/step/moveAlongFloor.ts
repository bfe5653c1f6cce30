import { Manners } from "../../../crowd/step/manners.js";
import { MOVE_STEPS } from "../../../crowd/step/moveAlongFloor.js";
import { SLIDE_AMONG_BLOCKERS } from "../world/blockers.js";
import { constants } from "../wgsl.js";

/** Mirrors crowd/step/moveAlongFloor.ts. */
export const MOVE_ALONG_FLOOR = /* wgsl */ `${SLIDE_AMONG_BLOCKERS}
${constants({ MOVE_STEPS })}

fn slideAgent(here: Spot, wanted: vec2f) -> Moved {
  if (hasBlockers()) { return slideAmongBlockers(here, wanted, MOVE_STEPS); }
  let slid = slide(here, wanted, MOVE_STEPS);
  return Moved(slid.spot, select(0, Met_wall, slid.wall >= 0), vec2f(0));
}

fn moveAlongFloor(slot: i32) {
  if (agents[slot].way == Way_crossing) { return; }
  var push = vec2f(0);
  var wanted = wishOf(slot);
  if (frame.avoidance == 1) {
    wanted = vec2f(agents[slot].steerX, agents[slot].steerZ) + select(wanted, vec2f(0), hasFlag(slot, AgentFlag_held));
    push = vec2f(agents[slot].pushX, agents[slot].pushZ);
    agents[slot].frustration = agents[slot].nextFrustration;
    agents[slot].depth = agents[slot].nextDepth;
    agents[slot].opening = agents[slot].nextOpening;
    agents[slot].hearsay = agents[slot].nextHearsay;
    agents[slot].backOff = agents[slot].nextBackOff;
  }
  setStride(slot, accelerated(slot, wanted, frame.dt));
  var velocity = capped(strideOf(slot) + push, topSpeedOf(slot));

  if (any(velocity != vec2f(0))) {
    let here = agentSpot(slot);
    var slid = slideAgent(here, here.at + velocity * frame.dt);
    if (slid.met != 0) {
      let lost = velocity - (slid.spot.at - here.at) / frame.dt;
      let grip = ${Manners.wallGrip} * length(velocity);
      velocity -= lost;
      setStride(slot, strideOf(slot) - saturate(dot(strideOf(slot), lost) / max(dot(lost, lost), TINY)) * lost);
      agents[slot].flags |= select(AgentFlag_jostled, AgentFlag_blocked, slid.met == Met_wall);
      let least = select(grip, ${Manners.leastPush} * agents[slot].radius, dot(velocity, velocityOf(slot)) > 0);
      if (frame.avoidance == 1 && all(strideOf(slot) == vec2f(0)) && length(velocity) < least) {
        velocity = vec2f(0);
        slid.spot = here;
      }
    }
    agents[slot].x = slid.spot.at.x;
    agents[slot].y = slid.spot.y;
    agents[slot].z = slid.spot.at.y;
    // Other ground may have another speed.
    if ((frame.hasGrounds == 1) & (slid.spot.triangle != here.triangle)) { agents[slot].flags &= ~AgentFlag_cruising; }
    agents[slot].triangle = slid.spot.triangle;
  }
  agents[slot].velocityX = velocity.x;
  agents[slot].velocityZ = velocity.y;
}
`;
