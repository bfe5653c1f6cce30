import { lostDevice } from "./deviceLoss.js";
import type { GpuBackend } from "./gpuBackend.js";
import { GpuBuffer } from "./gpuBuffer.js";
import type { BufferBinding } from "./gpuState.js";
import { MEMBER, MEMBER_WORDS } from "./memberRecord.js";
import { Pass } from "./pass.js";
import { Staging } from "./staging.js";

/** The twin of `CpuInstances.update`. `Pose` is laid out as the words of a `SwarmPose`. */
const WRITE_MATRICES = /* wgsl */ `${MEMBER}
struct Pose { toMesh: mat4x4<f32>, shape: mat4x4<f32>, facingYaw: f32, mostTurn: f32, stillShare: f32, isWanted: f32 }

const TURN = ${2 * Math.PI};

fn run(i: i32) {
  if (members[i].slot < 0) {
    if (pose.isWanted > 0.0) { matrices[i] = mat4x4<f32>(); }
    return;
  }
  let slot = members[i].slot;
  let velocity = vec2<f32>(agents[slot].velocityX, agents[slot].velocityZ);
  var yaw = members[i].yaw;
  if (length(velocity) > pose.stillShare * agents[slot].maxSpeed) {
    // Some GPUs compute atan2 through a quotient, and fail where its divisor is 0.
    let heading = select(atan2(velocity.x, velocity.y), sign(velocity.x) * TURN / 4.0, velocity.y == 0.0);
    let gap = heading - pose.facingYaw - yaw;
    yaw += clamp(gap - TURN * round(gap / TURN), -pose.mostTurn, pose.mostTurn);
    yaw -= TURN * round(yaw / TURN);
    members[i].yaw = yaw;
  }
  if (pose.isWanted == 0.0) { return; }
  let place = mat4x4<f32>(
    vec4<f32>(cos(yaw), 0.0, -sin(yaw), 0.0),
    vec4<f32>(0.0, 1.0, 0.0, 0.0),
    vec4<f32>(sin(yaw), 0.0, cos(yaw), 0.0),
    vec4<f32>(agents[slot].x, agents[slot].y, agents[slot].z, 1.0));
  matrices[i] = pose.toMesh * place * pose.shape;
}`;

const COLLECT_POSITIONS = /* wgsl */ `${MEMBER}
fn run(i: i32) {
  if (members[i].slot < 0) { return; }
  let slot = members[i].slot;
  positions[3 * i] = agents[slot].x;
  positions[3 * i + 1] = agents[slot].y;
  positions[3 * i + 2] = agents[slot].z;
}`;

/** The passes that turn the records of one swarm into instance matrices, or into a list of positions. */
export class SwarmPasses {
  readonly matrices: BufferBinding;
  readonly members: GpuBuffer;
  private readonly pose: GpuBuffer;
  private readonly positions: GpuBuffer;
  private readonly matrixPass: Pass;
  private readonly positionPass: Pass;
  private hasMatrices = true;
  end = 0;

  /** Has the engine compile the shaders, so that a swarm made later can use them at once. */
  static async prepareAsync(backend: GpuBackend): Promise<void> {
    const empty = new SwarmPasses(backend);
    try {
      await empty.matrixPass.prepareAsync();
      await empty.positionPass.prepareAsync();
    } finally {
      empty.dispose();
    }
  }

  constructor(readonly backend: GpuBackend) {
    const { state } = backend;
    this.members = new GpuBuffer(state.engine, "swarm members");
    this.pose = new GpuBuffer(state.engine, "swarm pose", 0, "uniform");
    this.positions = new GpuBuffer(state.engine, "swarm positions");
    const space = "storage, read_write";
    this.matrices = { name: "matrices", space, type: "array<mat4x4<f32>>", buffer: this.createMatrices() };
    const members: BufferBinding = { name: "members", space, type: "array<Member>", buffer: this.members };
    this.matrixPass = new Pass(state, { name: "writeMatrices", over: "items", code: WRITE_MATRICES }, [
      members,
      { name: "pose", space: "uniform", type: "Pose", buffer: this.pose },
      this.matrices,
    ]);
    this.positionPass = new Pass(state, { name: "collectPositions", over: "items", code: COLLECT_POSITIONS }, [
      members,
      { name: "positions", space, type: "array<f32>", buffer: this.positions },
    ]);
  }

  /** Sends the indices that are new since the last call, and the changed ones, in one write for each unbroken run. */
  setMembers(slots: Int32Array, end: number, changed: ReadonlySet<number>): void {
    if (this.hasMatrices) this.matrices.buffer.reserve(16 * end);
    this.members.reserve(MEMBER_WORDS * end);
    const indices = Int32Array.from(changed).sort();
    for (let first = 0, i = 0; i < indices.length; i++) {
      if (indices[i + 1] === indices[i] + 1) continue;
      this.sendMembers(slots, indices[first], indices[i] + 1);
      first = i + 1;
    }
    if (end > this.end) this.sendMembers(slots, this.end, end);
    this.end = end;
  }

  /** Frees their memory. They must not be wanted from then on. */
  dropMatrices(): void {
    this.hasMatrices = false;
    this.matrices.buffer.dispose();
    this.matrices.buffer = this.createMatrices();
  }

  writeMatrices(pose: Float32Array): void {
    this.pose.write(pose);
    this.run(this.matrixPass);
    this.backend.state.commands.submit();
  }

  /** x, y, z of each member, measured from the field's origin. */
  async readPositionsAsync(): Promise<Float32Array> {
    const staging = new Staging(this.backend.state.commands);
    this.positions.reserve(3 * this.end);
    this.run(this.positionPass);
    try {
      return (await staging.readAsync([[this.positions, 3 * this.end]])).floats;
    } catch (cause) {
      this.backend.state.noteLoss();
      throw lostDevice(cause);
    } finally {
      staging.dispose();
    }
  }

  dispose(): void {
    for (const buffer of [this.matrices.buffer, this.members, this.pose, this.positions]) buffer.dispose();
  }

  private createMatrices(): GpuBuffer {
    return new GpuBuffer(this.backend.state.engine, "swarm matrices", 0, "vertex");
  }

  private sendMembers(slots: Int32Array, first: number, end: number): void {
    const content = new Int32Array(MEMBER_WORDS * (end - first));
    for (let i = first; i < end; i++) content[MEMBER_WORDS * (i - first)] = slots[i];
    this.members.writeAt(MEMBER_WORDS * first, content);
  }

  private run(pass: Pass): void {
    this.backend.uploadEdits();
    pass.run(this.end);
  }
}
