import type { Spot } from "../mesh/spot.js";

/** What an agent is heading for. */
export const Way = {
  /** Nothing yet: it must aim. */
  none: 0,
  /** The target itself, which is in sight. */
  sight: 1,
  /** A waypoint, where it aims again. */
  waypoint: 2,
  /** The entry of a link, which is in sight. */
  link: 3,
  /** The exit of the link that it is on. */
  crossing: 4,
  /** A waypoint that leads away from its target. */
  away: 5,
} as const;

/** The result of one aim, and what the next aim needs to remember. */
export class Course {
  /** The agent's. With 0, it passes no corner wide. */
  radius = 0;

  way: number = Way.none;
  x = NaN;
  z = NaN;
  /** How far past the waypoint an agent may count on for braking. */
  runOut = NaN;
  /** The `Link` record, if the way is a link. */
  link = -1;

  /** The target's home at the last aim, how its taps were summed, and the least KL seen since either changed. */
  home = -1;
  sum = 0;
  best = NaN;
  /** Waypoints used up since KL last fell. */
  strikes = 0;
  /** While climbing out of a stall: the vertex being walked to, and how many more may follow. */
  guide = -1;
  climbSteps = 0;
  /** How often this leg has stalled. */
  stalls = 0;
}

export function headStraight(target: Spot, course: Course): void {
  course.way = Way.sight;
  course.x = target.x;
  course.z = target.z;
  course.runOut = 0;
}
