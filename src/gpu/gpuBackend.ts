import type { WebGPUEngine } from "@babylonjs/core/Engines/webgpuEngine.js";
import type { CrowdBackend, RecordsListener } from "../crowd/state/crowdBackend.js";
import type { Roster } from "../crowd/state/roster.js";
import { queueWords } from "../crowd/step/queueAtLinks.js";
import { Tick, TURNS } from "../crowd/step/tick.js";
import { placesOf } from "../crowd/world/changedPlaces.js";
import { evictBeforeSwap } from "../crowd/world/evict.js";
import type { Interim } from "../crowd/world/interim.js";
import type { TableChange } from "../bake/tables/store.js";
import type { Words } from "../mesh/words.js";
import { PART_WORDS } from "./agentParts.js";
import { EditUploader } from "./editUploader.js";
import { GpuState } from "./gpuState.js";
import { mostWords } from "./limits.js";
import { Pass } from "./pass.js";
import { Frame, WORKGROUP_SIZE } from "./prelude.js";
import { Readback } from "./readback.js";
import { RecordReader } from "./recordReader.js";
import { evictionPass } from "./shaders/world/evict.js";
import { type StepPass, stepPasses } from "./shaders/steps.js";
import { SwapPasses } from "./swapPasses.js";

/** Steps a roster in compute shaders. The records live on the GPU; the roster sees the watched ones, a little late. */
export class GpuBackend implements CrowdBackend {
  readonly state: GpuState;
  private readonly uploader: EditUploader;
  readonly readback: Readback;
  private readonly reader: RecordReader;
  private readonly steps: Pass[];
  private readonly eviction: Pass;
  private readonly swap: SwapPasses;
  /** For so many more steps, some ways may be outdated. */
  private renewalsLeft = 0;
  private sentBlockers: Roster["blockers"] = null;
  private readonly tick = new Tick();

  /** Resolves once the shaders are ready. The roster must not have been stepped by another back end. */
  static async createAsync(
    engine: WebGPUEngine,
    roster: Roster,
    steps: readonly StepPass[] = stepPasses(roster),
  ): Promise<GpuBackend> {
    const backend = new GpuBackend(engine, roster, steps);
    try {
      const regular = backend.steps.filter((_, i) => steps[i].isNeeded?.() ?? true);
      const passes = [...backend.uploader.passes, ...regular, ...backend.readback.writer.passes];
      // The pipelines of the rest are built on first use, so a game that has no use for one does not pay for it.
      const all = [...backend.steps, backend.eviction, ...backend.swap.all];
      await Promise.all([...passes.map((pass) => pass.prepareAsync()), ...all.map((pass) => pass.compileAsync())]);
    } catch (error) {
      backend.dispose();
      throw error;
    }
    const mostThreads = engine.currentLimits.maxComputeWorkgroupsPerDimension * WORKGROUP_SIZE;
    // Half the threads, because there may be more goals than agents.
    roster.mostAgents = Math.floor(Math.min(mostWords(engine) / PART_WORDS, mostThreads / 2));
    return backend;
  }

  private constructor(
    engine: WebGPUEngine,
    private readonly roster: Roster,
    private readonly sources: readonly StepPass[],
    lender?: GpuState,
  ) {
    this.state = new GpuState(engine, roster.layers, lender);
    this.uploader = new EditUploader(this.state, roster);
    this.readback = new Readback(this.state, roster);
    this.reader = new RecordReader(this.state);
    this.steps = sources.map((source) => new Pass(this.state, source));
    this.eviction = new Pass(this.state, evictionPass(false));
    this.swap = new SwapPasses(this.state);
    this.state.frame.ints[Frame.swapCount] = roster.linkLog.swapCount;
  }

  /** Takes one step of another roster on the same tables, and brings back its records. This one is left as it is. */
  async rehearseAsync(roster: Roster, dt: number): Promise<void> {
    const twin = new GpuBackend(this.state.engine, roster, this.sources, this.state);
    try {
      twin.step(dt, 1);
      await twin.syncAsync();
    } finally {
      twin.dispose();
    }
    this.state.health.check();
  }

  get lag(): number {
    return this.readback.lag;
  }

