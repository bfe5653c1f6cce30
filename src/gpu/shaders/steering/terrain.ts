import { Island, ISLAND_WORDS, Slot, SLOT_WORDS } from "../../../kernel/tables.js";
import { Link, LINK_WORDS, Motion, Terrain } from "../../../kernel/terrainTables.js";
import { Ground } from "../../../mesh/meshTables.js";
import { constants } from "../wgsl.js";

/** Mirrors steering/terrain.ts. It needs `WALK`. */
export const TERRAIN = /* wgsl */ `
${constants({ Ground, Island, ISLAND_WORDS, Link, LINK_WORDS, Motion, Slot, SLOT_WORDS, Terrain })}

fn slotWord(slot: i32, word: i32) -> i32 { return slotsWord(slot * SLOT_WORDS + word); }
fn islandWord(island: i32, word: i32) -> i32 { return islandsWord(island * ISLAND_WORDS + word); }
fn linkWord(link: i32, word: i32) -> i32 { return linksWord(link * LINK_WORDS + word); }

fn islandOf(triangle: i32) -> i32 { return slotWord(trianglesWord(triangle * TRIANGLE_WORDS + Triangle_slot), Slot_island); }
fn terrainOf(triangle: i32) -> i32 { return islandWord(islandOf(triangle), Island_terrain) - 1; }
fn widthAt(triangle: i32) -> f32 { return bitcast<f32>(islandWord(islandOf(triangle), Island_width)); }
fn canReach(start: i32, end: i32) -> bool { return leadsTo(islandOf(start), islandOf(end)); }

fn leadsTo(start: i32, end: i32) -> bool {
  if (start == end) { return true; }
  let source = islandWord(start, Island_terrain) - 1;
  let sink = islandWord(end, Island_terrain) - 1;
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
  return bitcast<f32>(trianglesWord(trianglesWord(triangle * TRIANGLE_WORDS + Triangle_ground) + field));
}
`;
