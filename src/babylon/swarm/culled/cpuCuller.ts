import { Buffer } from "@babylonjs/core/Buffers/buffer.js";
import type { AbstractEngine } from "@babylonjs/core/Engines/abstractEngine.js";
import { AGENT_REALS, AgentReal } from "../../../crowd/state/records.js";
import type { Roster } from "../../../crowd/state/roster.js";
import { Gait, type Pace, PHASE_STEP, Sight } from "../../../gpu/sightLayout.js";
import { Words } from "../../../mesh/words.js";
import type { CpuInstances } from "../cpuInstances.js";
import { Style, STYLE_WORDS, type SwarmMembers } from "../swarmMembers.js";
import type { Culler } from "./culler.js";

interface Batch {
  readonly content: Words;
  readonly buffer: Buffer;
  readonly words: number;
  /** The indices of the members that are drawn. */
  readonly indices: Int32Array;
  count: number;
}

/** The twin of `CullPasses`. */
export class CpuCuller implements Culler {
  private readonly batches: Batch[] = [];
  private gaits = new Float32Array(0);

  constructor(
    private readonly engine: AbstractEngine,
    private readonly instances: CpuInstances,
    private readonly members: SwarmMembers,
    private readonly roster: Roster,
  ) {}

  /** They are read where they are. */
  takeStyles(): void {}

  walk({ elapsed, idleSeconds, walkSeconds, stride }: Pace): void {
    const { slots, sines } = this.instances;
    const before = this.gaits;
    if (before.length < slots.length) (this.gaits = new Float32Array(sines.length)).set(before);
    const { gaits } = this;
    const { reals } = this.roster.agents;
    const { floats } = this.members.styles;
    for (let i = 0; i < slots.length; i++) {
      if (slots[i] < 0) {
        gaits[i] = 0;
        continue;
      }
      const x = reals[slots[i] * AGENT_REALS + AgentReal.velocityX];
      const z = reals[slots[i] * AGENT_REALS + AgentReal.velocityZ];
      const loopsASecond = Math.sqrt(x * x + z * z) / (stride * scaleOf(floats, i));
      const isWalking = loopsASecond * walkSeconds > (gaits[i] >= Gait.WALKING ? Gait.STOP_SHARE : Gait.START_SHARE);
      const phase = gaits[i] + elapsed * (isWalking ? loopsASecond : 1 / idleSeconds);
      gaits[i] = phase - Math.floor(phase) + (isWalking ? Gait.WALKING : 0);
    }
  }

  bufferOf(level: number, words: number): Buffer {
    const capacity = this.instances.sines.length;
    const batch = this.batches[level];
    if (batch?.words === words && batch.indices.length === capacity) return batch.buffer;
    batch?.buffer.dispose();
    const content = new Words(capacity * words);
    const buffer = new Buffer(this.engine, content.floats, true, words, false, true);
    this.batches[level] = { content, buffer, words, indices: new Int32Array(capacity), count: 0 };
    return buffer;
  }

  cull(sight: Words, limits: readonly number[]): void {
    for (const batch of this.batches) batch.count = 0;
    this.choose(sight.floats, limits);
    // WebGPU would let the new content overtake the draws that wait for the old.
    if (this.engine.isWebGPU) this.engine.flushFramebuffer();
    for (const batch of this.batches) {
      if (batch.count === 0) continue;
      this.writeMatrices(sight.floats, batch);
      if (sight.floats[Sight.previous]) this.writePrevious(sight.floats, batch);
      if (sight.floats[Sight.color]) this.writeColors(sight.floats[Sight.color], batch);
      if (sight.floats[Sight.row]) this.writeRows(sight, batch);
      batch.buffer.updateDirectly(batch.content.floats, 0, batch.count);
    }
  }

  draw(level: number, draw: (count: number) => void): void {
    const { count } = this.batches[level];
    if (count > 0) draw(count);
  }

  dispose(): void {
    for (const { buffer } of this.batches) buffer.dispose();
  }

  private choose(sight: Float32Array, limits: readonly number[]): void {
    const { batches } = this;
    const { slots } = this.instances;
    if (sight[Sight.isByIndex]) {
      for (let i = 0; i < slots.length; i++) batches[0].indices[i] = i;
      batches[0].count = slots.length;
      return;
    }
    const { reals } = this.roster.agents;
    const { floats } = this.members.styles;
    const planesEnd = Sight.planes + 4 * sight[Sight.planeCount];
    const shadowPlanesEnd = planesEnd + 4 * sight[Sight.shadowPlaneCount];
    const spread = sight[Sight.light + 3];
    members: for (let i = 0; i < slots.length; i++) {
      if (slots[i] < 0) continue;
      const scale = scaleOf(floats, i);
      const radius = scale * sight[Sight.radius];
      const x = reals[slots[i] * AGENT_REALS + AgentReal.x];
      const y = reals[slots[i] * AGENT_REALS + AgentReal.y] + scale * sight[Sight.centre];
      const z = reals[slots[i] * AGENT_REALS + AgentReal.z];
      for (let at = Sight.planes; at < planesEnd; at += 4) {
        if (sight[at] * x + sight[at + 1] * y + sight[at + 2] * z + sight[at + 3] < -radius) continue members;
      }

      // The shadow is a ray, of which each plane cuts off one end.
      const alongX = spread * x - sight[Sight.light];
      const alongY = spread * y - sight[Sight.light + 1];
      const alongZ = spread * z - sight[Sight.light + 2];
      let from = 0;
      let to = Infinity;
      for (let at = planesEnd; at < shadowPlanesEnd; at += 4) {
        const depth = sight[at] * x + sight[at + 1] * y + sight[at + 2] * z + sight[at + 3] + radius;
        const rate = sight[at] * alongX + sight[at + 1] * alongY + sight[at + 2] * alongZ + spread * radius;
        if (rate > 0) from = Math.max(from, -depth / rate);
        else if (depth < 0) continue members;
        else if (rate < 0) to = Math.min(to, -depth / rate);
      }
      if (from > to) continue;

      const gapX = x - sight[Sight.eye];
      const gapY = y - sight[Sight.eye + 1];
      const gapZ = z - sight[Sight.eye + 2];
      const distance = Math.sqrt(gapX * gapX + gapY * gapY + gapZ * gapZ) / (sight[Sight.isByCoverage] ? scale : 1);
      let level = 0;
      while (level < limits.length && distance >= limits[level]) level++;
      if (level < limits.length) batches[level].indices[batches[level].count++] = i;
    }
  }

