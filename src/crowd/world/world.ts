import type { Contents } from "../../bake/plan/contents.js";
import { nextTask } from "../../bake/worker/bakeInSlices.js";
import type { NavField } from "../../field/navField.js";
import { changeField, changeFieldAsync } from "../../field/rebake.js";
import { NavError } from "../../mesh/navError.js";
import { packBlockers } from "./blockers.js";
import { Obstacle } from "./obstacle.js";
import { Parts } from "./parts.js";
import { Profile } from "./profile.js";
import { Profiles } from "./profiles.js";
import { type Stepper, takeUp } from "./takeUp.js";
import { type Solids, solidsOf, Unbaked } from "./unbaked.js";

/** What a world needs of its crowd. */
interface Host extends Stepper {
  readonly onFieldChange: ((field: NavField) => void) | null;
  readonly onRebakeError: ((error: Error) => void) | null;
}

/** The world at one moment. */
interface Snapshot {
  /** How many changes had been made. */
  version: number;
  contents: Contents;
  /** Only of the obstacles that have changed. */
  solids: Solids;
}

interface Waiter {
  version: number;
  promise: Promise<void>;
  resolve(): void;
  reject(error: unknown): void;
}

/** The floor, obstacles, areas and links of one crowd, and the re-bakes that keep its field up with them. At most one runs at a time. */
export class World {
  readonly parts: Parts;
  readonly profiles: Profiles;
  /** Tells the game of a failure, and returns whether anybody listened. */
  tellError = (error: Error): boolean => {
    const { onRebakeError } = this.host;
    onRebakeError?.(error);
    return Boolean(onRebakeError);
  };
  private version = 0;
  /** How many of the changes the field in use holds. */
  private heldVersion = 0;
  private running: { snapshot: Snapshot; controller: AbortController } | null = null;
  private scheduled: Promise<void> | null = null;
  private waiters: Waiter[] = [];
  private areBlockersStale = false;
  private readonly unbaked = new Unbaked();

  constructor(
    private readonly host: Host,
    public field: NavField,
    private readonly autoRebake: boolean,
  ) {
    this.parts = new Parts(field.bake.contents, this);
    this.profiles = new Profiles(this, host.roster);
    this.unbaked.settle(solidsOf(this.parts.obstacles.handles));
    field.store!.users++;
  }

  noteChange(handle: object): void {
    this.version++;
    if (handle instanceof Obstacle) {
      this.unbaked.add(handle);
      this.areBlockersStale = true;
    }
    if (handle instanceof Profile) this.profiles.areNamesUnchecked = true;
    if (this.autoRebake) this.schedule();
  }

  /** The shapes of a running re-bake block too, so that nobody walks onto floor that is about to go. */
  refreshBlockers(): void {
    if (!this.areBlockersStale) return;
    const { roster } = this.host;
    const solids = this.unbaked.solidsBeyond(this.running?.snapshot.solids);
    const blockers = roster.layers.map((tables, layer) =>
      packBlockers(tables, this.unbaked.prismsOf(solids, this.field.bake, layer)),
    );
    roster.blockers = blockers.some((each) => each !== null) ? blockers : null;
    this.areBlockersStale = false;
  }

  rebakeAsync(): Promise<void> {
    const { version } = this;
    if (this.heldVersion === version) return Promise.resolve();
    const last = this.waiters.at(-1);
    if (last?.version === version) return last.promise;
    const waiter = { version } as Waiter;
    waiter.promise = new Promise((resolve, reject) => Object.assign(waiter, { resolve, reject }));
    this.waiters.push(waiter);
    this.schedule();
    return waiter.promise;
  }

  rebake(): void {
    if (this.heldVersion === this.version) return;
    this.cancel();
    const snapshot = this.takeSnapshot();
    try {
      this.swap(changeField(this.field, snapshot.contents), snapshot);
    } catch (error) {
      for (const waiter of this.takeWaiters(snapshot)) waiter.reject(error);
      throw error;
    }
    this.host.onFieldChange?.(this.field);
  }

  dispose(): void {
    this.cancel();
    this.parts.clear();
    this.field.store!.users--;
    for (const waiter of this.waiters.splice(0)) {
      // Closing a level is no fault, so a promise that nobody awaits stays quiet.
      waiter.promise.catch(() => {});
      waiter.reject(new NavError("The crowd was disposed of before its re-bake had ended."));
    }
  }

  /** A task comes after all the changes of this frame. A microtask would hold up its painting, and could do so for ever. */
  private schedule(): void {
    if (this.running !== null || this.scheduled !== null) return;
    const scheduled: Promise<void> = nextTask().then(() =>
      this.scheduled === scheduled ? this.runAsync() : undefined,
    );
    this.scheduled = scheduled;
  }

  private cancel(): void {
    this.running?.controller.abort();
    this.scheduled = this.running = null;
    this.areBlockersStale = true;
  }

  /** Later changes never cancel it. Otherwise an obstacle that moves every frame would hold up all the others. */
  private async runAsync(): Promise<void> {
    const snapshot = this.takeSnapshot();
    const controller = new AbortController();
    let failure: Error | null = null;
    this.scheduled = null;
    this.running = { snapshot, controller };
    try {
      const field = await changeFieldAsync(this.field, snapshot.contents, controller.signal);
      if (controller.signal.aborted) return;
      this.swap(field, snapshot);
    } catch (error) {
      if (controller.signal.aborted) return;
      failure = error as Error;
    }
    this.running = null;
    this.areBlockersStale = true;
    const refused = this.takeWaiters(snapshot);
    for (const waiter of refused) waiter.reject(failure);
    if (this.waiters.length > 0 || (this.autoRebake && this.version > snapshot.version)) this.schedule();
    if (failure === null) this.host.onFieldChange?.(this.field);
    else if (!this.tellError(failure) && refused.length === 0) {
      console.warn(`Harmonav keeps the old field, because a re-bake failed. ${failure.message}`);
    }
  }

  private swap(field: NavField, snapshot: Snapshot): void {
    this.refreshBlockers();
    takeUp(this.host, this.field, field);
    this.field = field;
    this.heldVersion = snapshot.version;
    this.unbaked.settle(snapshot.solids);
    this.areBlockersStale = true;
    for (const waiter of this.takeWaiters(snapshot)) waiter.resolve();
  }

  private takeSnapshot(): Snapshot {
    return { version: this.version, contents: this.parts.contents, solids: this.unbaked.solids };
  }

  private takeWaiters({ version }: Snapshot): Waiter[] {
    const due = this.waiters.filter((waiter) => waiter.version <= version);
    this.waiters = this.waiters.slice(due.length);
    return due;
  }
}
