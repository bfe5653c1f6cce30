import { EDGE_MARGIN, Phase } from "../../../steering/descent.js";
import { constants } from "../wgsl.js";

/** Mirrors steering/descent.ts. A shader inlines every call, so each large step is called from one place. */
export const DESCENT = /* wgsl */ `
${constants({ EDGE_MARGIN, Phase })}
const ALL_CORNERS = 7;

/** For a corner on a wall, lastSpokes has the spoke that gives its value. A bit of unread asks for a corner to be read. */
struct Descent {
  point: vec2f, phase: i32, vertex: i32, triangle: i32, shape: Shape, apex: i32, unread: i32,
  values: vec3f, shares: vec3f, rates: vec3f, lastSpokes: vec3i, spoke: i32, lastSpoke: i32, isOnward: bool,
}
var<private> descent: Descent;

/** Returns KL where it begins. */
fn startDescent(start: Spot) -> f32 {
  enterTriangle(start.triangle, -1);
  descent.unread = ALL_CORNERS;
  readCorners();
  descent.point = start.at;
  descent.shares = sharesOf(descent.shape, start.at);
  descent.phase = Phase_inTriangle;
  return dot(descent.shares, descent.values);
}

fn advance() -> bool {
  if (descent.phase == Phase_roundingWall) {
    roundWall();
    return true;
  }
  if (descent.phase == Phase_inTriangle) { readCorners(); } else if (!leaveVertex()) { return false; }
  if (descent.phase == Phase_inTriangle && descent.apex < 0 && hasToll(descent.triangle)) {
    arriveAt(homeOf(Spot(descent.point, 0, descent.triangle)));
  } else if (descent.phase == Phase_inTriangle) {
    let facing = crossTriangle();
    if (facing >= 0) { slideDownSide(facing); }
  }
  return true;
}

fn isDescentBeside(tile: i32) -> bool {
  if (descent.phase == Phase_roundingWall) { return false; }
  if (descent.phase == Phase_inTriangle) { return tileAtTriangle(descent.triangle) == tile; }
  let first = spokeOf(descent.vertex);
  var spoke = first;
  for (var i = 0; i < frame.triangleEnd; i++) {
    if (tileAtTriangle(spoke >> 2) == tile) { return true; }
    spoke = nextSpoke(spoke);
    if (spoke == first) { break; }
  }
  return false;
}

fn enterTriangle(triangle: i32, apex: i32) {
  descent.triangle = triangle;
  descent.shape = shapeOf(triangle);
  descent.apex = apex;
}

fn readCorners() {
  for (; descent.unread != 0; descent.unread &= descent.unread - 1) {
    let corner = firstTrailingBit(descent.unread);
    let reading = readKl(4 * descent.triangle + corner);
    descent.values[corner] = reading.value;
    descent.lastSpokes[corner] = reading.spoke;
  }
  takeRates();
}

fn takeRates() {
  let ca = descent.shape.corners[0] - descent.shape.corners[2];
  let ab = descent.shape.corners[1] - descent.shape.corners[0];
  let fall = (descent.values.x - descent.values.y) * ca + (descent.values.x - descent.values.z) * ab;
  descent.rates = vec3f(-dot(ca, fall) - dot(ab, fall), dot(ca, fall), dot(ab, fall));
}

/** Returns -1, or else the corner that faces a side down which the walk must slide. */
fn crossTriangle() -> i32 {
  if (descent.apex >= 0 && (descent.rates[descent.apex] <= 0 || hasToll(descent.triangle))) { return descent.apex; }
  var facing = -1;
  var time = 0.0;
  for (var corner = 0; corner < 3; corner++) {
    let rate = descent.rates[corner];
    if (rate >= 0 || (facing >= 0 && descent.shares[corner] >= -rate * time)) { continue; }
    time = -descent.shares[corner] / rate;
    facing = corner;
  }
  if (facing < 0) { return 0; }
  let start = (facing + 1) % 3;
  let end = (facing + 2) % 3;
  let twin = unforked(descent.shape.twins[start]);
  if (twin < 0) { return facing; }

  let along = saturate(descent.shares[end] + time * descent.rates[end]);
  let side = sideOf(descent.shape, start);
  descent.point = side.start + clamp(along, EDGE_MARGIN, 1 - EDGE_MARGIN) * (side.end - side.start);

  let entry = twin & 3;
  enterTriangle(twin >> 2, (entry + 2) % 3);
  descent.values = fromCorner(entry, vec3f(descent.values[end], descent.values[start], 0));
  descent.shares = fromCorner(entry, vec3f(along, 1 - along, 0));
  let spokes = descent.lastSpokes;
  descent.lastSpokes[entry] = spokes[end];
  descent.lastSpokes[(entry + 1) % 3] = spokes[start];
  descent.unread = 1 << u32(descent.apex);
  return -1;
}

/** Puts three values, which are listed from one corner on, in the order of the triangle's corners. */
fn fromCorner(corner: i32, values: vec3f) -> vec3f {
  return select(select(values.yzx, values.zxy, corner == 1), values, corner == 0);
}

fn slideDownSide(facing: i32) {
  let start = (facing + 1) % 3;
  let end = (facing + 2) % 3;
  let lower = select(end, start, descent.values[start] <= descent.values[end]);
  if (descent.shape.extras[lower] >= 0) {
    arriveAt(descent.shape.extras[lower]);
    return;
  }
  let other = start + end - lower;
  let inner = select(facing, other, descent.shape.extras[other] >= 0);
  descent.phase = Phase_roundingWall;
  descent.spoke = 4 * descent.triangle + lower;
  if (inner != (lower + 1) % 3) { descent.spoke = nextSpoke(descent.spoke); }
  descent.lastSpoke = descent.lastSpokes[lower];
  var ahead = descent.spoke;
  for (var i = 0; i < frame.triangleEnd && ahead >= 0 && ahead != descent.lastSpoke; i++) { ahead = onwardSpoke(ahead); }
  descent.isOnward = ahead >= 0;
  hugWall();
}

fn roundWall() {
  if (descent.spoke == descent.lastSpoke) {
    arriveAt(vertexAhead(descent.spoke));
    return;
  }
  let twin = twinOf(select(descent.spoke, edgeBefore(descent.spoke), descent.isOnward));
  descent.spoke = select(edgeAfter(twin), twin, descent.isOnward);
  hugWall();
}

fn hugWall() {
  let wall = startOf(descent.spoke);
  descent.point = wall + EDGE_MARGIN * (startOf(edgeAfter(descent.spoke)) - wall);
}

fn arriveAt(vertex: i32) {
  descent.phase = Phase_atVertex;
  descent.vertex = vertex;
  descent.point = pointOf(vertex);
}

/** A vertex's steepest spoke, KL at the vertex, and KL ahead of the spoke before, that one and the next. */
struct Fall { spoke: i32, here: f32, ahead: vec3f }

fn leaveVertex() -> bool {
  let fall = findFall(descent.vertex);
  if (fall.spoke < 0) { return false; }
  var spoke = fall.spoke;
  for (var flank = 0; flank < 2; flank++) {
    if (leadsInto(spoke, vec3f(fall.here, select(fall.ahead.yz, fall.ahead.xy, flank == 1)))) { return true; }
    spoke = edgeAfter(twinOf(spoke));
  }
  arriveAt(vertexAhead(fall.spoke));
  return true;
}

/** It keeps all that the triangles on both flanks need. A wall vertex counts as HUGE. */
fn findFall(vertex: i32) -> Fall {
  let first = spokeOf(vertex);
  var fall = Fall(-1, 0, vec3f(0));
  var steepest = 0.0;
  var firstValue = HUGE;
  var lastValue = HUGE;
  var isAfterBest = false;
  var spoke = first;
  for (var i = -1; i < frame.triangleEnd; i++) {
    let neighbour = select(vertexAhead(spoke), vertex, i < 0);
    var value = HUGE;
    if (neighbour >= 0) { value = readInner(neighbour); }
    if (i < 0) {
      fall.here = value;
      continue;
    }
    if (i == 0) { firstValue = value; }
    if (isAfterBest) { fall.ahead.z = value; }
    let cost = costAlong(spoke);
    isAfterBest = fall.here - value > steepest * cost;
    if (isAfterBest) {
      steepest = (fall.here - value) / cost;
      fall = Fall(spoke, fall.here, vec3f(lastValue, value, firstValue));
    }
    lastValue = value;
    spoke = onwardSpoke(spoke);
    if (spoke == first) { break; }
  }
  if (fall.spoke == first) { fall.ahead.x = lastValue; }
  return fall;
}

/** The values are those of the spoke's triangle, from the spoke's start on. */
fn leadsInto(spoke: i32, values: vec3f) -> bool {
  if (any(values > vec3f(OUTSIDE)) || hasToll(spoke >> 2)) { return false; }
  let corner = spoke & 3;
  enterTriangle(spoke >> 2, -1);
  descent.values = fromCorner(corner, values);
  takeRates();
  if (descent.rates[(corner + 1) % 3] <= 0 || descent.rates[(corner + 2) % 3] <= 0) { return false; }
  descent.shares = fromCorner(corner, vec3f(1, 0, 0));
  descent.phase = Phase_inTriangle;
  return true;
}
`;
