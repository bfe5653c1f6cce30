import { solvePortals } from "../kernel/solvePortals.js";
import { bakeCell } from "./cell/bakeCell.js";
import { carveCell } from "./cell/carveCell.js";

/** The long steps of a bake. Each job holds all that it needs, so it can be done on any thread. */
const WORK = { carve: carveCell, bake: bakeCell, join: solvePortals };

type Kind = keyof typeof WORK;
type JobOf<K extends Kind> = Parameters<(typeof WORK)[K]>[0];
type ResultOf<K extends Kind> = ReturnType<(typeof WORK)[K]>;

export interface Task {
  readonly kind: Kind;
  readonly jobs: readonly unknown[];
  /** About how many triangles' worth of work it is. */
  readonly size: number;
  /** The shares of the whole bake that are done before and after it. */
  readonly progress: readonly number[];
}

/** A bake that hands out its long steps, and is given their results. */
export type Steps<Result> = Generator<Task, Result, unknown[]>;

/** The shares of a large bake of one layer that are done before and after each kind of task. */
const PROGRESS: Record<Kind, [number, number]> = { carve: [0.15, 0.3], bake: [0.3, 0.95], join: [0.95, 1] };

export function* perform<K extends Kind>(kind: K, jobs: readonly JobOf<K>[], size: number): Steps<ResultOf<K>[]> {
  return jobs.length === 0 ? [] : ((yield { kind, jobs, size, progress: PROGRESS[kind] }) as ResultOf<K>[]);
}

/** Has some steps count as a share of a larger bake, from a start on. */
export function* inShare<Result>(steps: Steps<Result>, start: number, share: number): Steps<Result> {
  let step = steps.next([]);
  while (!step.done) {
    step = steps.next(yield { ...step.value, progress: step.value.progress.map((done) => start + share * done) });
  }
  return step.value;
}

/** Does a task on this thread, a job at a time. It yields the share of a whole bake that is done. */
export function* doTask({ kind, jobs, progress: [before, after] }: Task): Generator<number, unknown[]> {
  const results: unknown[] = [];
  for (const job of jobs) {
    results.push(WORK[kind](job as never));
    yield before + ((after - before) * results.length) / jobs.length;
  }
  return results;
}

export function* doSteps<Result>(steps: Steps<Result>): Generator<number, Result> {
  let step = steps.next([]);
  while (!step.done) step = steps.next(yield* doTask(step.value));
  return step.value;
}

export function finish<Result>(work: Generator<number, Result>): Result {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}
