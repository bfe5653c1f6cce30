import type { Words } from "../mesh/words.js";
import { deviceOf } from "./babylonInternals.js";
import type { GpuBackend } from "./gpuBackend.js";
import { GpuBuffer } from "./gpuBuffer.js";
import type { BufferBinding } from "./gpuState.js";
import { MEMBER } from "./memberRecord.js";
import { Pass } from "./pass.js";
import { Gait, MOST_LEVELS, MOST_PLANES, type Pace, PHASE_STEP, SIGHT_WORDS } from "./sightLayout.js";
import type { SwarmPasses } from "./swarmPasses.js";

/** A pass has room for three buffers of its own, so the counts of the levels share that of the styles. */
const STYLES = /* wgsl */ `${MEMBER}
struct Style { color: u32, scale: f32, endRow: i32, endTick: i32 }
struct Styles { counts: array<atomic<u32>, ${MOST_LEVELS}>, items: array<Style> }

const WALKING = ${Gait.WALKING}.0;

fn styleOf(i: i32) -> Style {
  var style = Style();
  if (u32(i) < arrayLength(&styles.items)) { style = styles.items[i]; }
  if (style.scale == 0.0) { style.scale = 1.0; }
  return style;
}`;

const WALK = /* wgsl */ `${STYLES}
struct Pace { elapsed: f32, idleSeconds: f32, walkSeconds: f32, stride: f32 }

fn run(i: i32) {
  let member = members[i];
  if (member.slot < 0) { return; }
  let loopsASecond = length(vec2<f32>(agents[member.slot].velocityX, agents[member.slot].velocityZ)) / (pace.stride * styleOf(i).scale);
  let isWalking = loopsASecond * pace.walkSeconds > select(${Gait.START_SHARE}, ${Gait.STOP_SHARE}, member.gait >= WALKING);
  let phase = member.gait + pace.elapsed * select(1.0 / pace.idleSeconds, loopsASecond, isWalking);
  members[i].gait = fract(phase) + select(0.0, WALKING, isWalking);
}`;

/** `Sight` is laid out as its namesake, and then holds what differs by level. */
const CULL = /* wgsl */ `${STYLES}
struct Sight {
  cosine: mat3x4<f32>, sine: mat3x4<f32>, upright: mat3x4<f32>, toMesh: mat4x4<f32>,
  eye: vec3<f32>, sinceFrame: f32, light: vec4<f32>, planes: array<vec4<f32>, ${MOST_PLANES}>,
  planeCount: f32, shadowPlaneCount: f32, radius: f32, centre: f32, heightOffset: f32, isByIndex: f32, isByCoverage: f32,
  words: f32, previous: f32, color: f32, row: f32, idleRow: f32, idleRows: f32, walkRow: f32, walkRows: f32, tick: i32,
  level: f32, nearest: f32, farthest: f32,
}

fn isSeen(feet: vec3<f32>, scale: f32) -> bool {
  let centre = feet + vec3<f32>(0.0, scale * sight.centre, 0.0);
  let radius = scale * sight.radius;
  let gap = distance(centre, sight.eye) / select(1.0, scale, sight.isByCoverage > 0.0);
  if (gap < sight.nearest || gap >= sight.farthest) { return false; }
  let planesEnd = i32(sight.planeCount);
  for (var at = 0; at < planesEnd; at++) {
    if (dot(sight.planes[at], vec4<f32>(centre, 1.0)) < -radius) { return false; }
  }
  let along = sight.light.w * centre - sight.light.xyz;
  var first = 0.0;
  var last = 1e30;
  for (var at = planesEnd; at < planesEnd + i32(sight.shadowPlaneCount); at++) {
    let depth = dot(sight.planes[at], vec4<f32>(centre, 1.0)) + radius;
    let rate = dot(sight.planes[at].xyz, along) + sight.light.w * radius;
    if (rate > 0.0) { first = max(first, -depth / rate); }
    else if (depth < 0.0) { return false; }
    else if (rate < 0.0) { last = min(last, -depth / rate); }
  }
  return first <= last;
}

fn writeMatrix(at: i32, axes: mat3x4<f32>, place: vec4<f32>) {
  var rows = mat4x4<f32>(axes[0], axes[1], axes[2], place);
  for (var word = 0; word < 16; word++) { instances[at + word] = bitcast<u32>(rows[word >> 2u][word & 3]); }
}

fn rowOf(i: i32, gait: f32, style: Style) -> f32 {
  if (style.endRow > 0) { return f32(style.endRow - 1 - max(style.endTick - sight.tick, 0)); }
  let rows = select(vec2<f32>(sight.idleRow, sight.idleRows), vec2<f32>(sight.walkRow, sight.walkRows), gait >= WALKING);
  let phase = fract(gait + f32((i * ${PHASE_STEP}) & 65535) / 65536.0);
  return rows.x + min(floor(phase * rows.y), rows.y - 1.0);
}

fn run(i: i32) {
  let member = members[i];
  var at = i * i32(sight.words);
  if (member.slot < 0) {
    if (sight.isByIndex > 0.0) { writeMatrix(at, mat3x4<f32>(), vec4<f32>()); }
    return;
  }
  let style = styleOf(i);
  let feet = vec3<f32>(agents[member.slot].x, agents[member.slot].y, agents[member.slot].z);
  if (sight.isByIndex == 0.0) {
    if (!isSeen(feet, style.scale)) { return; }
    at = i32(atomicAdd(&styles.counts[i32(sight.level)], 1u)) * i32(sight.words);
  }
  let axes = (sight.cosine * cos(member.yaw) + sight.sine * sin(member.yaw) + sight.upright) * style.scale;
  let place = sight.toMesh * vec4<f32>(feet.x, feet.y + (style.scale - 1.0) * sight.heightOffset, feet.z, 1.0);
  writeMatrix(at, axes, place);
  if (sight.previous > 0.0) {
    let moved = sight.sinceFrame * vec4<f32>(agents[member.slot].velocityX, 0.0, agents[member.slot].velocityZ, 0.0);
    writeMatrix(at + i32(sight.previous), axes, place - sight.toMesh * moved);
  }
  if (sight.color > 0.0) { instances[at + i32(sight.color)] = ~style.color; }
  if (sight.row > 0.0) {
    let row = bitcast<u32>(rowOf(i, member.gait, style));
    instances[at + i32(sight.row)] = row;
    instances[at + i32(sight.row) + 1] = row;
  }
}`;

