import { FAINT } from "../../../kernel/logSum.js";
import { Front, MOST_TILE_PORTALS, NOTHING, Portal, Vertex } from "../../../kernel/tables.js";
import { FAR_LANE, REMEMBERED } from "../../../steering/columns.js";
import { constants, int, reals, texels } from "../wgsl.js";

/** Labels have no bound on their length, so a thread takes them in runs of so many hubs. Few levels need a second run. */
const HUB_RUN = 128;

/** Mirrors steering/columns.ts, but keeps the hubs of only one lane and one run. */
export const COLUMNS = /* wgsl */ `
${constants({ FAINT, FAR_LANE, HUB_RUN, MOST_TILE_PORTALS, NOTHING, REMEMBERED })}

struct Columns { home: i32, tile: Tile, wall: i32, tapCount: i32, packed: i32, weights: vec4f, nextKey: i32, hubKey: i32, knownHubs: i32 }
var<private> columns: Columns;
/** No tile starts at word 0, so 0 stands for no key. */
var<private> keys: array<i32, REMEMBERED>;
var<private> atPortals: array<f32, REMEMBERED * MOST_TILE_PORTALS>;
var<private> hubs: array<vec4f, HUB_RUN / 4>;

/** WGSL promises nothing of an exp that underflows. */
fn fade(logs: vec4f) -> vec4f { return exp(clamp(logs, vec4f(-80), vec4f(0))); }

fn greatest(logs: vec4f) -> f32 { return max(max(logs.x, logs.y), max(logs.z, logs.w)); }

fn logSum(a: f32, b: f32) -> f32 { return max(a, b) + log(1 + exp(-min(abs(a - b), 80))); }

fn selectColumns(home: i32) {
  ${texels("triangles", "home * VERTEX_WORDS", 2)}
  let weights = ${reals(Vertex.weights, 4)};
  let tapCount = dot(vec4i(weights > vec4f(0)), vec4i(1));
  columns = Columns(home, tileOf(home), ${int(Vertex.wall)}, tapCount, ${int(Vertex.columns)}, weights, 0, 0, 0);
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
  for (var portal = 0; portal < tile.portalCount; portal++) { atPortals[result + portal] = NOTHING; }
  for (var first = 0; first < hubCount; first += HUB_RUN) {
    let count = min(hubCount - first, HUB_RUN);
    reachHubs(ours[Slot_portals], lane, first, count);
    for (var portal = 0; portal < tile.portalCount; portal++) {
      let label = labelOf(theirs[Slot_portals], portal) + vec2i(first, -first);
      var sum = atPortals[result + portal];
      // The last hubs part the two tiles, and carry the most. A label adds little, so one that meets faint hubs is not read.
      for (var hub = (min(label.y, count) - 1) & ~3; hub >= 0; hub -= 4) {
        let passed = select(vec4f(NOTHING), hubs[hub >> 2], hub + vec4i(0, 1, 2, 3) < vec4i(count));
        if (greatest(passed) <= sum - FAINT) { continue; }
        let terms = passed + bitcast<vec4f>(jointTexel((label.x + hub) >> 2));
        let most = greatest(terms);
        sum = logSum(sum, most + log(dot(fade(terms - most), vec4f(1))));
      }
      atPortals[result + portal] = sum;
    }
  }
}

/** Works out the first count hubs of the run that begins at hub first, unless they are known. */
fn reachHubs(records: i32, lane: i32, first: i32, count: i32) {
  let known = select(0, columns.knownHubs, columns.hubKey == first + lane);
  if (known >= count) { return; }
  columns.hubKey = first + lane;
  columns.knownHubs = (count + 3) & ~3;
  for (var hub = known; hub < count; hub += 4) { hubs[hub >> 2] = vec4f(NOTHING); }
  for (var portal = 0; portal < columns.tile.portalCount; portal++) {
    let source = readOwn(portal, lane);
    if (source < NOTHING / 2) { continue; }
    let label = labelOf(records, portal) + vec2i(first + layer.arrivalShift, -first);
    for (var hub = known; hub < min(label.y, count); hub += 4) {
      let terms = source + bitcast<vec4f>(jointTexel((label.x + hub) >> 2));
      let sums = hubs[hub >> 2];
      hubs[hub >> 2] = max(sums, terms) + log(1 + fade(-abs(sums - terms)));
    }
  }
}

/** Where the label of one of a tile's portals starts, and its length. */
fn labelOf(records: i32, portal: i32) -> vec2i {
  ${texels("joint", "records + portal * PORTAL_WORDS", 1)}
  return vec2i(${int(Portal.label)}, ${int(Portal.labelLength)});
}
`;
