import { bakeField } from "harmonav/core";
import { expect, it, onTestFinished } from "vitest";
import { DEFAULT_PARAMETERS } from "../../src/crowd/parameters.js";
import { AGENT_INTS, AGENT_REALS, AgentInt, AgentReal } from "../../src/crowd/state/records.js";
import { Roster } from "../../src/crowd/state/roster.js";
import { GpuBackend } from "../../src/gpu/gpuBackend.js";
import { PILOT } from "../../src/gpu/shaders/steering/pilot.js";
import { RECORDS } from "../../src/gpu/shaders/step/records.js";
import { WALK } from "../../src/gpu/shaders/walk.js";
import { Climb } from "../../src/steering/climb.js";
import { KlReader, OUTSIDE } from "../../src/steering/kl.js";
import { identityOf } from "../../src/steering/vertices.js";
import { at, forest, join, maze, seeded, transformed } from "../support/levels.js";
import { sharedWebGpuEngine } from "../support/webgpu.js";

const COUNT = 600;

/**
 * Each thread reads KL at every agent of its dozen, which is more than it can remember, and at last at its own. Then it
 * takes one step of the climb, from a vertex that is a few random edges from the home.
 */
const PROBE = `const HAS_TERRAIN = true;${WALK}${RECORDS}${PILOT}
fn run(slot: i32) {
  agents[slot].home = homeOf(transfer(agentSpot((slot * 7) % ${COUNT}), Triangle_delaunay));
  selectKl(agents[slot].home, slot % 3);
  for (var i = 12; i >= 0; i--) {
    agents[slot].guide = 4 * transfer(agentSpot(slot - slot % 12 + (slot + i) % 12), Triangle_delaunay).triangle;
    agents[slot].best = readKl(agents[slot].guide).value;
  }
  var vertex = agents[slot].home;
  for (var i = 0; i < slot % 7; i++) {
    var spoke = spokeOf(vertex);
    for (var turn = 0; turn < (slot >> u32(i)) % 5; turn++) { spoke = onwardSpoke(spoke); }
    vertex = select(vertexAhead(spoke), vertex, vertexAhead(spoke) < 0);
  }
  agents[slot].strikes = vertex;
  agents[slot].stalls = nextOnClimb(vertex, agents[slot].home, slot % 4 == 0);
}`;

const twoForests = join(
  forest(31, 0.5, 2),
  transformed(forest(31, 0.5, 3), (x, y, z) => [x + 33, y, z]),
);
const oneWay = [{ from: at(30.5, 4.5), to: at(33.5, 4.5), bidirectional: false }];

it.each([
  ["a large hall", () => bakeField(forest(71, 0.5, 1)), 0],
  ["a long maze", () => bakeField(maze(30, 0.05, 1)), 0],
  ["two islands", () => bakeField(twoForests), 0.5],
  ["two islands with a one-way link", () => bakeField(twoForests, { links: oneWay }), 0.25],
])("the GPU reads the same KL as the CPU, and climbs it alike, in %s", async (_, bake, outsideShare) => {
  const field = bake();
  const roster = new Roster(field.layers);
  const steps = [{ name: "probe", over: "agents" as const, code: PROBE }];
  const backend = await GpuBackend.createAsync(await sharedWebGpuEngine(), roster, steps);
  onTestFinished(() => backend.dispose());
  const [goal, random] = [roster.addGoal(0), seeded(1)];
  for (let i = 0; i < COUNT; i++)
    roster.watched.add(roster.addAgent(field.randomPoint(random), DEFAULT_PARAMETERS, goal));
  backend.step(0.1, 1);
  await backend.syncAsync();

  const kl = new KlReader(field.tables);
  const { ints, reals } = roster.agents;
  const climb = new Climb(field.tables, kl);
  const identify = (step: number) => (step < 0 ? `end ${step}` : identityOf(field.tables, step));
  let [outside, parted] = [0, 0];
  for (let slot = 0; slot < COUNT; slot++) {
    const int = (name: keyof typeof AgentInt) => ints[slot * AGENT_INTS + AgentInt[name]];
    const next = climb[slot % 4 === 0 ? "nextNearHome" : "next"](int("strikes"), int("home"));
    parted += Number(identify(next) !== identify(int("stalls")));
    kl.select(int("home"), slot % 3);
    kl.read(int("guide"));
    outside += Number(kl.value === OUTSIDE);
    // Each sum of two logarithms may be off by 3 · 10⁻⁵ on the CPU, and by a step of float32 on the GPU.
    expect(Math.abs(reals[slot * AGENT_REALS + AgentReal.best] - kl.value)).toBeLessThan(1e-3 + 2e-6 * kl.value);
  }
  // Rounding breaks the ties of a regular level either way.
  expect(parted / COUNT).toBeLessThan(0.02);
  expect(outside / COUNT).toBeCloseTo(outsideShare, 1);
});
