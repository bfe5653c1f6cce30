import { Way } from "../../field/course.js";
import {
  CLIMB_AHEAD,
  FAR_SIGHT,
  FIRST_CLIMB,
  LEAST_PROGRESS,
  LOOK_AHEAD,
  MOST_DOUBLINGS,
  MOST_STRIKES,
  NEAR_SIGHT,
} from "../../field/pilot.js";
import { CLIMB } from "./climb.js";
import { DESCENT } from "./descent.js";
import { FUNNEL } from "./funnel.js";
import { KL } from "./kl.js";
import { constants } from "./wgsl.js";

/** Mirrors field/pilot.ts and field/course.ts. It needs `WALK`. */
export const PILOT = /* wgsl */ `
${KL}${DESCENT}${FUNNEL}${CLIMB}
${constants({ CLIMB_AHEAD, FAR_SIGHT, FIRST_CLIMB, LEAST_PROGRESS, LOOK_AHEAD, MOST_DOUBLINGS, MOST_STRIKES, NEAR_SIGHT })}

struct Course {
  way: i32, at: vec2f, runOut: f32,
  home: i32, bestLevel: i32, best: f32, strikes: i32, guide: i32, climbSteps: i32, stalls: i32,
}
var<private> course: Course;

fn aimPilot(here: Spot, goal: Spot, isSpent: bool) {
  course.way = ${Way.sight};
  course.at = goal.at;
  course.runOut = 0;
  let nearView = look(here, goal, NEAR_SIGHT);
  if (nearView == REACHED) { return; }
  let eye = transfer(here, Triangle_outline);
  let mark = transfer(goal, Triangle_outline);
  if ((nearView == TOO_FAR || eye.triangle == mark.triangle) && look(eye, mark, FAR_SIGHT) == REACHED) { return; }

  let start = transfer(here, Triangle_delaunay);
  let home = homeOf(transfer(goal, Triangle_delaunay));
  course.way = ${Way.waypoint};
  if (course.climbSteps <= 0) {
    let value = startDescent(start, home);
    if (isProgressing(home, value, isSpent) && followGradient(eye, mark, home)) { return; }
    course.guide = -1;
    course.strikes = 0;
    course.climbSteps = FIRST_CLIMB << u32(min(course.stalls, MOST_DOUBLINGS));
    course.stalls++;
  }
  followClimb(start, mark, home, isSpent);
}

fn isProgressing(home: i32, value: f32, isSpent: bool) -> bool {
  if (home == course.home) {
    let isLower = kl.level < course.bestLevel || (kl.level == course.bestLevel && value < course.best - LEAST_PROGRESS);
    if (!isLower) {
      course.strikes += i32(isSpent);
      return !isSpent || course.strikes < MOST_STRIKES;
    }
    course.strikes = 0;
  }
  course.home = home;
  course.bestLevel = kl.level;
  course.best = value;
  return true;
}

fn followGradient(eye: Spot, mark: Spot, home: i32) -> bool {
  openFunnel(eye);
  for (var i = 0; i < LOOK_AHEAD; i++) {
    if (!advance()) {
      if (!closeIn(mark, home) && funnel.shutAt < 0) { return false; }
      break;
    }
    if (extendFunnel(descent.point, mark)) { break; }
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
      vertex = nextNearHome(vertex, home);
      if (vertex < 0) { return false; }
      end = vertexOf(vertex).at;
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
    let next = nextOnClimb(course.guide, home);
    if (next < 0 && i == 0 && isOnRoute && isSpent) {
      course.at = mark.at;
      return;
    }
    if (next < 0 || !sees(start, next)) { break; }
    course.guide = next;
    course.climbSteps--;
  }
  course.at = vertexOf(course.guide).at;
}

fn sees(start: Spot, vertex: i32) -> bool {
  let walked = walk(start, vertexOf(vertex).at, FAR_SIGHT);
  return walked.result == REACHED && any(shapeOf(walked.triangle).extras == vec3i(vertex));
}
`;
