import { MOVE_STEPS } from "../../crowd/moveAlongFloor.js";
import { constants } from "./wgsl.js";

/** Mirrors crowd/moveAlongFloor.ts. */
export const MOVE_ALONG_FLOOR = /* wgsl */ `
${constants({ MOVE_STEPS })}

fn moveAlongFloor(slot: i32) {
  var push = vec2f(0);
  var wanted = wishOf(slot);
  if (frame.avoidance == 1) {
    wanted = vec2f(agents[slot].steerX, agents[slot].steerZ) + select(wanted, vec2f(0), hasFlag(slot, AgentFlag_held));
    push = vec2f(agents[slot].pushX, agents[slot].pushZ);
    agents[slot].frustration = agents[slot].nextFrustration;
    agents[slot].ring = agents[slot].nextRing;
  }
  setStride(slot, accelerated(slot, wanted, frame.dt));
  var velocity = capped(strideOf(slot) + push, agents[slot].maxSpeed);

  if (any(velocity != vec2f(0))) {
    let here = agentSpot(slot);
    let slid = slide(here, here.at + velocity * frame.dt, MOVE_STEPS);
    if (slid.wall >= 0) {
      let lost = velocity - (slid.spot.at - here.at) / frame.dt;
      velocity -= lost;
      setStride(slot, strideOf(slot) - saturate(dot(strideOf(slot), lost) / max(dot(lost, lost), TINY)) * lost);
      agents[slot].flags |= AgentFlag_blocked;
    }
    agents[slot].x = slid.spot.at.x;
    agents[slot].y = slid.spot.y;
    agents[slot].z = slid.spot.at.y;
    agents[slot].triangle = slid.spot.triangle;
  }
  agents[slot].velocityX = velocity.x;
  agents[slot].velocityZ = velocity.y;
}
`;
