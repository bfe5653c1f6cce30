import { Triangle, TRIANGLE_WORDS } from "../../mesh/meshTables.js";
import { ANY_DISTANCE, MOST_PULL, MOST_SLIDES, REACHED, TOO_FAR } from "../../mesh/walk.js";
import { constants, ints, reals, texels } from "./wgsl.js";

/** Mirrors mesh/walk.ts. A `vec2f` holds x and z. */
export const WALK = /* wgsl */ `
${constants({ Triangle, TRIANGLE_WORDS, ANY_DISTANCE, MOST_PULL, MOST_SLIDES, REACHED, TOO_FAR })}
const HUGE = 3e38;
const TINY = 1e-30;

struct Spot { at: vec2f, y: f32, triangle: i32 }
/** A twin may be a fork, so it goes through unforked. The extras are a floor triangle's heights, an outline triangle's junctions, or a Delaunay triangle's vertices. */
struct Shape { corners: array<vec2f, 3>, twins: vec3i, extras: vec3i }
struct Segment { start: vec2f, end: vec2f }
struct Walked { result: i32, triangle: i32 }
struct Slid { spot: Spot, wall: i32 }

fn wedge(u: vec2f, v: vec2f) -> f32 { return u.x * v.y - u.y * v.x; }
/** Two products are compared, not subtracted, so that both triangles of an edge get the same answer. */
fn turnsLeft(u: vec2f, v: vec2f) -> bool { return u.x * v.y > u.y * v.x; }
fn leftOf(u: vec2f) -> vec2f { return vec2f(-u.y, u.x); }

fn shapeOf(triangle: i32) -> Shape {
  ${texels("triangles", "triangle * TRIANGLE_WORDS", 3)}
  let corners = array(${[0, 2, 4].map((corner) => reals(Triangle.points + corner, 2)).join(", ")});
  return Shape(corners, ${ints(Triangle.twins, 3)}, ${ints(Triangle.heights, 3)});
}

/** The word of a triangle's three that belongs to a half-edge, or to the corner at which it starts. */
fn edgeWord(edge: i32, first: i32) -> i32 { return trianglesWord((edge >> 2) * TRIANGLE_WORDS + first + (edge & 3)); }
fn twinOf(edge: i32) -> i32 { return unforked(edgeWord(edge, Triangle_twins)); }

fn unforked(twin: i32) -> i32 {
  if (twin < -1) { return trianglesWord(~twin + layer.fork); }
  return twin;
}

fn edgeAfter(edge: i32) -> i32 { return edge + select(1, -2, (edge & 3) == 2); }
fn edgeBefore(edge: i32) -> i32 { return edge + select(-1, 2, (edge & 3) == 0); }

/** The point at which a half-edge starts. */
fn startOf(edge: i32) -> vec2f {
  let pair = bitcast<vec4f>(trianglesTexel(((edge >> 2) * TRIANGLE_WORDS + Triangle_points + 2 * (edge & 3)) >> 2));
  return select(pair.xy, pair.zw, (edge & 1) == 1);
}

fn sideOf(shape: Shape, edge: i32) -> Segment {
  var corners = shape.corners;
  return Segment(corners[edge & 3], corners[((edge & 3) + 1) % 3]);
}

fn exitOf(shape: Shape, triangle: i32, entry: i32, start: vec2f, end: vec2f) -> i32 {
  let a = shape.corners[0] - end;
  let b = shape.corners[1] - end;
  let c = shape.corners[2] - end;
  let first = 4 * triangle;
  let pastAb = turnsLeft(b, a) && entry != first;
  let pastBc = turnsLeft(c, b) && entry != first + 1;
  let pastCa = turnsLeft(a, c) && entry != first + 2;
  let line = end - start;
  if (pastAb) {
    if (pastBc) { return select(first + 1, first, turnsLeft(line, b)); }
    if (pastCa) { return select(first, first + 2, turnsLeft(line, a)); }
    return first;
  }
  if (pastBc) { return select(first + 1, first + 2, pastCa && !turnsLeft(line, c)); }
  return select(-1, first + 2, pastCa);
}

fn walk(start: Spot, end: vec2f, mostSteps: i32) -> Walked {
  var triangle = start.triangle;
  var entry = -1;
  for (var i = 0; i < mostSteps; i++) {
    let shape = shapeOf(triangle);
    let exit = exitOf(shape, triangle, entry, start.at, end);
    if (exit < 0) { return Walked(REACHED, triangle); }
    entry = unforked(shape.twins[exit & 3]);
    if (entry < 0) { return Walked(exit, triangle); }
    triangle = entry >> 2;
  }
  return Walked(TOO_FAR, triangle);
}

fn meetEdge(side: Segment, start: vec2f, end: vec2f) -> vec2f {
  let before = max(wedge(side.end - side.start, start - side.start), 0.0);
  let beyond = max(wedge(end - side.start, side.end - side.start), 0.0);
  return start + before / max(before + beyond, TINY) * (end - start);
}

fn pullInside(shape: Shape, at: vec2f) -> vec2f {
  let a = shape.corners[0] - at;
  let b = shape.corners[1] - at;
  let c = shape.corners[2] - at;
  let sides = vec3f(distance(a, b), distance(b, c), distance(c, a));
  let gaps = vec3f(wedge(a, b - a), wedge(b, c - b), wedge(c, a - c)) / sides;
  let nearest = min(gaps.x, min(gaps.y, gaps.z));
  let perimeter = sides.x + sides.y + sides.z;
  let inradius = dot(gaps, sides) / perimeter;
  let margin = min(frame.skin, inradius / 2);
  if (nearest >= margin) { return at; }
  let inward = (sides.y * a + sides.z * b + sides.x * c) / perimeter;
  let most = min(MOST_PULL * frame.skin / max(length(inward), TINY), 1.0);
  return at + min((margin - nearest) / max(inradius - nearest, TINY), most) * inward;
}

fn sharesOf(shape: Shape, at: vec2f) -> vec3f {
  let a = shape.corners[0] - at;
  let b = shape.corners[1] - at;
  let c = shape.corners[2] - at;
  let areas = max(vec3f(wedge(b, c), wedge(c, a), wedge(a, b)), vec3f(TINY));
  return areas / (areas.x + areas.y + areas.z);
}

fn heightAt(shape: Shape, at: vec2f) -> f32 {
  let heights = bitcast<vec3f>(shape.extras);
  return heights.x + dot(sharesOf(shape, at), heights - heights.x);
}

/** The spot a skin inside a floor triangle, at its height. */
fn settle(triangle: i32, at: vec2f) -> Spot {
  let shape = shapeOf(triangle);
  let inside = pullInside(shape, at);
  return Spot(inside, heightAt(shape, inside), triangle);
}

fn slide(start: Spot, wanted: vec2f, mostSteps: i32) -> Slid {
  var spot = start;
  var end = wanted;
  var lastWall = -1;
  for (var slides = 0; slides < MOST_SLIDES; slides++) {
    let walked = walk(spot, end, mostSteps);
    if (walked.result == REACHED) {
      spot = Spot(end, 0, walked.triangle);
      break;
    }
    if (walked.result == TOO_FAR) {
      end = (spot.at + end) / 2;
      continue;
    }
    lastWall = walked.result;
    let side = sideOf(shapeOf(walked.triangle), lastWall);
    let tangent = normalize(side.end - side.start);
    spot = Spot(meetEdge(side, spot.at, end), 0, walked.triangle);
    let along = dot(end - spot.at, tangent);
    if (abs(along) <= 2 * frame.skin) { break; }
    end = spot.at + ((along - sign(along) * frame.skin) * tangent + frame.skin * leftOf(tangent));
  }
  spot.y = heightAt(shapeOf(spot.triangle), spot.at);
  return Slid(spot, lastWall);
}

fn transfer(onFloor: Spot, link: i32) -> Spot {
  let corners = shapeOf(onFloor.triangle).corners;
  let centroid = Spot((corners[0] + corners[1] + corners[2]) / 3, 0, trianglesWord(onFloor.triangle * TRIANGLE_WORDS + link));
  return Spot(onFloor.at, onFloor.y, walk(centroid, onFloor.at, ANY_DISTANCE).triangle);
}

fn look(start: Spot, end: Spot, mostSteps: i32) -> i32 {
  if (start.triangle == end.triangle) { return REACHED; }
  let walked = walk(start, end.at, mostSteps);
  if (walked.result != REACHED || isSameSpot(walked.triangle, end)) { return walked.result; }
  return 0;
}

fn isSameSpot(triangle: i32, spot: Spot) -> bool {
  var isSame = triangle == spot.triangle;
  for (var side = 0; side < 3 && !isSame; side++) { isSame = twinOf(4 * spot.triangle + side) >> 2 == triangle; }
  return isSame;
}
`;
