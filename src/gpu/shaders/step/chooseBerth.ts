import { Berth } from "../../../crowd/step/chooseBerth.js";
import { MOVE_STEPS } from "../../../crowd/step/moveAlongFloor.js";
import { constants } from "../wgsl.js";

/** Mirrors crowd/step/chooseBerth.ts. It needs `NEAREST_FLOOR`. */
export const CHOOSE_BERTH = /* wgsl */ `
${constants({ Berth, MOVE_STEPS })}

fn chooseBerth(slot: i32) -> bool {
  if (!isTargetWalledIn(slot)) { return false; }
  let fresh = findBerth(slot);
  let isKept = isBerthCurrent(slot) && !isBerthOutOfReach(slot);
  if (fresh.triangle < 0 || (isKept && look(agentSpot(slot), fresh, MOVE_STEPS) != REACHED)) { return isKept; }
  agents[slot].berthX = fresh.at.x;
  agents[slot].berthZ = fresh.at.y;
  agents[slot].berthTriangle = fresh.triangle;
  return true;
}

fn isBerthOutOfReach(slot: i32) -> bool {
  return distance(seenOf(agents[slot].quarry), vec2f(agents[slot].berthX, agents[slot].berthZ)) > agents[slot].reachRadius;
}

fn isTargetWalledIn(slot: i32) -> bool {
  let quarry = agents[slot].quarry;
  let gap = distance(seenOf(quarry), goalSpot(quarry).at);
  let least = Berth_leastSkins * frame.skin;
  return gap > agents[slot].radius + least && gap < agents[slot].reachRadius - least && standOffOf(slot) == 0;
}

fn findBerth(slot: i32) -> Spot {
  let here = agentSpot(slot);
  let goal = goalSpot(agents[slot].quarry);
  let centre = seenOf(agents[slot].quarry);
  let heading = (here.at - centre) / max(distance(here.at, centre), TINY);
  var clear = distance(goal.at, centre);
  let limit = agents[slot].reachRadius - Berth_margin * (agents[slot].reachRadius - clear);
  var gone = 0.0;
  var tooFar: f32 = HUGE;
  var fresh = goal;
  if (!canReach(here.triangle, goal.triangle)) { fresh.triangle = -1; }
  for (var i = 0; i < Berth_probes && clear > Berth_leastSkins * frame.skin; i++) {
    let next = min(gone + clear, (gone + tooFar) / 2);
    let probe = centre + next * heading;
    let found = findFooting(layer.root, vec3f(probe.x, goal.y, probe.y));
    let isOtherStorey = abs(found.y - goal.y) > length(vec3f(found.at - goal.at, frame.skin));
    if (isOtherStorey || distance(found.at, centre) > limit) {
      tooFar = next;
      continue;
    }
    if (canReach(here.triangle, found.triangle)) { fresh = found; }
    clear = distance(projectInPlan(shapeOf(found.triangle), probe), probe);
    gone = next;
  }
  return fresh;
}
`;
