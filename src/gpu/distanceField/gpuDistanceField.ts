import { VertexBuffer } from "@babylonjs/core/Buffers/buffer.js";
import type { StorageBuffer } from "@babylonjs/core/Buffers/storageBuffer.js";
import type { AbstractEngine } from "@babylonjs/core/Engines/abstractEngine.js";
import type { WebGPUEngine } from "@babylonjs/core/Engines/webgpuEngine.js";
import type { InternalTexture } from "@babylonjs/core/Materials/Textures/internalTexture.js";
import { Domain } from "../../distances/domain.js";
import { describe } from "../../mesh/checks.js";
import type { Point } from "../../mesh/geometry.js";
import { NavError } from "../../mesh/navError.js";
import { lostDevice } from "../deviceLoss.js";
import { GpuBuffer } from "../gpuBuffer.js";
import { Commands } from "../commands.js";
import { GuardedShader } from "../guardedShader.js";
import { rowTexels } from "../limits.js";
import { WORKGROUP_SIZE } from "../prelude.js";
import { attempt, Health } from "../refusals.js";
import { Staging } from "../staging.js";
import { createKernelTexture } from "./kernelTexture.js";
import { FAR, GROUPS_A_ROW, shaderFor } from "./shader.js";

/** The dense KL or TV distance from every vertex of a domain to a target that may move each frame. */
export class GpuDistanceField {
  private kernel!: InternalTexture;
  private readonly distances: GpuBuffer;
  /** Laid out as the shader's `Query`. */
  private readonly query: Int32Array;
  private readonly queryBuffer: GpuBuffer;
  private readonly shader: GuardedShader;
  private readonly health: Health;
  private isDisposed = false;

  private constructor(
    private readonly engine: WebGPUEngine,
    private readonly domain: Domain,
  ) {
    const verdict = attempt(engine, "the kernel's texture", () => (this.kernel = createKernelTexture(engine, domain)));
    this.health = new Health(engine);
    this.health.heed(verdict);
    this.distances = new GpuBuffer(engine, "distances", domain.vertexCount, "vertex");
    this.query = Int32Array.of(domain.innerCount, domain.vertexCount - domain.innerCount, 0, 0);
    this.queryBuffer = new GpuBuffer(engine, "distance query", this.query.length, "uniform");
    this.shader = new GuardedShader(engine, this.health, "distances", shaderFor(rowTexels(engine)), [
      { name: "kernel", space: "texture", texture: this.kernel },
      { name: "query", space: "uniform", buffer: this.queryBuffer },
      { name: "distances", space: "storage, read_write", buffer: this.distances },
    ]);
  }

  /** Solves the domain's kernel if it has none yet, uploads it and compiles the shader. */
  static async CreateAsync(engine: AbstractEngine, domain: Domain): Promise<GpuDistanceField> {
    if (engine?.isDisposed || !engine?.getCaps?.().supportComputeShaders) {
      throw new NavError("engine must be a live WebGPUEngine. Without one, use domain.distanceTo(target).values().");
    }
    if (!(domain instanceof Domain)) {
      throw new NavError(`domain must come from createDomain, but it is ${describe(domain)}.`);
    }
    const field = new GpuDistanceField(engine as WebGPUEngine, domain);
    try {
      await field.shader.compileAsync();
      // An empty dispatch builds the pipeline, so that a refusal comes now.
      field.checkAlive();
      field.shader.dispatch(0, 0, 0);
      await field.health.verdicts;
      field.checkAlive();
      return field;
    } catch (error) {
      field.dispose();
      throw error;
    }
  }

  /** A float for each vertex of the domain, with 2¹⁰⁰ for an infinite distance. All are 0 before the first update. */
  get buffer(): StorageBuffer {
    this.checkAlive();
    return this.distances.storage;
  }

  /** `buffer` as an attribute, for a mesh of the domain's `positions` and `indices`. The mesh may dispose of it. */
  createVertexBuffer(kind: string): VertexBuffer {
    const data = this.buffer.getBuffer();
    // Babylon takes no reference to a buffer that it is handed, and yet releases one.
    data.references++;
    return new VertexBuffer(this.engine, data, kind, { size: 1, stride: 1 });
  }

  /** Rewrites `buffer` for a target, and does not wait for the GPU. */
  update(target: Point, distance: "kl" | "tv" = "kl"): void {
    this.checkAlive();
    if (distance !== "kl" && distance !== "tv") {
      throw new NavError(`distance must be "kl" or "tv" on the GPU, but it is ${describe(distance)}.`);
    }
    this.query[2] = this.domain.targetVertex(target);
    this.query[3] = distance === "tv" ? 1 : 0;
    this.queryBuffer.write(this.query);
    const rows = Math.ceil(this.domain.vertexCount / (GROUPS_A_ROW * WORKGROUP_SIZE));
    this.shader.dispatch(GROUPS_A_ROW, rows, 1);
    // Babylon would hold the pass until the frame ends, by when the next query could have overtaken it.
    this.engine.flushFramebuffer();
  }

  /** The distances of the last update before this call, as `DistanceField.values` gives them: with Infinity. */
  async readAsync(): Promise<Float32Array> {
    this.checkAlive();
    const commands = new Commands(this.engine);
    const staging = new Staging(commands);
    try {
      const { floats } = await staging.readAsync([[this.distances, this.domain.vertexCount]]);
      return floats.map((value) => (value >= FAR ? Infinity : value));
    } catch (cause) {
      throw this.health.failure ?? lostDevice(cause);
    } finally {
      staging.dispose();
      commands.dispose();
    }
  }

  dispose(): void {
    if (this.isDisposed) return;
    this.isDisposed = true;
    this.health.dispose();
    this.kernel.dispose();
    this.queryBuffer.dispose();
    this.distances.dispose();
  }

  private checkAlive(): void {
    if (this.isDisposed || this.engine.isDisposed) {
      throw new NavError("This GpuDistanceField, or its engine, is disposed of. Make a new one.");
    }
    this.health.check();
  }
}
