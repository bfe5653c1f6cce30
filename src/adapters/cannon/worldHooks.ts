import type { Body, Constraint, ContactEquation, World } from "cannon-es";
import type { Point } from "../../mesh/geometry.js";

/** One driven body's part in a physics step. The calls run in order from `prepare` to `report`. */
export interface Rider {
  readonly body: Body;
  /** Whether the drive stands in for the body's friction in this step. */
  readonly glides: boolean;
  checkAlive(): boolean;
  prepare(): void;
  /** `sign` times the contact's normal points at the body. */
  touch(normal: Point, sign: number): void;
  steer(dt: number): void;
  afterSolve(): void;
  report(): void;
}

const hooksByWorld = new WeakMap<World, WorldHooks>();

/** Hooks all the drivers of a world into its steps, with one pass over its contacts however many they are. */
export class WorldHooks {
  private readonly riders = new Set<Rider>();
  private readonly ridersByBody = new Map<Body, Rider>();
  /** A constraint's `update` is the only call that cannon-es makes between finding contacts and solving them. */
  private readonly constraint = {
    equations: [],
    collideConnected: true,
    update: () => this.beforeSolve(),
    enable() {},
    disable() {},
  } as unknown as Constraint;

  static of(world: World): WorldHooks {
    return hooksByWorld.get(world) ?? new WorldHooks(world);
  }

  static riderOf(body: Body): Rider | undefined {
    return hooksByWorld.get(body.world!)?.ridersByBody.get(body);
  }

  private constructor(readonly world: World) {
    hooksByWorld.set(world, this);
    world.addConstraint(this.constraint);
    world.addEventListener("preStep", this.afterSolve);
    world.addEventListener("postStep", this.afterStep);
  }

  add(rider: Rider): void {
    this.riders.add(rider);
    this.ridersByBody.set(rider.body, rider);
  }

  /** Call after `rider.body` has been replaced. */
  rekey(rider: Rider, oldBody: Body): void {
    this.ridersByBody.delete(oldBody);
    this.ridersByBody.set(rider.body, rider);
  }

  remove(rider: Rider): void {
    this.riders.delete(rider);
    this.ridersByBody.delete(rider.body);
    // The world's loops over listeners and constraints throw if their list shrinks under them.
    queueMicrotask(() => this.unhookIfIdle());
  }

  private unhookIfIdle(): void {
    const { world } = this;
    if (this.riders.size > 0 || hooksByWorld.get(world) !== this) return;
    hooksByWorld.delete(world);
    world.removeConstraint(this.constraint);
    world.removeEventListener("preStep", this.afterSolve);
    world.removeEventListener("postStep", this.afterStep);
  }

  private beforeSolve(): void {
    const { world, riders } = this;
    if (!(world.dt > 0)) return;
    for (const rider of riders) rider.prepare();
    for (const contact of world.contacts) this.shareContact(contact);
    this.liftFriction();
    for (const rider of riders) rider.steer(world.dt);
  }

  private shareContact({ enabled, bi, bj, ni }: ContactEquation): void {
    // A trigger's contacts are listed, but never solved.
    if (!enabled || bi.isTrigger || bj.isTrigger) return;
    this.ridersByBody.get(bi)?.touch(ni, -1);
    this.ridersByBody.get(bj)?.touch(ni, 1);
  }

  /**
   * cannon-es bounds friction's impulse by μmg, not by μmg·dt. With default materials one contact takes 3 m/s from a
   * body in each step, which no bounded drive overcomes and no knock-back survives.
   */
  private liftFriction(): void {
    const { ridersByBody } = this;
    for (const friction of this.world.frictionEquations) {
      if (ridersByBody.get(friction.bi)?.glides || ridersByBody.get(friction.bj)?.glides) {
        friction.minForce = friction.maxForce = 0;
      }
    }
  }

  private readonly afterSolve = (): void => {
    for (const rider of this.riders) rider.afterSolve();
  };

  private readonly afterStep = (): void => {
    for (const rider of this.riders) rider.report();
  };
}
