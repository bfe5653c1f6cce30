import type { Answer } from "../crowd/query/answer.js";
import type { Roster } from "../crowd/state/roster.js";
import { keepCheckpoint } from "./checkpoints.js";
import { lostDevice } from "./deviceLoss.js";
import type { GpuBackend } from "./gpuBackend.js";
import { GpuBuffer } from "./gpuBuffer.js";
import type { BufferBinding } from "./gpuState.js";
import { mostWords } from "./limits.js";
import { packQuestions } from "./packQuestions.js";
import { Pass } from "./pass.js";
import { GATHER_HITS, Hit, HIT_WORDS, SCAN_MEMBERS } from "./shaders/query/findMembers.js";
import { Staging } from "./staging.js";

/** A read's size is fixed before its hits are counted, so the room for them follows the last count, with this to spare. */
const SPARE = 1.5;
const LEAST_ROOM = 64;

/** Answers a frame's questions with one pass over the members, one over those that it has found, and one read. */
export class MemberFinder {
  private readonly questions: GpuBuffer;
  private readonly keys: GpuBuffer;
  private readonly hits: GpuBuffer;
  private readonly scan: Pass;
  private readonly gather: Pass;
  private readonly freeStagings: Staging[] = [];
  private room = LEAST_ROOM;
  private isDisposed = false;

  static async createAsync(backend: GpuBackend, roster: Roster): Promise<MemberFinder> {
    const finder = new MemberFinder(backend, roster);
    try {
      await Promise.all([finder.scan.compileAsync(), finder.gather.compileAsync()]);
    } catch (error) {
      finder.dispose();
      throw error;
    }
    return finder;
  }

  private constructor(
    private readonly backend: GpuBackend,
    private readonly roster: Roster,
  ) {
    const { state } = backend;
    this.questions = new GpuBuffer(state.engine, "questions");
    this.keys = new GpuBuffer(state.engine, "keys");
    this.hits = new GpuBuffer(state.engine, "hits");
    const space = "storage, read_write";
    const shared: BufferBinding[] = [
      { name: "questions", space: "storage, read", type: "array<i32>", buffer: this.questions },
      { name: "keys", space, type: "array<atomic<u32>>", buffer: this.keys },
    ];
    this.scan = new Pass(state, { name: "scanMembers", over: "agents", code: SCAN_MEMBERS }, shared);
    this.gather = new Pass(state, { name: "gatherHits", over: "items", code: GATHER_HITS }, [
      ...shared,
      { name: "hits", space, type: "array<Hit>", buffer: this.hits },
    ]);
  }

  /** Brings the records of those that may answer up to date, and offers them. With too little room, it asks again. */
  async offerAsync(answers: readonly Answer[]): Promise<void> {
    const { backend, roster } = this;
    const { readback, state } = backend;
    if (this.isDisposed || !roster.isRemote) throw lostDevice();
    const { questions, keys, owners, hasUnranked } = packQuestions(answers, roster);
    const mostRoom = Math.floor(mostWords(state.engine) / HIT_WORDS) - owners.length;
    const room = hasUnranked ? Math.min(this.room, mostRoom) : 0;
    const words = (owners.length + room) * HIT_WORDS;
    backend.uploadEdits();
    this.keys.reserve(keys.length + 2 * room);
    this.hits.reserve(words);
    this.questions.write(questions.ints);
    this.keys.write(keys);
    this.scan.run(owners.length + room);
    this.gather.run(owners.length + room);

    const { epoch } = readback;
    const staging = this.freeStagings.pop() ?? new Staging(state.commands);
    let count: number;
    try {
      const content = await staging.readAsync([
        [this.hits, words],
        [this.keys, 1],
      ]);
      if (!roster.isRemote) throw lostDevice();
      count = content.ints[words] >>> 0;
      for (let i = 0; count <= room && i < owners.length + count; i++) {
        const at = i * HIT_WORDS;
        const slot = content.ints[at + Hit.slot];
        if (slot < 0) continue;
        if (readback.isCurrent(slot, epoch)) keepCheckpoint(content, at + Hit.checkpoint, roster.agents, slot);
        (owners[i] ?? answers[content.ints[at + Hit.question]]).offer(slot);
      }
    } catch (error) {
      if (roster.isRemote) state.noteLoss();
      throw error;
    } finally {
      if (this.isDisposed) staging.dispose();
      else this.freeStagings.push(staging);
    }
    if (hasUnranked) this.room = Math.max(LEAST_ROOM, Math.ceil(SPARE * count), this.room >> 1);
    if (count <= room) return;
    // The hits of one question always fit, since a hit is smaller than an agent.
    const half = count > mostRoom ? answers.length >> 1 : 0;
    if (half > 0) await this.offerAsync(answers.slice(0, half));
    await this.offerAsync(answers.slice(half));
  }

  dispose(): void {
    this.isDisposed = true;
    for (const each of [this.questions, this.keys, this.hits, ...this.freeStagings]) each.dispose();
  }
}
