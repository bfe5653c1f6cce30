import { Way } from "../../../steering/course.js";
import {
  CLIMB_AHEAD,
  FAR_SIGHT,
  FIRST_CLIMB,
  LEAST_PROGRESS,
  LOOK_AHEAD,
  MOST_DOUBLINGS,
  MOST_STRIKES,
  NEAR_SIGHT,
} from "../../../steering/pilot.js";
import { CLIMB } from "./climb.js";
import { DESCENT } from "./descent.js";
import { FUNNEL } from "./funnel.js";
import { KL } from "./kl.js";
import { SCOUT } from "./scout.js";
import { TOLLS } from "./tolls.js";
import { constants } from "../wgsl.js";

/** Mirrors steering/pilot.ts and steering/course.ts. It needs `WALK`, `TERRAIN` and a constant `HAS_TERRAIN`. */
export const PILOT = /* wgsl */ `
${KL}${DESCENT}${FUNNEL}${CLIMB}${SCOUT}${TOLLS}
${constants({ CLIMB_AHEAD, FAR_SIGHT, FIRST_CLIMB, LEAST_PROGRESS, LOOK_AHEAD, MOST_DOUBLINGS, MOST_STRIKES, NEAR_SIGHT })}

struct Course {
  radius: f32, way: i32, at: vec2f, runOut: f32, link: i32,
  home: i32, sum: i32, best: f32, strikes: i32, guide: i32, climbSteps: i32, stalls: i32,
}
var<private> course: Course;

fn headStraight(goal: Spot) {
  course.way = ${Way.sight};
  course.at = goal.at;
  course.runOut = 0;
}

fn aimPilot(here: Spot, goal: Spot, isSpent: bool) {
  headStraight(goal);
  let terrain = terrainOf(goal.triangle);
  let isScouting = HAS_TERRAIN && terrain >= 0 && course.climbSteps <= 0;
  var nearView = 0;
  if (!isScouting) { nearView = look(here, goal, NEAR_SIGHT); }
  else if (isStraightBest(here, goal, terrain)) { return; }
  if (nearView == REACHED && frame.hasTolls == 0) { return; }
  let eye = transfer(here, Triangle_outline);
  let mark = transfer(goal, Triangle_outline);
  let isInSight = nearView == REACHED || (!isScouting && (nearView == TOO_FAR || eye.triangle == mark.triangle) && look(eye, mark, FAR_SIGHT) == REACHED);
  if (isInSight && !isTolled(here, goal)) { return; }
  if (isInSight) { course.climbSteps = 0; }

  let start = transfer(here, Triangle_delaunay);
  let home = homeOf(transfer(goal, Triangle_delaunay));
  course.way = ${Way.waypoint};
  if (course.climbSteps <= 0) {
    selectKl(home, chooseSum(start, home));
    let value = startDescent(start);
    if (isProgressing(home, value, isSpent)) {
      openFunnel(eye);
      if (isScouting) {
        aimScout(here, start, goal, home, terrain);
        return;
      }
      if (followGradient(mark, home) && !(isInSight && all(funnel.tip.at == mark.at) && funnelSeesTip())) {
        if (leadsIntoJam(here, course.at)) { widenCourse(); }
        return;
      }
    }
    if (isInSight) {
      headStraight(goal);
      return;
    }
    course.guide = -1;
    course.strikes = 0;
    course.climbSteps = FIRST_CLIMB << u32(min(course.stalls, MOST_DOUBLINGS));
    course.stalls++;
  }
  followClimb(start, mark, home, isSpent);
}

fn chooseSum(start: Spot, home: i32) -> i32 {
  let isNear = tileAtTriangle(start.triangle) == vertexWord(home, Vertex_tile);
  return select(Sum_far, Sum_apart, isNear || (home == course.home && course.sum == Sum_apart));
}

fn isProgressing(home: i32, value: f32, isSpent: bool) -> bool {
  if (home == course.home) {
    let isLower = klSum != course.sum || value < course.best - LEAST_PROGRESS;
    if (!isLower) {
      course.strikes += i32(isSpent);
      return !isSpent || course.strikes < MOST_STRIKES;
    }
    course.strikes = 0;
  }
  course.home = home;
  course.sum = klSum;
  course.best = value;
  return true;
}

fn followGradient(mark: Spot, home: i32) -> bool {
  for (var i = 0; i < LOOK_AHEAD; i++) {
    let isNear = klSum != Sum_far || isDescentBeside(columns.tile.at);
    let isInView = (isNear & (i > 0) & (frame.hasTolls == 0)) && look(funnel.tip, mark, FAR_SIGHT) == REACHED;
    if (isNear & (klSum == Sum_far)) {
      selectKl(home, Sum_apart);
      descent.unread = ALL_CORNERS;
    }
    if (!isInView && !advance()) {
      if (!closeIn(mark, home) && funnel.shutAt < 0) { return false; }
      break;
    }
    if (extendFunnel(select(descent.point, mark.at, isInView), mark) | isInView) { break; }
    if (funnel.isFull || (isFunnelSettled() && descent.phase != Phase_roundingWall)) { break; }
  }
  aimFunnel(mark);
  return true;
}

fn closeIn(mark: Spot, home: i32) -> bool {
  var vertex = descent.vertex;
  for (var i = 0; i < CLIMB_AHEAD && !funnel.isFull; i++) {
    let isInView = look(funnel.tip, mark, FAR_SIGHT) == REACHED;
    var end = mark.at;
    if (!isInView) {
      vertex = nextOnClimb(vertex, home, true);
      if (vertex < 0) { return false; }
      end = pointOf(vertex);
    }
    if (extendFunnel(end, mark) || isInView) { return true; }
  }
  return true;
}

fn followClimb(start: Spot, mark: Spot, home: i32, isSpent: bool) {
  let isOnRoute = course.guide >= 0 && sees(start, course.guide);
  if (!isOnRoute) { course.guide = homeOf(start); }
  course.runOut = 0;
  for (var i = 0; i < CLIMB_AHEAD; i++) {
    let next = nextOnClimb(course.guide, home, false);
    let isLast = next < 0 || climb.link >= 0;
    if (isLast && i == 0 && isOnRoute && isSpent) {
      course.at = mark.at;
      course.link = climb.link;
      if (climb.link >= 0) {
        course.at = linkEnd(climb.link, Link_entry).at;
        course.way = ${Way.link};
      }
      return;
    }
    if (isLast || !sees(start, next)) { break; }
    course.guide = next;
    course.climbSteps--;
  }
  course.at = pointOf(course.guide);
}

fn sees(start: Spot, vertex: i32) -> bool {
  let walked = walk(start, pointOf(vertex), FAR_SIGHT);
  if (walked.result != REACHED) { return false; }
  let wanted = identityOf(vertex);
  for (var edge = 4 * walked.triangle; edge < 4 * walked.triangle + 3; edge++) {
    let corner = vertexAt(edge);
    if (corner >= 0 && identityOf(corner) == wanted) { return true; }
  }
  return false;
}
`;