  step(dt: number, count: number): void {
    const { tick, state } = this;
    const { ints, floats } = state.frame;
    const queues = this.roster.tables.hasCapacities ? queueWords(this.roster.tables) : 0;
    floats[Frame.dt] = tick.dt = dt;
    floats[Frame.elapsed] = dt * count;
    ints[Frame.heardOfMembers] = this.roster.heardOfMembers;
    if (this.roster.avoidance) state.fitGrid(this.roster);
    state.reserveQueues(queues);
    this.uploadEdits();
    if (this.roster.hasProfileNews) this.swap.layerChange.run();
    this.roster.hasProfileNews = false;
    this.evictAgents(this.eviction);
    for (let subStep = 0; subStep < count; subStep++) {
      tick.takeTurn(this.roster);
      ints[Frame.subStep] = subStep;
      floats[Frame.surveySpan] = tick.surveySpan;
      ints[Frame.turnMask] = tick.turnMask;
      ints[Frame.turn] = tick.turn;
      floats[Frame.cruiseSpan] = tick.cruiseSpan;
      ints[Frame.cruiseMask] = tick.cruiseMask;
      ints[Frame.openLots] = tick.openLots;
      if (this.renewalsLeft > 0) {
        this.renewalsLeft--;
        this.swap.renewal.run();
      }
      this.planPackTree();
      for (let i = 0; i < this.steps.length; i++) if (this.sources[i].isNeeded?.() ?? true) this.steps[i].run();
      if (queues > 0) state.clearQueues(queues);
    }
    this.readback.noteStep(dt * count);
  }

  holdSubmits(isHeld: boolean): void {
    this.state.commands.hold(isHeld);
  }

  /** Edited records name triangles of the old floor, and the way out of a blocker leads over it. */
  leaveTables(interims: readonly (Interim | null)[]): void {
    this.uploadEdits();
    // The roster's copies follow at once, so that the game sees nobody inside an obstacle of the new field.
    for (const slot of this.roster.watched.list) evictBeforeSwap(this.roster, slot, interims);
    this.evictAgents(this.swap.lastEviction);
    for (const interim of interims) {
      if (!interim?.floor) continue;
      this.sendBlockers(interims.map((each) => (each === interim ? interim.blockers : null)));
      this.swap.evictOver(interim.floor.triangles);
    }
  }

  swapTables(change: TableChange): void {
    const { state, roster } = this;
    const places = placesOf(change);
    state.changeField(change);
    state.frame.ints[Frame.swapCount] = roster.linkLog.swapCount;
    this.swap.restand(places);
    this.renewalsLeft = TURNS;
    roster.takeLayers(change.layers);
    this.readback.noteSwap(places);
  }

  takeTolls(change: TableChange): void {
    this.state.changeField(change);
    this.roster.takeLayers(change.layers);
    this.swap.reconsideration.run();
    this.state.commands.submit();
  }

  readRecords(first: number, end: number, listener: RecordsListener): void {
    this.reader.read(first, end, listener);
  }

  uploadEdits(): void {
    this.readback.noteEdits();
    this.uploader.upload();
  }

  async syncAsync(): Promise<void> {
    await Promise.all([this.readback.syncAsync(), this.reader.reading]);
  }

  dispose(): void {
    this.state.commands.flush();
    this.readback.dispose();
    this.reader.dispose();
    this.uploader.dispose();
    this.swap.dispose();
    this.state.dispose();
  }

  private planPackTree(): void {
    const { packs, tables, goals } = this.roster;
    packs.beginStep(tables, goals.end, this.tick.turn);
    if (!packs.isDue) return;
    this.state.packTree.reserve(packs.words);
    this.state.packTree.write(packs.head.ints);
  }

  private evictAgents(pass: Pass): void {
    const { blockers } = this.roster;
    this.sendBlockers(blockers);
    if (blockers !== null) pass.run();
  }

  private sendBlockers(blockers: Roster["blockers"]): void {
    if (blockers !== null && blockers !== this.sentBlockers) this.state.blockers.write(endToEnd(blockers));
    this.sentBlockers = blockers;
    this.state.frame.ints[Frame.hasBlockers] = Number(blockers !== null);
  }
}

/** The tables of the layers, after the word at which each starts. */
function endToEnd(tables: readonly (Words | null)[]): Int32Array {
  const words = new Int32Array(tables.reduce((sum, table) => sum + 1 + (table?.ints.length ?? 0), 0));
  let end = tables.length;
  tables.forEach((table, layer) => {
    if (table === null) return;
    words.set(table.ints, (words[layer] = end));
    end += table.ints.length;
  });
  return words;
}
