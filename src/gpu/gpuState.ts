import type { WebGPUEngine } from "@babylonjs/core/Engines/webgpuEngine.js";
import type { Roster } from "../crowd/state/roster.js";
import type { TableChange } from "../bake/tables/store.js";
import type { FieldTables } from "../kernel/tables.js";
import { TRIANGLE_WORDS } from "../mesh/meshTables.js";
import { Words } from "../mesh/words.js";
import { NavError } from "../mesh/navError.js";
import { AGENT_PARTS } from "./agentParts.js";
import { Commands } from "./commands.js";
import { FieldTextures } from "./fieldTextures.js";
import { GpuBuffer } from "./gpuBuffer.js";
import { mostWords } from "./limits.js";
import { OUTBOX_ENTRY_WORDS, OUTBOX_HEADER_WORDS } from "./outbox.js";
import { type Binding, CONTACTS_WORDS, Frame, FRAME_WORDS } from "./prelude.js";
import { GOAL_LAYOUT } from "./recordLayout.js";
import { attempt, Health } from "./refusals.js";
import { packTiers } from "./shaders/step/grid.js";

export interface BufferBinding extends Binding {
  buffer: GpuBuffer;
}

const TEXTURES = "the field's textures";

/** What every pass of one crowd sees: the field, the records, the outbox and the frame. */
export class GpuState {
  textures!: FieldTextures;
  /** Those of every pass, and those of only the passes that index them. */
  readonly bindings: BufferBinding[] = [];
  readonly optionalBindings: BufferBinding[] = [];
  readonly commands: Commands;
  /** Laid out as `Frame`. */
  readonly frame = new Words(FRAME_WORDS);
  private readonly sentFrame = new Int32Array(FRAME_WORDS);
  readonly health: Health;
  private readonly frameBuffer: GpuBuffer;
  /** One for each of `AGENT_PARTS`. */
  readonly agents: GpuBuffer[];
  readonly blockers: GpuBuffer;
  readonly packTree: GpuBuffer;
  private readonly goals: GpuBuffer;
  private readonly outbox: GpuBuffer;
  private readonly cells: GpuBuffer;
  private readonly contacts: GpuBuffer;
  private tiersVersion = 0;

  /** With a `lender`, it has the textures and the health of that state. */
  constructor(
    readonly engine: WebGPUEngine,
    layers: readonly FieldTables[],
    private readonly lender?: GpuState,
  ) {
    if (lender) this.textures = lender.textures;
    const verdict = lender
      ? null
      : attempt(engine, TEXTURES, () => (this.textures = new FieldTextures(engine, layers)));
    this.health = lender?.health ?? new Health(engine);
    if (verdict) this.health.heed(verdict);
    this.describeField(layers);
    this.commands = new Commands(engine);
    this.health.heed(this.commands.waiting.verdict);
    const { bindings, optionalBindings } = this;
    const add = (
      list: BufferBinding[],
      name: string,
      type: string,
      space: Binding["space"] = "storage, read_write",
    ): GpuBuffer => {
      const buffer = new GpuBuffer(engine, name, 0, space === "uniform" ? space : "storage");
      list.push({ name, space, type, buffer });
      return buffer;
    };
    this.frameBuffer = add(bindings, "frame", "Frame", "uniform");
    this.agents = AGENT_PARTS.map((_, part) => add(bindings, `agents${part}`, `array<Agent${part}>`));
    this.goals = add(bindings, "goals", "array<Goal>");
    this.outbox = add(bindings, "outbox", "Outbox");
    this.cells = add(optionalBindings, "cells", "array<atomic<i32>>");
    this.contacts = add(optionalBindings, "contacts", "array<Contacts>");
    this.blockers = add(optionalBindings, "blockers", "array<i32>", "storage, read");
    this.packTree = add(optionalBindings, "packTree", "array<atomic<i32>>");
  }

  /** Whether the device is lost, or has refused something. */
  get isLost(): boolean {
    return this.health.failure !== null;
  }

  /** Call when a read has failed. */
  noteLoss(): void {
    this.health.noteLoss();
  }

  changeField(change: TableChange): void {
    // A write to a texture would overtake the passes that read the old field.
    this.commands.flush();
    this.health.heed(attempt(this.engine, TEXTURES, () => this.textures.update(change)));
    this.describeField(change.layers);
  }

  resize(agentEnd: number, goalEnd: number): void {
    const mostGoals = Math.floor(mostWords(this.engine) / GOAL_LAYOUT.words);
    if (goalEnd > mostGoals) {
      this.health.heed(
        new NavError(`The GPU holds at most ${mostGoals} targets for a crowd, but this one needs ${goalEnd}.`),
      );
      goalEnd = mostGoals;
    }
    for (let part = 0; part < AGENT_PARTS.length; part++)
      this.agents[part].reserve(agentEnd * AGENT_PARTS[part].length);
    this.goals.reserve(goalEnd * GOAL_LAYOUT.words);
    this.outbox.reserve(OUTBOX_HEADER_WORDS + agentEnd * OUTBOX_ENTRY_WORDS);
    this.frame.ints[Frame.agentEnd] = agentEnd;
    this.frame.ints[Frame.goalEnd] = goalEnd;
  }

  /** Switches avoidance on, with a grid that suits the crowd as it is now. */
  fitGrid({ agents, tiers }: Roster): void {
    this.frame.ints[Frame.avoidance] = 1;
    this.contacts.reserve(agents.end * CONTACTS_WORDS);
    if (tiers.version === this.tiersVersion) return;
    this.tiersVersion = tiers.version;
    tiers.layOut();
    // Between steps every cell is empty, and the list of tiers never shrinks. So nothing stale is left behind.
    const head = packTiers(tiers.list);
    this.cells.reserve((this.frame.ints[Frame.queuesStart] = head.length + tiers.cellCount));
    this.cells.write(head);
    this.frame.ints[Frame.tierCount] = tiers.list.length;
  }

  /** Makes room behind the grid for the queues at links. */
  reserveQueues(words: number): void {
    this.cells.reserve(this.frame.ints[Frame.queuesStart] + words);
  }

  /** Call after each step that has queues, so that the grid can grow into their words. */
  clearQueues(words: number): void {
    this.cells.clear(this.commands, words, this.frame.ints[Frame.queuesStart]);
  }

  /** Has the passes that are recorded from now on see `frame` as it is. */
  sendFrame(): void {
    const { ints } = this.frame;
    let same = 0;
    while (same < FRAME_WORDS && ints[same] === this.sentFrame[same]) same++;
    if (same === FRAME_WORDS) return;
    this.sentFrame.set(ints);
    this.frameBuffer.write(ints);
  }

  dispose(): void {
    this.commands.dispose();
    for (const { buffer } of [...this.bindings, ...this.optionalBindings]) buffer.dispose();
    if (this.lender) return;
    this.health.dispose();
    this.textures.dispose();
  }

  private describeField(layers: readonly FieldTables[]): void {
    const { ints, floats } = this.frame;
    floats[Frame.skin] = layers[0].skin;
    ints[Frame.triangleEnd] = layers[0].triangles.ints.length / TRIANGLE_WORDS;
    ints[Frame.layerCount] = layers.length;
    ints[Frame.hasTolls] = Number(layers[0].hasTolls === true);
    ints[Frame.hasGrounds] = Number(layers.some(({ hasGrounds }) => hasGrounds));
  }
}
