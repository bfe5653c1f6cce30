import { CORNER_GAP, MOST_PORTALS, PORTALS_PAST_CORNER, Side, SWING_ROOM } from "../../../steering/funnel.js";
import { constants } from "../wgsl.js";

/** Mirrors steering/funnel.ts. The cone's corners are kept as seen from the eye. */
export const FUNNEL = /* wgsl */ `
${constants({ CORNER_GAP, MOST_PORTALS, PORTALS_PAST_CORNER, Side, SWING_ROOM })}

struct Funnel { eye: vec2f, tip: Spot, isFull: bool, depth: i32, shutAt: i32, shutSide: i32 }
var<private> funnel: Funnel;
var<private> portals: array<i32, MOST_PORTALS>;
var<private> lefts: array<vec2f, MOST_PORTALS>;
var<private> rights: array<vec2f, MOST_PORTALS>;

fn isFunnelSettled() -> bool { return funnel.shutAt >= 0 && funnel.depth > funnel.shutAt + PORTALS_PAST_CORNER; }

fn funnelSeesTip() -> bool { return !funnel.isFull && funnel.shutAt < 0 && sideThatHidesTip() == Side_none; }

fn openFunnel(eye: Spot) { funnel = Funnel(eye.at, eye, false, 0, -1, Side_none); }

fn extendFunnel(end: vec2f, goal: Spot) -> bool {
  var entry = -1;
  for (var i = 0; i < 2 * MOST_PORTALS; i++) {
    let shape = shapeOf(funnel.tip.triangle);
    let exit = exitOf(shape, funnel.tip.triangle, entry, funnel.tip.at, end);
    if (exit < 0) { break; }
    entry = shape.twins[exit & 3];
    if (entry < 0) { break; }
    if (funnel.depth > 0 && portals[funnel.depth - 1] == entry) {
      funnel.depth--;
      if (funnel.depth == funnel.shutAt) { funnel.shutAt = -1; }
    } else if (funnel.depth == MOST_PORTALS) {
      funnel.isFull = true;
      funnel.tip.at = meetEdge(sideOf(shape, exit), funnel.tip.at, end);
      return false;
    } else {
      passPortal(exit, sideOf(shape, exit));
    }
    funnel.tip.triangle = entry >> 2;
    if (funnel.tip.triangle != goal.triangle) { continue; }
    funnel.tip = goal;
    return true;
  }
  funnel.tip.at = end;
  return false;
}

fn aimFunnel(goal: Spot) {
  let side = select(sideThatHidesTip(), funnel.shutSide, funnel.shutAt >= 0);
  if (side == Side_none) {
    course.at = (funnel.eye + funnel.tip.at) / 2;
    course.runOut = HUGE;
  } else {
    aimPastCorner(select(funnel.depth - 1, funnel.shutAt, funnel.shutAt >= 0), side);
  }
  course.runOut = min(course.runOut, max(distance(goal.at, course.at), distance(funnel.tip.at, course.at)));
}

fn passPortal(portal: i32, side: Segment) {
  let depth = funnel.depth;
  funnel.depth++;
  portals[depth] = portal;
  if (funnel.shutAt >= 0) { return; }
  let newLeft = side.end - funnel.eye;
  let newRight = side.start - funnel.eye;
  var left = newLeft;
  var right = newRight;
  if (depth > 0) {
    left = lefts[depth - 1];
    right = rights[depth - 1];
    if (turnsLeft(right, newRight)) {
      if (turnsLeft(left, newRight)) { shutFunnel(depth, Side_left); } else { right = newRight; }
    } else if (turnsLeft(newLeft, left)) {
      if (turnsLeft(newLeft, right)) { shutFunnel(depth, Side_right); } else { left = newLeft; }
    }
  }
  lefts[depth] = left;
  rights[depth] = right;
}

fn shutFunnel(depth: i32, side: i32) {
  funnel.shutAt = depth;
  funnel.shutSide = side;
}

fn sideThatHidesTip() -> i32 {
  if (funnel.depth == 0) { return Side_none; }
  let tip = funnel.tip.at - funnel.eye;
  if (turnsLeft(lefts[funnel.depth - 1], tip)) { return Side_left; }
  return select(Side_none, Side_right, turnsLeft(tip, rights[funnel.depth - 1]));
}

fn aimPastCorner(level: i32, side: i32) {
  let corner = select(rights[level], lefts[level], side == Side_left);
  let opposite = select(lefts[level], rights[level], side == Side_left);
  let range = max(length(corner), TINY);
  let portal = sideOf(shapeOf(portals[level] >> 2), portals[level]);
  let room = distance(portal.start, portal.end);

  var gap = CORNER_GAP * room + 2 * frame.skin;
  let oppositeAhead = dot(opposite, corner) / range;
  if (oppositeAhead > 0 && oppositeAhead < range) { gap = min(gap, abs(wedge(opposite, corner)) / (2 * oppositeAhead)); }
  course.at = funnel.eye + (corner + select(gap, -gap, side == Side_left) / range * leftOf(corner));

  let onward = funnel.tip.at - funnel.eye - corner;
  let cosine = dot(onward, corner) / max(range * length(onward), TINY);
  course.runOut = SWING_ROOM * room / max(1 - cosine, 1e-6);
}
`;
