import {
  CORNER_GAP,
  MOST_FLIPS,
  MOST_PORTALS,
  NARROW_GAP,
  PORTALS_PAST_CORNER,
  Side,
  SWING_ROOM,
  WIDE_GAP,
  WIDEST_TURN,
} from "../../../steering/funnel.js";
import { constants } from "../wgsl.js";

/** Mirrors steering/funnel.ts. A corner of the cone is kept as a half-edge that starts at it. */
export const FUNNEL = /* wgsl */ `
${constants({ CORNER_GAP, MOST_FLIPS, MOST_PORTALS, NARROW_GAP, PORTALS_PAST_CORNER, Side, SWING_ROOM, WIDE_GAP, WIDEST_TURN })}

struct Funnel { eye: vec2f, eyeTriangle: i32, tip: Spot, isFull: bool, depth: i32, shutAt: i32, shutSide: i32 }
var<private> funnel: Funnel;
var<private> portals: array<i32, MOST_PORTALS>;
var<private> lefts: array<i32, MOST_PORTALS>;
var<private> rights: array<i32, MOST_PORTALS>;
var<private> spare: array<i32, MOST_PORTALS>;

fn fromEye(corner: i32) -> vec2f { return startOf(corner) - funnel.eye; }

fn isFunnelSettled() -> bool { return funnel.shutAt >= 0 && funnel.depth > funnel.shutAt + PORTALS_PAST_CORNER; }

fn funnelSeesTip() -> bool { return !funnel.isFull && funnel.shutAt < 0 && sideThatHidesTip() == Side_none; }

fn openFunnel(eye: Spot) { funnel = Funnel(eye.at, eye.triangle, eye, false, 0, -1, Side_none); }

fn extendFunnel(end: vec2f, goal: Spot) -> bool {
  let hasArrived = followLine(end, goal);
  for (var flips = 0; flips < MOST_FLIPS; flips++) {
    if (!flipJunction()) { break; }
  }
  return hasArrived;
}

fn followLine(end: vec2f, goal: Spot) -> bool {
  var entry = -1;
  for (var i = 0; i < 2 * MOST_PORTALS; i++) {
    let shape = shapeOf(funnel.tip.triangle);
    let exit = exitOf(shape, funnel.tip.triangle, entry, funnel.tip.at, end);
    if (exit < 0) { break; }
    entry = unforked(shape.twins[exit & 3]);
    if (entry < 0) { break; }
    if (!crossPortal(exit, entry)) {
      funnel.isFull = true;
      funnel.tip.at = meetEdge(sideOf(shape, exit), funnel.tip.at, end);
      return false;
    }
    funnel.tip.triangle = entry >> 2;
    if (funnel.tip.triangle != goal.triangle) { continue; }
    funnel.tip = goal;
    return true;
  }
  funnel.tip.at = end;
  return false;
}

fn crossPortal(exit: i32, entry: i32) -> bool {
  if (funnel.depth > 0 && portals[funnel.depth - 1] == entry) {
    funnel.depth--;
    if (funnel.depth == funnel.shutAt) { funnel.shutAt = -1; }
    return true;
  }
  if (funnel.depth == MOST_PORTALS) { return false; }
  passPortal(exit);
  return true;
}

fn cornerLevel() -> i32 { return select(funnel.depth - 1, funnel.shutAt, funnel.shutAt >= 0); }

fn cornerSide() -> i32 {
  if (funnel.shutAt >= 0) { return funnel.shutSide; }
  return sideThatHidesTip();
}

fn turnEdge(edge: i32, isOnward: bool) -> i32 { return select(edgeBefore(edge), edgeAfter(edge), isOnward); }

fn flipJunction() -> bool {
  let side = cornerSide();
  if (side == Side_none) { return false; }
  let isLeft = side == Side_left;
  let corner = select(rights[cornerLevel()], lefts[cornerLevel()], isLeft);
  if (edgeWord(corner, Triangle_junctions) == 0) { return false; }

  let depth = funnel.depth;
  var first = 0;
  while (first < depth - 1 && select(portals[first], edgeAfter(portals[first]), isLeft) != corner) { first++; }
  var end = first;
  var beyond: i32;
  loop {
    beyond = twinOf(portals[end]);
    end++;
    if (end == depth || portals[end] != turnEdge(beyond, !isLeft)) { break; }
  }
  var count = 0;
  for (var entry = portals[first]; (entry >> 2) != (beyond >> 2);) {
    spare[count] = turnEdge(entry, isLeft);
    entry = twinOf(spare[count]);
    count++;
    if (entry < 0 || first + count + depth - end >= MOST_PORTALS) { return false; }
  }
  for (var i = end; i < depth; i++) { spare[count + i - end] = portals[i]; }
  funnel.depth = first;
  funnel.shutAt = -1;
  for (var i = 0; i < count + depth - end; i++) { _ = crossPortal(spare[i], twinOf(spare[i])); }
  return true;
}

fn aimFunnel(goal: Spot) {
  let side = cornerSide();
  if (side == Side_none) {
    course.at = (funnel.eye + funnel.tip.at) / 2;
    course.runOut = HUGE;
  } else {
    aimPastCorner(cornerLevel(), side);
  }
  course.runOut = min(course.runOut, max(distance(goal.at, course.at), distance(funnel.tip.at, course.at)));
}

fn widenCourse() {
  let side = cornerSide();
  if (side == Side_none || course.radius == 0) { return; }
  let isLeft = side == Side_left;
  let corner = startOf(select(rights[cornerLevel()], lefts[cornerLevel()], isLeft));
  var narrowest = HUGE;
  for (var i = 0; i < funnel.depth; i++) {
    let start = startOf(portals[i]);
    let end = startOf(edgeAfter(portals[i]));
    if (all(select(start, end, isLeft) == corner)) { narrowest = min(narrowest, distance(start, end)); }
  }
  let ahead = course.at - funnel.eye;
  let tangent = min(WIDE_GAP * max(narrowest - NARROW_GAP * course.radius, 0) / max(length(ahead), TINY), WIDEST_TURN);
  let wide = course.at + select(tangent, -tangent, isLeft) * leftOf(ahead);
  if (walk(Spot(funnel.eye, 0, funnel.eyeTriangle), wide, MOST_PORTALS).result == REACHED) { course.at = wide; }
}

fn passPortal(portal: i32) {
  let depth = funnel.depth;
  funnel.depth++;
  portals[depth] = portal;
  if (funnel.shutAt >= 0) { return; }
  var cone = vec2i(edgeAfter(portal), portal);
  if (depth > 0) {
    let newLeft = fromEye(cone.x);
    let newRight = fromEye(cone.y);
    cone = vec2i(lefts[depth - 1], rights[depth - 1]);
    let left = fromEye(cone.x);
    let right = fromEye(cone.y);
    if (turnsLeft(right, newRight)) {
      if (turnsLeft(left, newRight)) { shutFunnel(depth, Side_left); } else { cone.y = portal; }
    } else if (turnsLeft(newLeft, left)) {
      if (turnsLeft(newLeft, right)) { shutFunnel(depth, Side_right); } else { cone.x = edgeAfter(portal); }
    }
  }
  lefts[depth] = cone.x;
  rights[depth] = cone.y;
}

fn shutFunnel(depth: i32, side: i32) {
  funnel.shutAt = depth;
  funnel.shutSide = side;
}

fn sideThatHidesTip() -> i32 {
  if (funnel.depth == 0) { return Side_none; }
  let tip = funnel.tip.at - funnel.eye;
  if (turnsLeft(fromEye(lefts[funnel.depth - 1]), tip)) { return Side_left; }
  return select(Side_none, Side_right, turnsLeft(tip, fromEye(rights[funnel.depth - 1])));
}

fn aimPastCorner(level: i32, side: i32) {
  let corner = fromEye(select(rights[level], lefts[level], side == Side_left));
  let opposite = fromEye(select(lefts[level], rights[level], side == Side_left));
  let range = max(length(corner), TINY);
  let room = distance(startOf(portals[level]), startOf(edgeAfter(portals[level])));

  var gap = CORNER_GAP * room + 2 * frame.skin;
  let oppositeAhead = dot(opposite, corner) / range;
  if (oppositeAhead > 0 && oppositeAhead < range) { gap = min(gap, abs(wedge(opposite, corner)) / (2 * oppositeAhead)); }
  course.at = funnel.eye + (corner + select(gap, -gap, side == Side_left) / range * leftOf(corner));

  let onward = funnel.tip.at - funnel.eye - corner;
  let cosine = dot(onward, corner) / max(range * length(onward), TINY);
  course.runOut = SWING_ROOM * room / max(1 - cosine, 1e-6);
}
`;
