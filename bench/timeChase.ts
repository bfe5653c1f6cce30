import type { Point } from "harmonav/core";
import type { AgentSettings, BenchCrowd, LoadedLevel } from "./crowds/crowdLibrary.js";
import { groundDistance, shareOverlapping } from "./nearness.js";
import type { Ground } from "./polygons.js";
import { seededRandom } from "./random.js";
import { mean } from "./statistics.js";

export const DT = 1 / 60;
/** The crowds take turns of this many frames, so that a busy machine slows all of them alike. */
const FRAMES_A_TURN = 15;
/** A crowd runs this many frames, however long they take. */
const FEWEST_FRAMES = 4;
/** The share of the floor that the agents may cover. */
const MOST_COVER = 0.1;
/** The frames of the first 0.1 s, in which a crowd sets out. */
const SETTING_OUT = 6;

export interface Chase {
  count: number;
  /** "each": every agent chases the next. "shared": all chase agent 0, who walks to a random place. */
  target: "each" | "shared";
  avoidance: boolean;
  frames: number;
  /** A crowd stops early once its frames have taken this many milliseconds. */
  budget: number;
  seed: number;
  /** In place of the radius that suits the count. */
  radius?: number;
}

export interface ChaseResult {
  frames: number;
  /** Milliseconds a frame, the first included. */
  meanFrame: number;
  worstFrame: number;
  /** The mean after the first 0.1 s, if it ran that long. */
  laterFrame?: number;
  /** Seconds of game time until the last agent that has a way to go has moved, or else until the run's end. */
  longestWait: number;
  /** Shares of the agents, after the last frame. */
  routed: number;
  overlapping?: number;
}

/** One library's part in a chase. */
interface Run {
  crowd: BenchCrowd;
  starts: Point[];
  times: number[];
  /** The agents that have yet to move. */
  waiting: number[];
  longestWait: number;
}

/** Agents of human size, or smaller where so many would not fit. Without avoidance, small ones suit Detour's grid. */
export function agentFor(ground: Ground, count: number, avoidance: boolean, radius?: number): AgentSettings {
  radius ??= Math.min(avoidance ? 0.5 : 0.1, Math.sqrt((MOST_COVER * ground.area) / (Math.PI * count)));
  return { radius, maxSpeed: 3.5, maxAcceleration: 20, reachRadius: avoidance ? 2.5 * radius : radius };
}

/** Where the agents start, and where a shared quarry goes. */
export function placesFor(ground: Ground, { count, seed }: Chase): { places: Point[]; refuge: Point } {
  const [refuge, ...places] = ground.scatter(count + 1, seededRandom(seed));
  return { places, refuge };
}

/** Runs one chase in each library. A level that is left out gives no result. `pause` is awaited between turns. */
export async function timeChase(
  levels: (LoadedLevel | undefined)[],
  ground: Ground,
  chase: Chase,
  pause?: () => Promise<void>,
): Promise<(ChaseResult | undefined)[]> {
  const { places, refuge } = placesFor(ground, chase);
  const agent = agentFor(ground, chase.count, chase.avoidance, chase.radius);
  const runs = levels.map((level) => level && beginRun(level.createCrowd(places, agent, chase.avoidance), chase));
  try {
    for (const run of runs) if (run) setTargets(run.crowd, chase, refuge);
    for (let frame = 0; frame < chase.frames; frame += FRAMES_A_TURN) {
      for (const run of runs) {
        await pause?.();
        if (run) takeTurn(run, chase, agent);
      }
    }
    return runs.map((run) => run && summarise(run, chase.avoidance ? agent.radius : 0));
  } finally {
    for (const run of runs) run?.crowd.dispose();
  }
}

function beginRun(crowd: BenchCrowd, { count }: Chase): Run {
  const waiting = Array.from({ length: count }, (_, agent) => agent);
  return { crowd, starts: waiting.map((agent) => crowd.position(agent)), times: [], waiting, longestWait: 0 };
}

function quarryOf(agent: number, { count, target }: Chase): number {
  return target === "each" ? (agent + 1) % count : 0;
}

export function setTargets(crowd: BenchCrowd, chase: Chase, refuge: Point): void {
  for (let agent = 1; agent < chase.count; agent++) crowd.chase(agent, quarryOf(agent, chase));
  if (chase.target === "each") crowd.chase(0, 1);
  else crowd.goTo(0, refuge);
}

function takeTurn(run: Run, chase: Chase, agent: AgentSettings): void {
  const { crowd, times } = run;
  const { frames, budget } = chase;
  const end = Math.min(times.length + FRAMES_A_TURN, frames);
  let spent = times.reduce((sum, time) => sum + time, 0);
  while (times.length < end && (spent < budget || times.length < FEWEST_FRAMES)) {
    const start = performance.now();
    crowd.update(DT);
    times.push(performance.now() - start);
    spent += times[times.length - 1];
    noteWaiting(run, chase, agent);
  }
}

function noteWaiting(run: Run, chase: Chase, { reachRadius }: AgentSettings): void {
  const { crowd, starts } = run;
  run.waiting = run.waiting.filter((agent) => {
    const isThere = groundDistance(starts[agent], starts[quarryOf(agent, chase)]) <= reachRadius;
    return !isThere && groundDistance(crowd.position(agent), starts[agent]) === 0;
  });
  if (run.waiting.length > 0) run.longestWait += DT;
}

function summarise({ crowd, starts, times, longestWait }: Run, radius: number): ChaseResult {
  const places = starts.map((_, agent) => crowd.position(agent));
  const routed = places.filter((_, agent) => crowd.hasRoute(agent)).length;
  const moved = places.filter((place, agent) => groundDistance(place, starts[agent]) > 1e-3).length;
  // A crowd that stands still would be fast too.
  if (moved < routed / 2) throw new Error(`${routed} agents have a route, but only ${moved} moved.`);
  return {
    frames: times.length,
    meanFrame: mean(times),
    laterFrame: times.length > SETTING_OUT ? mean(times.slice(SETTING_OUT)) : undefined,
    longestWait,
    worstFrame: Math.max(...times),
    routed: routed / places.length,
    overlapping: radius > 0 ? shareOverlapping(places, radius) : undefined,
  };
}