  /** The coefficients are in variables, because V8 would read them from `sight` anew after each write. */
  private writeMatrices(sight: Float32Array, { content, words, indices, count }: Batch): void {
    const { slots, sines, cosines } = this.instances;
    const { reals } = this.roster.agents;
    const { floats } = this.members.styles;
    const out = content.floats;
    const [c0, c1, c2, , c4, c5, c6, , c8, c9, c10] = sight.subarray(Sight.cosine);
    const [s0, s1, s2, , s4, s5, s6, , s8, s9, s10] = sight.subarray(Sight.sine);
    const [u0, u1, u2, , u4, u5, u6, , u8, u9, u10] = sight.subarray(Sight.upright);
    const [m0, m1, m2, , m4, m5, m6, , m8, m9, m10, , m12, m13, m14] = sight.subarray(Sight.toMesh);
    const heightOffset = sight[Sight.heightOffset];
    for (let n = 0, at = 0; n < count; n++, at += words) {
      const i = indices[n];
      const real = slots[i] * AGENT_REALS;
      if (real < 0) {
        out.fill(0, at, at + 16);
        continue;
      }
      const scale = scaleOf(floats, i);
      const cosine = scale * cosines[i];
      const sine = scale * sines[i];
      const x = reals[real + AgentReal.x];
      const y = reals[real + AgentReal.y] + (scale - 1) * heightOffset;
      const z = reals[real + AgentReal.z];
      out[at] = cosine * c0 + sine * s0 + scale * u0;
      out[at + 1] = cosine * c1 + sine * s1 + scale * u1;
      out[at + 2] = cosine * c2 + sine * s2 + scale * u2;
      out[at + 4] = cosine * c4 + sine * s4 + scale * u4;
      out[at + 5] = cosine * c5 + sine * s5 + scale * u5;
      out[at + 6] = cosine * c6 + sine * s6 + scale * u6;
      out[at + 8] = cosine * c8 + sine * s8 + scale * u8;
      out[at + 9] = cosine * c9 + sine * s9 + scale * u9;
      out[at + 10] = cosine * c10 + sine * s10 + scale * u10;
      out[at + 12] = x * m0 + y * m4 + z * m8 + m12;
      out[at + 13] = x * m1 + y * m5 + z * m9 + m13;
      out[at + 14] = x * m2 + y * m6 + z * m10 + m14;
      out[at + 15] = 1;
    }
  }

  private writePrevious(sight: Float32Array, { content, words, indices, count }: Batch): void {
    const { slots } = this.instances;
    const { reals } = this.roster.agents;
    const out = content.floats;
    const previous = sight[Sight.previous];
    for (let n = 0, at = 0; n < count; n++, at += words) {
      const slot = slots[indices[n]];
      for (let word = 0; word < 16; word++) out[at + previous + word] = out[at + word];
      if (slot < 0) continue;
      const x = sight[Sight.sinceFrame] * reals[slot * AGENT_REALS + AgentReal.velocityX];
      const z = sight[Sight.sinceFrame] * reals[slot * AGENT_REALS + AgentReal.velocityZ];
      for (let axis = 0; axis < 3; axis++) {
        out[at + previous + 12 + axis] -= x * sight[Sight.toMesh + axis] + z * sight[Sight.toMesh + 8 + axis];
      }
    }
  }

  private writeColors(first: number, { content, words, indices, count }: Batch): void {
    const { ints } = this.members.styles;
    for (let n = 0, at = first; n < count; n++, at += words) content.ints[at] = ~wordOf(ints, indices[n], Style.color);
  }

  private writeRows({ ints: sightInts, floats: sight }: Words, { content, words, indices, count }: Batch): void {
    const { gaits } = this;
    const { ints } = this.members.styles;
    const out = content.floats;
    for (let n = 0, at = sight[Sight.row] | 0; n < count; n++, at += words) {
      const i = indices[n];
      const endRow = wordOf(ints, i, Style.endRow);
      if (endRow > 0) {
        out[at] = out[at + 1] = endRow - 1 - Math.max(wordOf(ints, i, Style.endTick) - sightInts[Sight.tick], 0);
        continue;
      }
      const loop = gaits[i] >= Gait.WALKING ? Sight.walkRow : Sight.idleRow;
      const phase = gaits[i] + (Math.imul(i, PHASE_STEP) & 0xffff) / 0x10000;
      out[at] = out[at + 1] = sight[loop] + Math.floor((phase - Math.floor(phase)) * sight[loop + 1]);
    }
  }
}

function scaleOf(styles: Float32Array, index: number): number {
  return STYLE_WORDS * index < styles.length ? styles[STYLE_WORDS * index + Style.scale] || 1 : 1;
}

function wordOf(styles: Int32Array, index: number, word: number): number {
  return STYLE_WORDS * index < styles.length ? styles[STYLE_WORDS * index + word] : 0;
}
