import type { Crowd } from "../../crowd/crowd.js";
import { Answer } from "../../crowd/query/answer.js";
import type { Question } from "../../crowd/query/question.js";
import { QuestionGrid } from "../../crowd/query/questionGrid.js";
import type { GpuBackend } from "../../gpu/gpuBackend.js";
import type { MemberFinder } from "../../gpu/memberFinder.js";
import type { SwarmMember } from "./swarmMember.js";

/** In milliseconds: how long questions wait for an update that may never come, as when the crowd is paused. */
const PATIENCE = 40;
/** Enough for answers each frame from a GPU that takes three frames. */
const MOST_IN_FLIGHT = 3;

interface Asked {
  readonly question: Question;
  answer(members: SwarmMember[]): void;
  reject(error: unknown): void;
}

interface Host {
  readonly core: Crowd;
  memberAt(slot: number): SwarmMember | null;
}

/**
 * Gathers a game's questions, and answers them together, once the code that asks has run to its end. That happens at most
 * once between two updates, so a loop that asks again on each answer neither costs more passes nor starves the page.
 */
export class Queries {
  private waiting: Asked[] = [];
  private hasGone = false;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private inFlight = 0;
  private finder: Promise<MemberFinder> | null = null;

  constructor(private readonly host: Host) {}

  add(asked: Asked): void {
    if (this.waiting.push(asked) === 1) this.schedule();
  }

  noteStep(): void {
    if (!this.hasGone) return;
    this.hasGone = false;
    this.schedule();
  }

  /** Questions that are still open find nobody. */
  dispose(): void {
    this.noteStep();
    this.dropFinder();
  }

  dropFinder(): void {
    this.finder?.then(
      (finder) => finder.dispose(),
      () => {},
    );
    this.finder = null;
  }

  private schedule(): void {
    clearTimeout(this.timer);
    if (this.waiting.length === 0) return;
    if (this.hasGone) this.timer = setTimeout(() => this.noteStep(), PATIENCE);
    else queueMicrotask(() => void this.answerAsync());
  }

  private async answerAsync(): Promise<void> {
    const { waiting, host } = this;
    if (waiting.length === 0 || this.hasGone || this.inFlight === MOST_IN_FLIGHT) return;
    this.waiting = [];
    this.hasGone = true;
    this.inFlight++;
    try {
      const answers = await this.findAsync(waiting);
      for (let i = 0; i < waiting.length; i++) {
        waiting[i].answer(answers[i].slots().map((slot) => host.memberAt(slot)!));
        // Its handler runs now, so that the next answer has no member that it has removed.
        await Promise.resolve();
      }
    } catch (error) {
      for (const asked of waiting) asked.reject(error);
    }
    if (this.inFlight-- === MOST_IN_FLIGHT) this.schedule();
  }

  private async findAsync(waiting: readonly Asked[]): Promise<Answer[]> {
    const { core } = this.host;
    const answers = waiting.map(({ question }) => new Answer(core.roster, question));
    const backend = core.backend as GpuBackend;
    try {
      if (core.roster.isRemote) {
        this.finder ??= import("../gpuSupport.js")
          .then(({ importFinder }) => importFinder())
          .then(({ MemberFinder }) => MemberFinder.createAsync(backend, core.roster));
        await (await this.finder).offerAsync(answers);
        return answers;
      }
    } catch (error) {
      this.dropFinder();
      // Otherwise the crowd has moved to the CPU, or has been disposed of.
      if (core.roster.isRemote) throw error;
      return this.findAsync(waiting);
    }
    new QuestionGrid(answers).offerAll(core.roster);
    return answers;
  }
}