const SHARED = "storage, read_write";
/** Farther than anything is, and finite in a shader. */
const FAR = 1e30;

interface Level {
  readonly instances: GpuBuffer;
  readonly sight: GpuBuffer;
  readonly pass: Pass;
}

/** The passes that move a swarm's gaits on, and write the instances that a picture shows. The twin of `CpuCuller`. */
export class CullPasses {
  private readonly styles: GpuBuffer;
  private readonly pace: GpuBuffer;
  private readonly bindings: BufferBinding[];
  private readonly walkPass: Pass;
  private readonly levels: Level[] = [];
  private readonly packed = new Float32Array(SIGHT_WORDS + 3);
  private readonly packedInts = new Int32Array(this.packed.buffer);

  /** Has the engine compile the shaders, so that passes made later can run at once. */
  static async prepareAsync(backend: GpuBackend): Promise<void> {
    const unused = new GpuBuffer(backend.state.engine, "swarm members");
    const empty = new CullPasses({ backend, members: unused, end: 0 });
    try {
      await Promise.all([empty.walkPass.compileAsync(), empty.levelAt(0).pass.compileAsync()]);
    } finally {
      empty.dispose();
      unused.dispose();
    }
  }

  constructor(private readonly swarm: Pick<SwarmPasses, "backend" | "members" | "end">) {
    const { state } = swarm.backend;
    this.styles = new GpuBuffer(state.engine, "swarm styles");
    this.pace = new GpuBuffer(state.engine, "swarm pace", 0, "uniform");
    this.bindings = [
      { name: "members", space: SHARED, type: "array<Member>", buffer: swarm.members },
      { name: "styles", space: SHARED, type: "Styles", buffer: this.styles },
    ];
    this.walkPass = new Pass(state, { name: "walk", over: "items", code: WALK }, [
      ...this.bindings,
      { name: "pace", space: "uniform", type: "Pace", buffer: this.pace },
    ]);
  }

  /** Sends the words from `first` up to `end` of a table of styles. */
  sendStyles(styles: Int32Array, first: number, end: number): void {
    this.styles.reserve(MOST_LEVELS + styles.length);
    this.styles.writeAt(MOST_LEVELS + first, styles.subarray(first, end));
  }

  walk({ elapsed, idleSeconds, walkSeconds, stride }: Pace): void {
    const { packed } = this;
    packed[0] = elapsed;
    packed[1] = idleSeconds;
    packed[2] = walkSeconds;
    packed[3] = stride;
    this.pace.write(packed, 4);
    this.walkPass.run(this.swarm.end);
    this.swarm.backend.state.commands.submit();
  }

  instancesOf(level: number, words: number): GpuBuffer {
    const { instances } = this.levelAt(level);
    instances.reserve(words * this.swarm.end);
    return instances;
  }

  /** The draws recorded so far go to the GPU first, so they still see the last picture's instances. */
  cull({ ints }: Words, limits: readonly number[]): void {
    const { packed } = this;
    const { commands } = this.swarm.backend.state;
    this.packedInts.set(ints);
    this.styles.clear(commands, MOST_LEVELS);
    for (let level = 0; level < limits.length; level++) {
      const { sight, pass } = this.levels[level];
      packed[SIGHT_WORDS] = level;
      packed[SIGHT_WORDS + 1] = Math.min(level > 0 ? limits[level - 1] : 0, FAR);
      packed[SIGHT_WORDS + 2] = Math.min(limits[level], FAR);
      sight.write(this.packedInts);
      pass.run(this.swarm.end);
    }
    commands.flush();
  }

  /** Makes a level's count the instance count of an indirect draw that has been recorded, and not yet submitted. */
  copyCount(level: number, drawArguments: GPUBuffer): void {
    const device = deviceOf(this.swarm.backend.state.engine);
    const encoder = device.createCommandEncoder();
    encoder.copyBufferToBuffer(this.styles.resource, 4 * level, drawArguments, 4, 4);
    device.queue.submit([encoder.finish()]);
  }

  dispose(): void {
    this.styles.dispose();
    this.pace.dispose();
    for (const { instances, sight } of this.levels) {
      sight.dispose();
      instances.dispose();
    }
  }

  private levelAt(level: number): Level {
    if (this.levels[level]) return this.levels[level];
    const { state } = this.swarm.backend;
    const instances = new GpuBuffer(state.engine, "swarm instances", 0, "vertex");
    const sight = new GpuBuffer(state.engine, "swarm sight", 0, "uniform");
    const pass = new Pass(state, { name: "cull", over: "items", code: CULL }, [
      ...this.bindings,
      { name: "sight", space: "uniform", type: "Sight", buffer: sight },
      { name: "instances", space: SHARED, type: "array<u32>", buffer: instances },
    ]);
    return (this.levels[level] = { instances, sight, pass });
  }
}
