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

export interface Chase {
  count: number;
  /** "each": every agent chases the next. "shared": all chase agent 0, who walks to a random place. */
  target: "each" | "shared";
  avoidance: boolean;
  frames: number;
  /** A crowd stops early once its frames have taken this many milliseconds. */
  budget: number;
  seed: number;
}

export interface ChaseResult {
  frames: number;
  /** Milliseconds a frame. The first, in which every agent sets out, counts for the worst and not for the mean. */
  meanFrame: number;
  worstFrame: number;
  /** Shares of the agents, after the last frame. */
  routed: number;
  overlapping?: number;
}

/** Agents of human size, or smaller where so many would not fit. Without avoidance, small ones suit Detour's grid. */
export function agentFor(ground: Ground, count: number, avoidance: boolean): AgentSettings {
  const radius = Math.min(avoidance ? 0.5 : 0.1, Math.sqrt((MOST_COVER * ground.area) / (Math.PI * count)));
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
  const agent = agentFor(ground, chase.count, chase.avoidance);
  const crowds = levels.map((level) => level?.createCrowd(places, agent, chase.avoidance));
  const times: number[][] = crowds.map(() => []);
  try {
    for (const crowd of crowds) if (crowd) setTargets(crowd, chase, refuge);
    for (let frame = 0; frame < chase.frames; frame += FRAMES_A_TURN) {
      for (const [i, crowd] of crowds.entries()) {
        await pause?.();
        if (crowd) takeTurn(crowd, chase, times[i]);
      }
    }
    return crowds.map((crowd, i) => crowd && summarise(crowd, places, times[i], chase.avoidance ? agent.radius : 0));
  } finally {
    for (const crowd of crowds) crowd?.dispose();
  }
}

function setTargets(crowd: BenchCrowd, { count, target }: Chase, refuge: Point): void {
  for (let agent = 1; agent < count; agent++) crowd.chase(agent, target === "each" ? (agent + 1) % count : 0);
  if (target === "each") crowd.chase(0, 1);
  else crowd.goTo(0, refuge);
}

function takeTurn(crowd: BenchCrowd, { frames, budget }: Chase, times: number[]): void {
  const end = Math.min(times.length + FRAMES_A_TURN, frames);
  let spent = times.reduce((sum, time) => sum + time, 0);
  while (times.length < end && (spent < budget || times.length < FEWEST_FRAMES)) {
    const start = performance.now();
    crowd.update(DT);
    times.push(performance.now() - start);
    spent += times[times.length - 1];
  }
}

function summarise(crowd: BenchCrowd, starts: Point[], times: number[], radius: number): ChaseResult {
  const places = starts.map((_, agent) => crowd.position(agent));
  const routed = places.filter((_, agent) => crowd.hasRoute(agent)).length;
  const moved = places.filter((place, agent) => groundDistance(place, starts[agent]) > 1e-3).length;
  // A crowd that stands still would be fast too.
  if (moved < routed / 2) throw new Error(`${routed} agents have a route, but only ${moved} moved.`);
  return {
    frames: times.length,
    meanFrame: mean(times.slice(1)),
    worstFrame: Math.max(...times),
    routed: routed / places.length,
    overlapping: radius > 0 ? shareOverlapping(places, radius) : undefined,
  };
}
