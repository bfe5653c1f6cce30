import { BODY_SLACK } from "../../../crowd/step/followBodies.js";
import { TRACKING_STEPS } from "../../../crowd/step/locateTargets.js";
import { constants } from "../wgsl.js";
import { FOOTING } from "../world/footing.js";

/** Mirrors crowd/step/followBodies.ts. */
export const FOLLOW_BODIES = /* wgsl */ `${FOOTING}
${constants({ BODY_SLACK, TRACKING_STEPS })}

fn followBody(slot: i32) {
  if (frame.subStep > 0 || !hasMode(slot, AgentMode_steerOnly) || agents[slot].way == Way_crossing) { return; }
  if (agents[slot].linkTurns >= agents[slot].linkGate) { return; }
  let body = vec3f(agents[slot].bodyX, agents[slot].bodyY, agents[slot].bodyZ);
  let found = findFooting(layer.root, body);
  if (hasFlag(slot, AgentFlag_offFloor) && !isUnderfoot(slot, body, found)) { return; }
  agents[slot].flags &= ~AgentFlag_offFloor;
  let slip = distance(found.at, positionOf(slot));
  let step = agents[slot].maxSpeed * frame.elapsed;
  if (slip > BODY_SLACK * step) { agents[slot].flags |= AgentFlag_jostled; }
  if (slip > step + agents[slot].radius || look(agentSpot(slot), found, TRACKING_STEPS) != REACHED) { agents[slot].way = Way_none; }
  agents[slot].x = found.at.x;
  agents[slot].y = found.y;
  agents[slot].z = found.at.y;
  agents[slot].offX = found.at.x - body.x;
  agents[slot].offZ = found.at.y - body.z;
  agents[slot].triangle = found.triangle;
}
`;
