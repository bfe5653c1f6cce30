import { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import "@babylonjs/core/Meshes/thinInstanceMesh.js";
import { AGENT_REALS, AgentReal } from "../../crowd/state/records.js";
import type { Roster } from "../../crowd/state/roster.js";
import { STILL_SHARE } from "../look.js";
import type { SwarmMembers } from "./swarmMembers.js";
import type { Instances, SwarmPose } from "./swarmPose.js";

/** A swarm as thin instances, whose matrices are written here and uploaded after each update. */
export class CpuInstances implements Instances {
  slots: Int32Array = new Int32Array(0);
  /** Of each member's yaw. */
  sines = new Float64Array(0);
  cosines = new Float64Array(0);
  private matrices = new Float32Array(0);
  private pose!: SwarmPose;

  constructor(
    private readonly mesh: Mesh,
    private readonly roster: Roster,
  ) {
    // Babylon's own would go on giving the copies that it made at its first call.
    mesh.thinInstanceGetWorldMatrices = () => {
      this.writeMatrices(this.pose);
      return Array.from(this.slots, (_, i) => Matrix.FromArray(this.matrices, 16 * i));
    };
  }

  setMembers({ slots, end, changed }: SwarmMembers): void {
    if (slots.length > this.sines.length) this.grow(slots.length);
    this.slots = slots.subarray(0, end);
    this.mesh.thinInstanceCount = end;
    for (const index of changed) {
      this.sines[index] = 0;
      this.cosines[index] = 1;
      this.matrices.fill(0, 16 * index, 16 * (index + 1));
    }
  }

  update(pose: SwarmPose, wantsMatrices: boolean): void {
    this.turn((this.pose = pose));
    if (!wantsMatrices) return;
    this.writeMatrices(pose);
    this.mesh.thinInstanceBufferUpdated("matrix");
  }

  readPositionsAsync(): Promise<Float64Array> {
    const { reals } = this.roster.agents;
    const positions = new Float64Array(3 * this.slots.length);
    this.slots.forEach((slot, i) => {
      if (slot < 0) return;
      positions[3 * i] = reals[slot * AGENT_REALS + AgentReal.x];
      positions[3 * i + 1] = reals[slot * AGENT_REALS + AgentReal.y];
      positions[3 * i + 2] = reals[slot * AGENT_REALS + AgentReal.z];
    });
    return Promise.resolve(positions);
  }

  dispose(): void {
    Reflect.deleteProperty(this.mesh, "thinInstanceGetWorldMatrices");
    if (!this.mesh.isDisposed()) this.mesh.thinInstanceSetBuffer("matrix", null);
  }

  private grow(capacity: number): void {
    const { sines, cosines } = this;
    (this.sines = new Float64Array(capacity)).set(sines);
    (this.cosines = new Float64Array(capacity).fill(1)).set(cosines);
    this.matrices = new Float32Array(16 * capacity);
    this.mesh.thinInstanceSetBuffer("matrix", this.matrices, 16, false);
  }

  /** As `turnTowards`, on sines and cosines, since trigonometry for each member would take longer than all the rest. */
  private turn({ facingYaw, mostTurn }: SwarmPose): void {
    const { slots, sines, cosines } = this;
    const { reals } = this.roster.agents;
    const facingSine = Math.sin(facingYaw);
    const facingCosine = Math.cos(facingYaw);
    const turnSine = Math.sin(mostTurn);
    const turnCosine = Math.cos(mostTurn);
    for (let i = 0; i < slots.length; i++) {
      if (slots[i] < 0) continue;
      const real = slots[i] * AGENT_REALS;
      const x = reals[real + AgentReal.velocityX];
      const z = reals[real + AgentReal.velocityZ];
      const speed = Math.sqrt(x * x + z * z);
      if (speed <= STILL_SHARE * reals[real + AgentReal.maxSpeed]) continue;
      const sine = sines[i];
      const cosine = cosines[i];
      sines[i] = (x * facingCosine - z * facingSine) / speed;
      cosines[i] = (z * facingCosine + x * facingSine) / speed;
      if (sine * sines[i] + cosine * cosines[i] >= turnCosine) continue;
      const step = sines[i] * cosine > cosines[i] * sine ? turnSine : -turnSine;
      sines[i] = sine * turnCosine + cosine * step;
      cosines[i] = cosine * turnCosine - sine * step;
    }
  }

  private writeMatrices(pose: SwarmPose): void {
    const { slots, sines, cosines, matrices } = this;
    const { reals } = this.roster.agents;
    const shape = pose.shape.m;
    const toMesh = pose.toMesh.m;
    for (let i = 0; i < slots.length; i++) {
      if (slots[i] < 0) continue;
      const real = slots[i] * AGENT_REALS;
      const sine = sines[i];
      const cosine = cosines[i];
      for (let row = 0; row < 16; row += 4) {
        // The first three rows are the mesh's axes, turned. The last is the position.
        const w = row === 12 ? 1 : 0;
        const x = w ? reals[real + AgentReal.x] : shape[row] * cosine + shape[row + 2] * sine;
        const y = w ? reals[real + AgentReal.y] : shape[row + 1];
        const z = w ? reals[real + AgentReal.z] : shape[row + 2] * cosine - shape[row] * sine;
        const at = 16 * i + row;
        matrices[at] = x * toMesh[0] + y * toMesh[4] + z * toMesh[8] + w * toMesh[12];
        matrices[at + 1] = x * toMesh[1] + y * toMesh[5] + z * toMesh[9] + w * toMesh[13];
        matrices[at + 2] = x * toMesh[2] + y * toMesh[6] + z * toMesh[10] + w * toMesh[14];
        matrices[at + 3] = w;
      }
    }
  }
}
