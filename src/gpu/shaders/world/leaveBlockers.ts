import { COMPASS_POINTS, MOST_WALL_EDGES } from "../../../crowd/world/leaveBlockers.js";
import { BLOCKERS } from "./blockers.js";
import { constants } from "../wgsl.js";

/** Mirrors crowd/world/leaveBlockers.ts. It needs `WALK`. */
export const LEAVE_BLOCKERS = /* wgsl */ `${BLOCKERS}
${constants({ COMPASS_POINTS, MOST_WALL_EDGES })}

struct WayOut { spot: Spot, length: f32 }
struct Foot { at: vec2f, wall: i32 }
var<private> wayOut: WayOut;

/** The triangle is -1 if the spot stays. */
fn leaveBlockers(spot: Spot, followsWalls: bool) -> Spot {
  wayOut = WayOut(Spot(spot.at, 0, -1), HUGE);
  let blocker = blockerAt(spot);
  if (blocker < 0) { return wayOut.spot; }
  for (var i = 0; i < COMPASS_POINTS + planeCountOf(blocker) - FIRST_SIDE; i++) { tryHeading(spot, headingOf(blocker, i)); }
  let isShutIn = followsWalls && wayOut.spot.triangle < 0;
  for (var i = 0; isShutIn && i < COMPASS_POINTS; i++) {
    let foot = tryHeading(spot, headingOf(blocker, i));
    for (var turn = 1; foot.wall >= 0 && turn <= 2; turn++) { followWall(spot, foot, turn); }
  }
  return wayOut.spot;
}

fn headingOf(blocker: i32, index: i32) -> vec2f {
  if (index >= COMPASS_POINTS) { return planeOf(blocker, FIRST_SIDE + index - COMPASS_POINTS).xz; }
  let angle = ${2 * Math.PI} * f32(index) / COMPASS_POINTS;
  // The sine and cosine of a GPU may be rough.
  return normalize(vec2f(cos(angle), sin(angle)));
}

fn blockerAt(spot: Spot) -> i32 {
  let size = blockerGridSize();
  let place = blockerCellOf(spot.at);
  if (any(place < vec2i(0)) || any(place >= size)) { return -1; }
  let cell = BlockerGrid_cells + place.y * size.x + place.x;
  for (var entry = blockersWord(cell); entry < blockersWord(cell + 1); entry++) {
    let blocker = blockersWord(entry);
    var plane = 0;
    while (plane < planeCountOf(blocker) && beyondPlane(planeOf(blocker, plane), spot) <= -frame.skin) { plane++; }
    if (plane == planeCountOf(blocker)) { return blocker; }
  }
  return -1;
}

fn tryHeading(start: Spot, heading: vec2f) -> Foot {
  var probe = start;
  var gone = 0.0;
  for (var hops = 0; hops <= blockersWord(BlockerGrid_count); hops++) {
    let hop = planHop(probe, heading, gone);
    if (hop < 0 || hop >= wayOut.length - gone) { break; }
    let ahead = probe.at + hop * heading;
    let walked = walk(probe, ahead, ANY_DISTANCE);
    let shape = shapeOf(walked.triangle);
    if (walked.result != REACHED) { return Foot(meetEdge(sideOf(shape, walked.result), probe.at, ahead), walked.result); }
    probe = Spot(ahead, heightAt(shape, ahead), walked.triangle);
    gone += hop;
  }
  return Foot(vec2f(0), -1);
}

fn followWall(start: Spot, foot: Foot, turn: i32) {
  var wall = foot.wall;
  var at = foot.at;
  var gone = distance(at, start.at);
  for (var edges = 0; edges < MOST_WALL_EDGES && gone < wayOut.length; edges++) {
    let shape = shapeOf(wall >> 2);
    let side = sideOf(shape, wall);
    let corner = select(side.start, side.end, turn == 1);
    let atCorner = gone + distance(at, corner);
    let heading = (corner - at) / max(distance(at, corner), TINY);
    for (var hops = 0; hops <= blockersWord(BlockerGrid_count); hops++) {
      let hop = planHop(Spot(at, heightAt(shape, at), wall >> 2), heading, gone);
      if (hop < 0) { return; }
      if (hop >= atCorner - gone) { break; }
      at += hop * heading;
      gone += hop;
    }
    at = corner;
    gone = atCorner;
    wall = turned(wall, turn);
    while (twinOf(wall) >= 0) { wall = turned(twinOf(wall), turn); }
    if (wall == foot.wall) { return; }
  }
}

fn turned(edge: i32, turn: i32) -> i32 { return (edge & ~3) + ((edge & 3) + turn) % 3; }

/** The length of the hop past the blocker that holds a spot. If none does, it notes the way out and returns -1. */
fn planHop(probe: Spot, heading: vec2f, gone: f32) -> f32 {
  let blocker = blockerAt(probe);
  if (blocker < 0) {
    if (gone < wayOut.length) { wayOut = WayOut(probe, gone); }
    return -1;
  }
  var hop = HUGE;
  for (var i = FIRST_SIDE; i < planeCountOf(blocker); i++) {
    let plane = planeOf(blocker, i);
    let rate = dot(plane.xz, heading);
    if (rate > 1e-9) { hop = min(hop, (frame.skin - beyondPlane(plane, probe)) / rate); }
  }
  return hop;
}
`;
