import type { Body } from "cannon-es";
import type { Facing } from "../../babylon/look.js";
import type { Agent } from "../../crowd/agent.js";
import type { Point } from "../../mesh/geometry.js";
import type { BodyDriverOptions, DrivingBehavior } from "../physics/driverInputs.js";
import { Tie } from "../physics/tie.js";
import { type BodyImpostor, DYNAMIC } from "./bodyInputs.js";
import { fixRotation, measureHeight, standUp } from "./posture.js";
import { type Rider, WorldHooks } from "./worldHooks.js";

/** `Body.SLEEPING`. */
const SLEEPING = 2;
/** A body that rises at this share of its agent's top speed has been launched, and the ground must not hold it back. */
const LAUNCH_SHARE = 0.1;

const load: Point = { x: 0, y: 0, z: 0 };

/** Takes a driven cannon-es body through the phases of each physics step. */
export class DrivenBody extends Tie implements Rider {
  glides = true;
  private wasFixed = false;
  private readonly hooks: WorldHooks;

  constructor(
    owner: Agent | DrivingBehavior,
    public body: Body,
    private readonly impostor: BodyImpostor | null,
    options: BodyDriverOptions,
  ) {
    super(owner, options);
    this.takeBody();
    this.hooks = WorldHooks.of(body.world!);
    this.hooks.add(this);
    impostor?.registerBeforePhysicsStep(this.poseImpostor);
    if (this.agent.link === null) this.report();
  }

  prepare(): void {
    if (!this.checkAlive()) return;
    this.readAgent();
    this.glides = this.role !== "free" || this.body.velocity.y > LAUNCH_SHARE * this.agent.maxSpeed;
    this.legs.forgetGround();
  }

  touch(normal: Point, sign: number): void {
    this.legs.touch(normal, sign);
  }

  steer(dt: number): void {
    const { body, legs } = this;
    if (this.role !== "driven" || body.type !== DYNAMIC) return;
    if (legs.wanted.x !== 0 || legs.wanted.z !== 0) body.wakeUp();
    if (body.sleepState === SLEEPING) return;
    const { velocity, force, mass } = body;
    load.x = force.x / mass;
    load.z = force.z / mass;
    legs.push(velocity, load, (1 - (1 - body.linearDamping) ** dt) / dt, this.agent.maxAcceleration, dt);
    const pushed = legs.drive === "force" ? force : velocity;
    const scale = legs.drive === "force" ? mass : dt;
    pushed.x += scale * legs.thrust.x;
    pushed.z += scale * legs.thrust.z;
    const weight = Math.max(-force.y, 0);
    force.x += weight * legs.slopeX;
    force.z += weight * legs.slopeZ;
  }

  afterSolve(): void {
    if (this.impostor === null) this.pose(this.hooks.world.dt);
  }

  report(): void {
    this.reportPosition(this.body.position);
  }

  protected keepBody(): boolean {
    const { impostor, body: oldBody } = this;
    const body = (impostor === null ? oldBody : impostor.physicsBody) as Body | null;
    if (impostor?.isDisposed || body?.world !== this.hooks.world) return false;
    if (body === oldBody) return true;
    // An impostor makes a new body when its shape changes.
    this.body = body;
    this.hooks.rekey(this, oldBody);
    this.takeBody();
    return true;
  }

  protected giveBodyBack(): void {
    const { impostor } = this;
    this.hooks.remove(this);
    if (this.isUpright) fixRotation(this.body, this.wasFixed);
    // Later, because the impostor may be looping over its callbacks.
    if (impostor !== null) queueMicrotask(() => impostor.unregisterBeforePhysicsStep(this.poseImpostor));
  }

  protected placeOnAgent(): void {
    const { body } = this;
    this.agent.getPositionToRef(body.position).y += this.heightOffset;
    body.previousPosition.copy(body.interpolatedPosition.copy(body.position));
    body.aabbNeedsUpdate = true;
    body.wakeUp();
  }

  protected setPace(x: number, z: number): void {
    this.body.velocity.set(x, 0, z);
    this.body.force.setZero();
  }

  protected standUp(facing: Facing, heading: number, mostTurn: number): void {
    standUp(this.body, facing, heading, mostTurn);
  }

  /** An impostor copies its mesh's pose over the body's in each step, which undoes a teleport, and calls this after that. */
  private readonly poseImpostor = (): void => {
    if (this.isTeleported && this.checkAlive()) this.placeOnAgent();
    this.pose(this.hooks.world.dt);
  };

  private takeBody(): void {
    const { body } = this;
    this.wasFixed = body.fixedRotation;
    if (this.isUpright) {
      standUp(body);
      fixRotation(body, true);
    }
    this.heightOffset = this.options.heightOffset ?? measureHeight(body);
  }
}
