import { Goal, LiveGoals } from "../crowd/goal.js";
import { DEFAULT_PARAMETERS } from "../crowd/parameters.js";
import { AGENT_INTS, AGENT_REALS, AgentInt, AgentReal } from "../crowd/state/records.js";
import { Roster } from "../crowd/state/roster.js";
import { CpuBackend } from "../crowd/step/cpuBackend.js";
import type { NavField } from "../field/navField.js";
import { NavError } from "../mesh/navError.js";
import { Way } from "../steering/course.js";
import type { GpuBackend } from "./gpuBackend.js";

const TRIPS = 32;
/** The trips take one step, whose length in skins is far above float32's rounding on a level of any size. */
const STRIDE = 256;
const DT = 1 / 16;
/** How far apart two steps may end, in skins, and by what share of 1 + KL two readings may differ. */
const MOST_GAP = 16;
const MOST_KL_GAP = 0.01;

/** Throws unless the GPU, with the shaders and the textures of a new crowd, aims a few trips as the CPU does. */
export async function checkAimsAsync(backend: GpuBackend, crowd: Roster, field: NavField): Promise<void> {
  const [onGpu, onCpu] = [planTrips(crowd, field), planTrips(crowd, field)];
  await backend.rehearseAsync(onGpu, DT);
  new CpuBackend(onCpu).step(DT, 1);
  const slots = [...onCpu.watched.list];
  // Only those that are not in sight read the kernel, and on an open level they are few.
  for (const trips of [slots, slots.filter((slot) => wayOf(onCpu, slot) !== Way.sight)]) {
    const wrong = trips.filter((slot) => !isAlike(onCpu, onGpu, slot)).length;
    // float32 may break a tie between two equal routes the other way.
    if (wrong <= 2 + trips.length / 4) continue;
    throw new NavError(`The GPU computes wrongly: ${wrong} of ${trips.length} test aims differ from the CPU's.`);
  }
}

/** The same each time. With no radius, the agents leave each other alone. */
function planTrips({ layers, avoidance, tables }: Roster, field: NavField): Roster {
  const roster = new Roster(layers, avoidance);
  const maxSpeed = (STRIDE * tables.skin) / DT;
  const parameters = { ...DEFAULT_PARAMETERS, radius: 0, reachRadius: 0, maxSpeed, maxAcceleration: maxSpeed / DT };
  let seed = 1;
  const random = (): number => (seed = (48271 * seed) % 0x7fffffff) / 0x7fffffff;
  for (let trip = 0; trip < TRIPS; trip++) {
    const from = field.randomPoint(random);
    const goal = new Goal(roster, new LiveGoals(), 0);
    goal.moveTo(field.randomPoint(random, from));
    roster.watched.add(roster.addAgent(from, parameters, goal.slot));
  }
  return roster;
}

function wayOf({ agents }: Roster, slot: number): number {
  return agents.ints[slot * AGENT_INTS + AgentInt.way];
}

/** NaN is like nothing. */
function isAlike(cpu: Roster, gpu: Roster, slot: number): boolean {
  const at = slot * AGENT_REALS;
  const gap = (field: number): number => Math.abs(cpu.agents.reals[at + field] - gpu.agents.reals[at + field]);
  return (
    wayOf(cpu, slot) === wayOf(gpu, slot) &&
    Math.hypot(gap(AgentReal.x), gap(AgentReal.z)) <= MOST_GAP * cpu.tables.skin &&
    gap(AgentReal.best) <= MOST_KL_GAP * (1 + Math.abs(cpu.agents.reals[at + AgentReal.best]))
  );
}
