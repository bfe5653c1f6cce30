import { Ground, GROUND_WORDS, Link, LINK_WORDS, Motion, Terrain } from "../../../kernel/terrainTables.js";
import { Island, ISLAND_WORDS } from "../../../mesh/meshTables.js";
import { constants } from "../wgsl.js";

/** Mirrors steering/terrain.ts. It needs `WALK`. */
export const TERRAIN = /* wgsl */ `
${constants({ Ground, GROUND_WORDS, Link, LINK_WORDS, Motion, Terrain })}

fn terrainOf(triangle: i32) -> i32 { return islandsWord(islandOf(triangle) * ${ISLAND_WORDS} + ${Island.terrain}) - 1; }

fn canReach(start: i32, end: i32) -> bool {
  if (islandOf(start) == islandOf(end)) { return true; }
  let source = terrainOf(start);
  let sink = terrainOf(end);
  if (source < 0 || sink < 0) { return false; }
  let rank = terrainsWord(source + Terrain_rank);
  return ((terrainsWord(sink + Terrain_sources + (rank >> 5)) >> u32(rank & 31)) & 1) == 1;
}

fn linkEnd(link: i32, end: i32) -> Spot {
  let texel = linksTexel((link * LINK_WORDS + end) / 4);
  let place = bitcast<vec3f>(texel.xyz);
  return Spot(place.xz, place.y, texel.w);
}

/** A cost or a speed factor, which is 1 on plain floor. */
fn groundOf(triangle: i32, field: i32) -> f32 {
  if (frame.hasGrounds == 0) { return 1; }
  return bitcast<f32>(groundsWord(triangle * GROUND_WORDS + field));
}
`;
