import type { Body } from "cannon-es";
import { completeLook, type LookOptions, STILL_SHARE } from "../../babylon/look.js";
import type { Agent } from "../../crowd/agent.js";
import { AGENT_INTS, AgentInt } from "../../crowd/state/records.js";
import type { Point } from "../../mesh/geometry.js";
import { type BodyDriverOptions, type BodyImpostor, type DrivingBehavior, DYNAMIC } from "./driverInputs.js";
import { Legs } from "./legs.js";
import { fixRotation, measureHeight, standUp } from "./posture.js";
import { type Rider, WorldHooks } from "./worldHooks.js";

/** `Body.SLEEPING`. */
const SLEEPING = 2;
/** A body that rises at this share of its agent's top speed has been launched, and the ground must not hold it back. */
const LAUNCH_SHARE = 0.1;
const DEFAULT_LOOK = completeLook({});

const feet: Point = { x: 0, y: 0, z: 0 };

/** Ties one body to one agent, through the phases of each physics step. */
export class DrivenBody implements Rider {
  glides = true;
  private isReleased = false;
  /** The drive moves the body, or the agent carries it, or it is the game's for a manual crossing. */
  private role: "driven" | "carried" | "free" = "driven";
  /** Whether the body is yet to be put where a link has left the agent. */
  private mustLand = false;
  /** Whether the agent has been teleported since the last step. An impostor's mesh would undo that. */
  private isTeleported = false;
  private linkTurns: number;
  private heightOffset = 0;
  private wasFixed = false;
  private readonly wasSteerOnly: boolean;
  private readonly look: Pick<LookOptions, "facing" | "turnSpeed">;
  private readonly legs: Legs;
  private readonly hooks: WorldHooks;

  constructor(
    private readonly agent: Agent,
    private readonly behavior: DrivingBehavior | null,
    public body: Body,
    private readonly impostor: BodyImpostor | null,
    private readonly options: BodyDriverOptions,
  ) {
    this.legs = new Legs(options.drive ?? "velocity");
    this.look = behavior ?? DEFAULT_LOOK;
    this.linkTurns = this.readLinkTurns();
    this.wasSteerOnly = agent.steerOnly;
    (behavior ?? agent).steerOnly = true;
    this.takeBody();
    this.hooks = WorldHooks.of(body.world!);
    this.hooks.add(this);
    impostor?.registerBeforePhysicsStep(this.pose);
    agent.onTeleport = () => this.followTeleport();
    if (agent.link === null) this.report();
  }

  /** Lets go if the agent or the body has gone, and tells whether the tie still holds. */
  checkAlive(): boolean {
    if (this.isReleased) return false;
    const { impostor } = this;
    const body = (impostor === null ? this.body : impostor.physicsBody) as Body | null;
    if (this.agent.isRemoved || impostor?.isDisposed || body?.world !== this.hooks.world) this.release();
    else if (body !== this.body) this.replaceBody(body);
    return !this.isReleased;
  }

  release(): void {
    if (this.isReleased) return;
    const { agent, impostor } = this;
    this.isReleased = true;
    this.hooks.remove(this);
    agent.onTeleport = null;
    if (this.isUpright) fixRotation(this.body, this.wasFixed);
    const owner = this.behavior ?? (agent.isRemoved ? null : agent);
    if (owner !== null) owner.steerOnly = this.wasSteerOnly;
    // Later, because the impostor may be looping over its callbacks.
    if (impostor !== null) queueMicrotask(() => impostor.unregisterBeforePhysicsStep(this.pose));
  }

  prepare(): void {
    if (!this.checkAlive()) return;
    const { agent, legs } = this;
    // The count shows even a crossing that began and ended between two physics steps.
    const turns = this.readLinkTurns();
    const isOnLink = turns % 2 === 1;
    this.mustLand ||= turns !== this.linkTurns && !isOnLink;
    this.linkTurns = turns;
    if (isOnLink) this.role = agent.manualLinks ? "free" : "carried";
    else this.role = agent.steerOnly ? "driven" : "carried";
    this.glides = this.role !== "free" || this.body.velocity.y > LAUNCH_SHARE * agent.maxSpeed;
    agent.getDesiredVelocityToRef(legs.wanted);
    legs.forgetGround();
  }

  touch(normal: Point, sign: number): void {
    this.legs.touch(normal, sign);
  }

  steer(dt: number): void {
    const { body, legs } = this;
    if (this.role !== "driven" || body.type !== DYNAMIC) return;
    if (legs.wanted.x !== 0 || legs.wanted.z !== 0) body.wakeUp();
    if (body.sleepState !== SLEEPING) legs.push(body, this.agent.maxAcceleration, dt);
  }

  afterSolve(): void {
    if (this.impostor === null) this.pose();
  }

  report(): void {
    if (this.agent.isRemoved || this.role !== "driven" || this.mustLand) return;
    const { position } = this.body;
    feet.x = position.x;
    feet.y = position.y - this.heightOffset;
    feet.z = position.z;
    this.agent.setBodyPosition(feet);
  }

  /** An impostor copies its mesh's pose over the body's in each step, and calls this after that. */
  private readonly pose = (): void => {
    if (this.isReleased || this.agent.isRemoved) return;
    const { body, agent } = this;
    const { wanted } = this.legs;
    if (this.role === "carried" || this.mustLand) {
      this.placeOnAgent();
      body.velocity.setZero();
      body.force.setZero();
    } else if (this.isTeleported && this.impostor !== null) this.placeOnAgent();
    const speed = Math.sqrt(wanted.x ** 2 + wanted.z ** 2);
    if (this.mustLand && this.role === "driven" && speed > 0) {
      // A quick link ends at more than walking pace.
      const share = Math.min(1, agent.maxSpeed / speed);
      body.velocity.set(share * wanted.x, 0, share * wanted.z);
    }
    this.mustLand = this.isTeleported = false;
    if (!this.isUpright || this.role === "free") return;
    const { facing = this.look.facing, turnSpeed = this.look.turnSpeed } = this.options;
    const { dt } = this.hooks.world;
    if (dt <= 0 || speed <= STILL_SHARE * agent.maxSpeed) standUp(body);
    else standUp(body, facing, Math.atan2(wanted.x, wanted.z), turnSpeed * dt);
  };

  private get isUpright(): boolean {
    return this.options.upright ?? true;
  }

  private followTeleport(): void {
    if (!this.checkAlive()) return;
    this.linkTurns = this.readLinkTurns();
    this.mustLand = false;
    this.isTeleported = true;
    this.placeOnAgent();
    this.body.velocity.setZero();
  }

  private placeOnAgent(): void {
    const { body } = this;
    this.agent.getPositionToRef(body.position).y += this.heightOffset;
    body.previousPosition.copy(body.interpolatedPosition.copy(body.position));
    body.aabbNeedsUpdate = true;
    body.wakeUp();
  }

  private takeBody(): void {
    const { body } = this;
    this.wasFixed = body.fixedRotation;
    if (this.isUpright) {
      standUp(body);
      fixRotation(body, true);
    }
    this.heightOffset = this.options.heightOffset ?? measureHeight(body);
  }

  /** An impostor makes a new body when its shape changes. */
  private replaceBody(body: Body): void {
    const oldBody = this.body;
    this.body = body;
    this.hooks.rekey(this, oldBody);
    this.takeBody();
  }

  private readLinkTurns(): number {
    const { crowd, slot } = this.agent;
    return crowd.roster.agents.ints[slot * AGENT_INTS + AgentInt.linkTurns];
  }
}
