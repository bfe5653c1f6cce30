import type { NavField } from "../../field/navField.js";
import { rebakeField, rebakeFieldAsync } from "../../field/rebake.js";
import { checkBoolean, checkOptions } from "../../mesh/checks.js";
import { type Prism, prismsOf } from "../../mesh/features/prisms.js";
import { completeObstacle, type NavObstacle } from "../../mesh/features/shapes.js";
import { NavError } from "../../mesh/navError.js";
import type { Backend, Roster } from "../state/roster.js";
import { packBlockers } from "./blockers.js";
import { type Door, Obstacle } from "./obstacle.js";
import { takeUp } from "./takeUp.js";

/** What a world needs of its crowd. */
interface Host {
  readonly roster: Roster;
  readonly backend: Backend;
  readonly onFieldChange: ((field: NavField) => void) | null;
  readonly onRebakeError: ((error: Error) => void) | null;
}

/** The obstacles at one moment. */
interface Snapshot {
  /** How many changes had been made. */
  version: number;
  shapes: NavObstacle[];
  /** The `solid` of each enabled obstacle. */
  solids: Set<NavObstacle>;
}

interface Waiter {
  version: number;
  promise: Promise<void>;
  resolve(): void;
  reject(error: unknown): void;
}

/** The obstacles of one crowd, and the re-bakes that keep its field up with them. At most one runs at a time. */
export class World {
  readonly obstacles = new Set<Obstacle>();
  /** Tells the game of a failure, and returns whether anybody listened. */
  tellError = (error: Error): boolean => {
    const { onRebakeError } = this.host;
    onRebakeError?.(error);
    return Boolean(onRebakeError);
  };
  private version = 0;
  /** What the field in use holds. */
  private held: Snapshot;
  private running: { snapshot: Snapshot; controller: AbortController } | null = null;
  private timer: ReturnType<typeof setTimeout> | null = null;
  private waiters: Waiter[] = [];
  private areBlockersStale = false;
  private readonly prisms = new WeakMap<NavObstacle, Prism[]>();

  constructor(
    private readonly host: Host,
    public field: NavField,
    private readonly autoRebake: boolean,
  ) {
    for (const obstacle of field.obstacles) this.obstacles.add(new Obstacle(this, obstacle));
    this.held = this.takeSnapshot();
    field.store!.users++;
  }

  add(given: NavObstacle): Obstacle {
    const obstacle = new Obstacle(this, completeObstacle("The obstacle", given));
    this.obstacles.add(obstacle);
    this.noteChange();
    return obstacle;
  }

  addDoor(given: NavObstacle & { open?: boolean }): Door {
    checkOptions("The door", given);
    const { open, ...obstacle } = given;
    if (open === undefined) return this.add(obstacle);
    checkBoolean("The door's open", open);
    if (obstacle.enabled === open) throw new NavError(`The door's open and enabled are both ${open}. Give only one.`);
    return this.add({ ...obstacle, enabled: obstacle.enabled ?? !open });
  }

  noteChange(): void {
    this.version++;
    this.areBlockersStale = true;
    if (this.autoRebake) this.schedule();
  }

  /** The shapes of a running re-bake block too, so that nobody walks onto floor that is about to go. */
  refreshBlockers(): void {
    if (!this.areBlockersStale) return;
    const solids = new Set(this.running?.snapshot.solids);
    for (const { enabled, solid } of this.obstacles) if (enabled) solids.add(solid);
    const prisms = [...solids].flatMap((solid) => (this.held.solids.has(solid) ? [] : this.prismsOf(solid)));
    this.host.roster.blockers = packBlockers(this.field.tables, prisms);
    this.areBlockersStale = false;
  }

  rebakeAsync(): Promise<void> {
    const { version } = this;
    if (this.held.version === version) return Promise.resolve();
    const last = this.waiters.at(-1);
    if (last?.version === version) return last.promise;
    const waiter = { version } as Waiter;
    waiter.promise = new Promise((resolve, reject) => Object.assign(waiter, { resolve, reject }));
    this.waiters.push(waiter);
    this.schedule();
    return waiter.promise;
  }

  rebake(): void {
    if (this.held.version === this.version) return;
    this.cancel();
    const snapshot = this.takeSnapshot();
    try {
      this.swap(rebakeField(this.field, snapshot.shapes), snapshot);
    } catch (error) {
      for (const waiter of this.takeWaiters(snapshot)) waiter.reject(error);
      throw error;
    }
    this.host.onFieldChange?.(this.field);
  }

  dispose(): void {
    this.cancel();
    this.obstacles.clear();
    this.field.store!.users--;
    for (const waiter of this.waiters.splice(0)) {
      // Closing a level is no fault, so a promise that nobody awaits stays quiet.
      waiter.promise.catch(() => {});
      waiter.reject(new NavError("The crowd was disposed of before its re-bake had ended."));
    }
  }

  /** A task of its own comes after all the changes of this frame. */
  private schedule(): void {
    if (this.running === null) this.timer ??= setTimeout(() => void this.runAsync(), 0);
  }

  private cancel(): void {
    if (this.timer !== null) clearTimeout(this.timer);
    this.running?.controller.abort();
    this.timer = this.running = null;
    this.areBlockersStale = true;
  }

  /** Later changes never cancel it. Otherwise an obstacle that moves every frame would hold up all the others. */
  private async runAsync(): Promise<void> {
    const snapshot = this.takeSnapshot();
    const controller = new AbortController();
    let failure: Error | null = null;
    this.timer = null;
    this.running = { snapshot, controller };
    try {
      const field = await rebakeFieldAsync(this.field, snapshot.shapes, { signal: controller.signal });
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
    this.held = snapshot;
    this.areBlockersStale = true;
    for (const waiter of this.takeWaiters(snapshot)) waiter.resolve();
  }

  private takeSnapshot(): Snapshot {
    const obstacles = [...this.obstacles];
    return {
      version: this.version,
      shapes: obstacles.map(({ shape }) => shape),
      solids: new Set(obstacles.filter(({ enabled }) => enabled).map(({ solid }) => solid)),
    };
  }

  private takeWaiters({ version }: Snapshot): Waiter[] {
    const due = this.waiters.filter((waiter) => waiter.version <= version);
    this.waiters = this.waiters.slice(due.length);
    return due;
  }

  private prismsOf(solid: NavObstacle): Prism[] {
    const prisms = this.prisms.get(solid) ?? prismsOf(solid, this.field.tables.origin, this.field.clearance);
    this.prisms.set(solid, prisms);
    return prisms;
  }
}
