import { type Agent, type AgentParameters, Crowd, type CrowdOptions, type NavField, type Point } from "harmonav/core";
import { describe, expect, onTestFinished } from "vitest";
import { GpuBackend } from "../../src/gpu/gpuBackend.js";
import { TRIP_AGENT, TRIP_STEP } from "./corpus.js";
import { floorOracle, planDistance } from "./floorOracle.js";
import type { Level } from "./levels.js";
import { sharedWebGpuEngine, webGpuErrors } from "./webgpu.js";

export type BackendName = "cpu" | "gpu";

export function describeBackends(name: string, body: (backend: BackendName) => void) {
  describe.each(["cpu", "gpu"] as const)(`${name}, on the %s`, body);
}

/** A crowd of the core, with avoidance off unless asked for. It is disposed of after the test. */
export async function createCrowd(backend: BackendName, field: NavField, options: CrowdOptions = {}) {
  const crowd = new Crowd(field, { avoidance: false, ...options });
  const engine = backend === "gpu" ? await sharedWebGpuEngine() : null;
  onTestFinished(() => {
    crowd.dispose();
    if (engine === null) return;
    // Babylon frees released buffers and textures only when a frame ends.
    engine.endFrame();
    expect(webGpuErrors(engine).splice(0)).toEqual([]);
  });
  // With no way back to the CPU, which would hide a fault of the shaders.
  if (engine !== null) crowd.backend = await GpuBackend.createAsync(engine, crowd.roster);
  return crowd;
}

/** Runs some frames, and waits for their results and events. */
export async function advance(crowd: Crowd, frames = 1, dt = TRIP_STEP) {
  for (let frame = 0; frame < frames; frame++) crowd.update(dt);
  await crowd.backend.syncAsync?.();
  crowd.announceLateArrivals();
}

/** Runs until `isDone`, and returns the seconds that it took, or Infinity if `seconds` were not enough. */
export async function runUntil(crowd: Crowd, isDone: () => boolean, seconds: number, stride = 1, dt = TRIP_STEP) {
  for (let time = stride * dt; time <= seconds; time += stride * dt) {
    await advance(crowd, stride, dt);
    if (isDone()) return time;
  }
  return Infinity;
}

export const allArrived = (agents: Agent[]) => () => agents.every((agent) => agent.state === "arrived");

export function send(crowd: Crowd, from: Point, to: Point | Agent, parameters: Partial<AgentParameters> = {}) {
  const agent = crowd.addAgent(from, { ...TRIP_AGENT, ...parameters });
  agent.target = to;
  return agent;
}

/**
 * Walks trips at once. It fails if an agent does not arrive, leaves the floor or passes its speed.
 * A length includes what is left to the target at arrival, so that stopping short earns nothing.
 */
export async function walkTrips(
  crowd: Crowd,
  level: Level,
  trips: { from: Point; to: Point }[],
  { seconds = 120, slack = 1e-3, stride = 1, parameters = {} as Partial<AgentParameters> } = {},
) {
  const isOnFloor = floorOracle(level, slack);
  const agents = trips.map(({ from, to }) => send(crowd, from, to, parameters));
  const places = agents.map((agent) => agent.position);
  const lengths = agents.map(() => 0);
  const faults: string[] = [];
  const rounding = crowd.backend.syncAsync ? stride * crowd.field.tables.skin : 1e-9;
  const hasEnded = () => {
    agents.forEach((agent, i) => {
      const place = agent.position;
      const step = planDistance(place, places[i]);
      if (step > 0 && !isOnFloor(place)) faults.push(`trip ${i} is off the floor at ${JSON.stringify(place)}`);
      if (step > agent.maxSpeed * TRIP_STEP * stride + rounding) faults.push(`trip ${i} moved ${step} in a frame`);
      lengths[i] += step;
      places[i] = place;
    });
    return allArrived(agents)();
  };
  await runUntil(crowd, hasEnded, seconds, stride);
  expect(faults.slice(0, 5)).toEqual([]);
  expect(trips.filter((_, i) => agents[i].state !== "arrived").slice(0, 5)).toEqual([]);
  return lengths.map((length, i) => length + planDistance(places[i], trips[i].to));
}

export function randomTrips(field: NavField, count: number, random: () => number) {
  return Array.from({ length: count }, () => {
    const from = field.randomPoint(random);
    return { from, to: field.randomPoint(random, from) };
  });
}

export const mean = (values: number[]) => values.reduce((sum, value) => sum + value, 0) / values.length;

export const percentile = (values: number[], share: number) =>
  [...values].sort((a, b) => a - b)[Math.floor(share * (values.length - 1))];
