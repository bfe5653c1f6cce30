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
}

/** A bake that hands out its long steps, and is given their results. */
export type Steps<Result> = Generator<Task, Result, unknown[]>;

/** The shares of a large bake that are done before and after each kind of task. */
export const PROGRESS: Record<Kind, [number, number]> = { carve: [0.15, 0.3], bake: [0.3, 0.95], join: [0.95, 1] };

export function* perform<K extends Kind>(kind: K, jobs: readonly JobOf<K>[], size: number): Steps<ResultOf<K>[]> {
  return jobs.length === 0 ? [] : ((yield { kind, jobs, size }) as ResultOf<K>[]);
}

/** Does a task on this thread, a job at a time. It yields the share of a whole bake that is done. */
export function* doTask({ kind, jobs }: Task): Generator<number, unknown[]> {
  const [before, after] = PROGRESS[kind];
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
