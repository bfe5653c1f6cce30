import { FAINT } from "../../../kernel/logSum.js";
import { Front, MOST_TILE_PORTALS, NOTHING, Portal, Vertex } from "../../../kernel/tables.js";
import { FAR_LANE, REMEMBERED } from "../../../steering/columns.js";
import { constants, int, reals, texels } from "../wgsl.js";

/**
 * Mirrors steering/columns.ts. Labels have no bound on their length, so a thread keeps nothing for each hub: it takes a
 * texel of four hubs at a time from the target's portals to those of the tile that it reads.
 */
export const COLUMNS = /* wgsl */ `
${constants({ FAINT, FAR_LANE, MOST_TILE_PORTALS, NOTHING, REMEMBERED })}

struct Columns { home: i32, tile: Tile, wall: i32, tapCount: i32, packed: i32, weights: vec4f, nextKey: i32 }
var<private> columns: Columns;
/** No tile starts at word 0, so 0 stands for no key. */
var<private> keys: array<i32, REMEMBERED>;
var<private> atPortals: array<f32, REMEMBERED * MOST_TILE_PORTALS>;
/** ln F at each portal of the target's tile, for the lane that is being worked out. */
var<private> sources: array<f32, MOST_TILE_PORTALS>;

/** WGSL promises nothing of an exp that underflows. */
fn fade(logs: vec4f) -> vec4f { return exp(clamp(logs, vec4f(-80), vec4f(0))); }

fn logSum(a: f32, b: f32) -> f32 { return max(a, b) + log(1 + exp(-min(abs(a - b), 80))); }

fn selectColumns(home: i32) {
  ${texels("triangles", "home * VERTEX_WORDS", 2)}
  let weights = ${reals(Vertex.weights, 4)};
  let tapCount = dot(vec4i(weights > vec4f(0)), vec4i(1));
  columns = Columns(home, tileOf(home), ${int(Vertex.wall)}, tapCount, ${int(Vertex.columns)}, weights, 0);
  keys = array<i32, REMEMBERED>();
}

fn columnOf(tap: i32) -> i32 { return (columns.packed >> u32(8 * tap)) & 255; }

fn tapsItself() -> bool { return columns.wall < 0 && columns.tile.firstVertex + columnOf(0) == columns.home; }

fn readColumn(vertex: i32, tile: Tile, lane: i32) -> f32 {
  let row = vertex - tile.firstVertex;
  let first = recall(tile, lane);
  if (row < tile.portalCount) { return atPortals[first + row]; }
  var sum: f32 = NOTHING;
  if (tile.at == columns.tile.at) { sum = readOwn(row, lane); }
  let exits = tile.exits + (row - tile.portalCount) * tile.portalCount;
  var texel: vec4f;
  for (var portal = 0; portal < tile.portalCount; portal++) {
    let at = exits + portal;
    if (portal == 0 || (at & 3) == 0) { texel = bitcast<vec4f>(trianglesTexel(at >> 2)); }
    let term = texel[at & 3] + atPortals[first + portal];
    if (term > sum - FAINT) { sum = logSum(sum, term); }
  }
  return sum;
}

fn readOwn(row: i32, lane: i32) -> f32 {
  let tile = columns.tile;
  if (lane == FAR_LANE) {
    if (row >= tile.portalCount) { return NOTHING; }
    let homeRow = columns.home - tile.firstVertex - tile.portalCount;
    return bitcast<f32>(trianglesWord(tile.exits + homeRow * tile.portalCount + row));
  }
  let stored = columnOf(lane) - tile.portalCount;
  if (stored < 0) { return select(NOTHING, 0.0, columnOf(lane) == row); }
  return bitcast<f32>(trianglesWord(tile.columns + stored * tile.vertexCount + row));
}

fn recall(tile: Tile, lane: i32) -> i32 {
  let key = tile.at + lane;
  for (var i = 0; i < REMEMBERED; i++) {
    if (keys[i] == key) { return i * MOST_TILE_PORTALS; }
  }
  columns.nextKey = (columns.nextKey + 1) % REMEMBERED;
  keys[columns.nextKey] = key;
  let first = columns.nextKey * MOST_TILE_PORTALS;
  reachPortals(tile, lane, first);
  return first;
}

fn sharedHubs(ours: i32, theirs: i32) -> i32 {
  var fronts = vec2i(ours, theirs);
  var own = jointTexel(ours >> 2);
  var other = jointTexel(theirs >> 2);
  for (var left = own[${Front.depth}] + other[${Front.depth}]; left > 0 && fronts.x != fronts.y; left--) {
    if (own[${Front.depth}] < other[${Front.depth}]) {
      let deeper = other;
      other = own;
      own = deeper;
      fronts = fronts.yx;
    }
    fronts.x = own[${Front.parent}];
    own = jointTexel(fronts.x >> 2);
  }
  return select(0, own[${Front.hubCount}], fronts.x == fronts.y);
}

fn reachPortals(tile: Tile, lane: i32, result: i32) {
  let ours = slotsTexel(columns.tile.slot * SLOT_WORDS / 4);
  let theirs = slotsTexel(tile.slot * SLOT_WORDS / 4);
  let hubCount = sharedHubs(ours[Slot_front], theirs[Slot_front]);
  let sourceCount = columns.tile.portalCount;
  for (var portal = 0; portal < sourceCount; portal++) { sources[portal] = readOwn(portal, lane); }
  for (var portal = 0; portal < tile.portalCount; portal++) { atPortals[result + portal] = NOTHING; }
  for (var hub = 0; hub < hubCount; hub += 4) {
    var hubs = vec4f(NOTHING);
    for (var portal = 0; portal < sourceCount; portal++) {
      let terms = sources[portal] + labelOf(ours[Slot_portals] + portal * PORTAL_WORDS, hub, layer.arrivalShift);
      hubs = max(hubs, terms) + log(1 + fade(-abs(hubs - terms)));
    }
    hubs = select(vec4f(NOTHING), hubs, hub + vec4i(0, 1, 2, 3) < vec4i(hubCount));
    for (var portal = 0; portal < tile.portalCount; portal++) {
      let terms = hubs + labelOf(theirs[Slot_portals] + portal * PORTAL_WORDS, hub, 0);
      let most = max(max(terms.x, terms.y), max(terms.z, terms.w));
      let sum = atPortals[result + portal];
      if (most > sum - FAINT) { atPortals[result + portal] = logSum(sum, most + log(dot(fade(terms - most), vec4f(1)))); }
    }
  }
}

/** Four entries of a portal's label, from a multiple of 4 on. */
fn labelOf(record: i32, hub: i32, shift: i32) -> vec4f {
  ${texels("joint", "record", 1)}
  if (hub >= ${int(Portal.labelLength)}) { return vec4f(NOTHING); }
  return bitcast<vec4f>(jointTexel((${int(Portal.label)} + shift + hub) >> 2));
}
`;
