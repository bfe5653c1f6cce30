import { MOVE_STEPS } from "../../crowd/moveAlongFloor.js";
import { constants } from "./wgsl.js";

/** Mirrors crowd/moveAlongFloor.ts. */
export const MOVE_ALONG_FLOOR = /* wgsl */ `
${constants({ MOVE_STEPS })}

fn moveAlongFloor(slot: i32) {
  let wish = vec2f(agents[slot].wishX, agents[slot].wishZ);
  let change = wish - velocityOf(slot);
  let mostChange = agents[slot].maxAcceleration * frame.dt;
  var velocity = wish;
  if (length(change) > mostChange) { velocity = velocityOf(slot) + mostChange / length(change) * change; }
  if (length(velocity) > agents[slot].maxSpeed) { velocity *= agents[slot].maxSpeed / length(velocity); }

  if (any(velocity != vec2f(0))) {
    let here = agentSpot(slot);
    let slid = slide(here, here.at + velocity * frame.dt, MOVE_STEPS);
    if (slid.wall >= 0) {
      velocity = (slid.spot.at - here.at) / frame.dt;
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
