import { EDGE_MARGIN, Phase } from "../../../steering/descent.js";
import { constants } from "../wgsl.js";

/** Mirrors steering/descent.ts. A shader inlines every call, so each large step is called from one place. */
export const DESCENT = /* wgsl */ `
${constants({ EDGE_MARGIN, Phase })}

struct Descent {
  point: vec2f, phase: i32, vertex: i32, home: i32, triangle: i32, shape: Shape, apex: i32,
  values: vec3f, shares: vec3f, rates: vec3f, spoke: i32, lastSpoke: i32,
}
var<private> descent: Descent;

/** Returns KL where it begins. */
fn startDescent(start: Spot, home: i32) -> f32 {
  descent.home = home;
  for (var level = 0; level < frame.levelCount; level++) {
    selectLevel(home, level);
    enterWhole(start.triangle, shapeOf(start.triangle));
    if (all(descent.values < vec3f(OUTSIDE))) { break; }
  }
  descent.shares = sharesOf(descent.shape, start.at);
  descent.phase = Phase_inTriangle;
  return dot(descent.shares, descent.values);
}

fn advance() -> bool {
  if (descent.phase == Phase_roundingWall) {
    roundWall();
    return true;
  }
  if (descent.phase == Phase_atVertex && !leaveVertex()) { return false; }
  if (descent.phase == Phase_inTriangle) {
    let facing = crossTriangle();
    if (facing >= 0) { slideDownSide(facing); }
  }
  return true;
}

fn enterWhole(triangle: i32, shape: Shape) {
  descent.triangle = triangle;
  descent.shape = shape;
  descent.apex = -1;
  for (var corner = 0; corner < 3; corner++) { descent.values[corner] = readKl(shape.extras[corner]); }
  takeRates();
}

fn takeRates() {
  if (any(descent.values >= vec3f(OUTSIDE))) {
    descent.rates = vec3f(0);
    return;
  }
  let ca = descent.shape.corners[0] - descent.shape.corners[2];
  let ab = descent.shape.corners[1] - descent.shape.corners[0];
  let fall = (descent.values.x - descent.values.y) * ca + (descent.values.x - descent.values.z) * ab;
  descent.rates = vec3f(-dot(ca, fall) - dot(ab, fall), dot(ca, fall), dot(ab, fall));
}

/** Returns -1, or else the corner that faces a side down which the walk must slide. */
fn crossTriangle() -> i32 {
  if (descent.apex >= 0 && descent.rates[descent.apex] <= 0) { return descent.apex; }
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
  let twin = descent.shape.twins[start];
  if (twin < 0) { return facing; }

  let along = saturate(descent.shares[end] + time * descent.rates[end]);
  let side = sideOf(descent.shape, start);
  descent.point = side.start + clamp(along, EDGE_MARGIN, 1 - EDGE_MARGIN) * (side.end - side.start);

  let before = descent.values;
  let entry = twin & 3;
  descent.triangle = twin >> 2;
  descent.shape = shapeOf(descent.triangle);
  descent.apex = (entry + 2) % 3;
  descent.values[entry] = before[end];
  descent.shares[entry] = along;
  descent.values[(entry + 1) % 3] = before[start];
  descent.shares[(entry + 1) % 3] = 1 - along;
  descent.values[descent.apex] = readKl(descent.shape.extras[descent.apex]);
  descent.shares[descent.apex] = 0;
  takeRates();
  return -1;
}

fn slideDownSide(facing: i32) {
  let start = (facing + 1) % 3;
  let end = (facing + 2) % 3;
  let lower = select(end, start, descent.values[start] <= descent.values[end]);
  let vertex = descent.shape.extras[lower];
  if (vertex < frame.innerCount) {
    arriveAt(vertex);
    return;
  }
  let other = descent.shape.extras[start + end - lower];
  descent.phase = Phase_roundingWall;
  descent.vertex = vertex;
  descent.lastSpoke = readWall(vertex).record;
  descent.spoke = recordOf(vertex, select(descent.shape.extras[facing], other, other < frame.innerCount));
  hugWall();
}

fn roundWall() {
  if (descent.spoke == descent.lastSpoke) {
    arriveAt(neighbourOf(descent.spoke).vertex);
    return;
  }
  descent.spoke += sign(descent.lastSpoke - descent.spoke);
  hugWall();
}

fn hugWall() {
  let wall = vertexOf(descent.vertex).at;
  descent.point = wall + EDGE_MARGIN * (vertexOf(neighbourOf(descent.spoke).vertex).at - wall);
}

fn arriveAt(vertex: i32) {
  descent.phase = Phase_atVertex;
  descent.vertex = vertex;
  descent.point = vertexOf(vertex).at;
}

fn leaveVertex() -> bool {
  if (kl.level > 0) { selectFinest(descent.home, descent.vertex); }
  let here = readInner(descent.vertex);
  let hub = vertexOf(descent.vertex);
  var steepest = 0.0;
  var best = Neighbour(-1, 0, 0);
  for (var record = hub.first; record < hub.end; record++) {
    let neighbour = neighbourOf(record);
    let fall = here - readInner(neighbour.vertex);
    if (fall <= steepest * neighbour.length) { continue; }
    steepest = fall / neighbour.length;
    best = neighbour;
  }
  if (best.vertex < 0) { return false; }
  var edge = best.edge;
  for (var flank = 0; flank < 2; flank++) {
    let shape = shapeOf(edge >> 2);
    if (leadsInto(edge >> 2, shape, ((edge & 3) + flank) % 3)) { return true; }
    edge = shape.twins[edge & 3];
  }
  arriveAt(best.vertex);
  return true;
}

fn leadsInto(triangle: i32, shape: Shape, corner: i32) -> bool {
  if (any(shape.extras >= vec3i(frame.innerCount))) { return false; }
  enterWhole(triangle, shape);
  if (descent.rates[(corner + 1) % 3] <= 0 || descent.rates[(corner + 2) % 3] <= 0) { return false; }
  descent.shares = vec3f(0);
  descent.shares[corner] = 1;
  descent.phase = Phase_inTriangle;
  return true;
}
`;
