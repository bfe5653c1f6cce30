import { SAME_GROUND_SKINS } from "../../../crowd/step/otherLayers.js";
import { constants } from "../wgsl.js";

/** Mirrors crowd/step/otherLayers.ts. It needs `WALK`. */
export const OTHER_LAYERS = /* wgsl */ `
${constants({ SAME_GROUND_SKINS })}

/** The triangle in which the walk comes to the spot, or -1. */
fn walkTo(start: Spot, end: Spot, mostSteps: i32) -> i32 {
  let walked = walk(start, end.at, mostSteps);
  if (walked.result != REACHED) { return -1; }
  let rise = abs(heightAt(shapeOf(walked.triangle), end.at) - end.y);
  return select(-1, walked.triangle, walked.triangle == end.triangle || rise <= SAME_GROUND_SKINS * frame.skin);
}
`;
