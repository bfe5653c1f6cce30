import { Footing } from "../../../crowd/world/footing.js";
import { constants } from "../wgsl.js";

/** Mirrors crowd/world/footing.ts. It needs `NEAREST_FLOOR`. */
export const FOOTING = /* wgsl */ `
${constants({ Footing })}

fn isUnderfoot(slot: i32, feet: vec3f, found: Spot) -> bool {
  let shape = shapeOf(found.triangle);
  let nearest = projectInPlan(shape, feet.xz);
  let mostHeight = max(Footing_heightSkins * frame.skin, Footing_heightRadii * agents[slot].radius);
  return distance(nearest, feet.xz) <= Footing_skins * frame.skin && abs(heightAt(shape, nearest) - feet.y) <= mostHeight;
}
`;
