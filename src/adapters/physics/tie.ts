import { completeLook, type Facing, type LookOptions, STILL_SHARE } from "../../babylon/look.js";
import { Agent } from "../../crowd/agent.js";
import { AGENT_INTS, AgentInt } from "../../crowd/state/records.js";
import type { Point } from "../../mesh/geometry.js";
import { NavError } from "../../mesh/navError.js";
import { agentOf, type BodyDriverOptions, checkDriverOptions, type DrivingBehavior } from "./driverInputs.js";
import { Legs } from "./legs.js";

const DEFAULT_LOOK = completeLook({});

const tiesByOwner = new WeakMap<Agent | DrivingBehavior, Tie>();
const feet: Point = { x: 0, y: 0, z: 0 };

/** Throws unless `owner` can begin to drive a body with these options. */
export function checkDriver(owner: Agent | DrivingBehavior, options: BodyDriverOptions): void {
  agentOf(owner);
  checkDriverOptions(options);
  if (tiesByOwner.get(owner)?.checkAlive()) {
    throw new NavError("This agent already drives a body. Dispose of that driver first.");
  }
}

/** Ties one body to one agent, whatever the physics engine: who moves whom, over links and teleports. */
export abstract class Tie {
  protected readonly agent: Agent;
  protected readonly options: BodyDriverOptions;
  protected readonly legs: Legs;
  /** The drive moves the body, or the agent carries it, or it is the game's for a manual crossing. */
  protected role: "driven" | "carried" | "free" = "driven";
  protected heightOffset = 0;
  /** Whether the agent has been teleported since the last `pose`. */
  protected isTeleported = false;
  private isReleased = false;
  /** Whether the body is yet to be put where a link has left the agent. */
  private mustLand = false;
  private linkTurns: number;
  private readonly wasSteerOnly: boolean;
  private readonly look: Pick<LookOptions, "facing" | "turnSpeed">;

  constructor(
    private readonly owner: Agent | DrivingBehavior,
    options: BodyDriverOptions,
  ) {
    this.agent = agentOf(owner);
    this.options = { ...options };
    this.legs = new Legs(options.drive ?? "velocity");
    this.look = owner instanceof Agent ? DEFAULT_LOOK : owner;
    this.linkTurns = this.readLinkTurns();
    this.wasSteerOnly = owner.steerOnly;
    owner.steerOnly = true;
    this.agent.onTeleport = () => this.followTeleport();
    tiesByOwner.set(owner, this);
  }

  /** Lets go if the agent or the body has gone, and tells whether the tie still holds. */
  checkAlive(): boolean {
    if (!this.isReleased && (this.agent.isRemoved || !this.keepBody())) this.release();
    return !this.isReleased;
  }

  release(): void {
    if (this.isReleased) return;
    const { agent, owner } = this;
    this.isReleased = true;
    agent.onTeleport = null;
    this.giveBodyBack();
    if (owner !== agent || !agent.isRemoved) owner.steerOnly = this.wasSteerOnly;
  }

  /** Whether the body is still in its world. Takes up any change of its shape. */
  protected abstract keepBody(): boolean;
  protected abstract giveBodyBack(): void;
  /** Puts the body's feet on the agent. */
  protected abstract placeOnAgent(): void;
  /** Sets a level velocity, and drops whatever else would move the body. */
  protected abstract setPace(x: number, z: number): void;
  /** Takes the tilt and the spin out of the body, and turns its `facing` side by at most `mostTurn` towards `heading`. */
  protected abstract standUp(facing: Facing, heading: number, mostTurn: number): void;

  protected get isUpright(): boolean {
    return this.options.upright ?? true;
  }

  /** Call at the start of each physics step. */
  protected readAgent(): void {
    const { agent } = this;
    // The count shows even a crossing that began and ended between two physics steps.
    const turns = this.readLinkTurns();
    const isOnLink = turns % 2 === 1;
    this.mustLand ||= turns !== this.linkTurns && !isOnLink;
    this.linkTurns = turns;
    if (isOnLink) this.role = agent.manualLinks ? "free" : "carried";
    else this.role = agent.steerOnly ? "driven" : "carried";
    agent.getDesiredVelocityToRef(this.legs.wanted);
  }

  /** Carries, lands and turns the body. Call once in each physics step. */
  protected pose(dt: number): void {
    if (this.isReleased || this.agent.isRemoved) return;
    const { agent, role } = this;
    const { x, z } = this.legs.wanted;
    const speed = Math.sqrt(x * x + z * z);
    if (role === "carried" || this.mustLand) {
      this.placeOnAgent();
      // A quick link ends at more than walking pace.
      const share = role === "driven" && speed > 0 ? Math.min(1, agent.maxSpeed / speed) : 0;
      this.setPace(share * x, share * z);
    }
    this.mustLand = this.isTeleported = false;
    if (!this.isUpright || role === "free") return;
    const { facing = this.look.facing, turnSpeed = this.look.turnSpeed } = this.options;
    if (dt <= 0 || speed <= STILL_SHARE * agent.maxSpeed) this.standUp("none", 0, 0);
    else this.standUp(facing, Math.atan2(x, z), turnSpeed * dt);
  }

  /** Tells the agent where its body is. */
  protected reportPosition(position: Point): void {
    if (this.agent.isRemoved || this.role !== "driven" || this.mustLand) return;
    feet.x = position.x;
    feet.y = position.y - this.heightOffset;
    feet.z = position.z;
    this.agent.setBodyPosition(feet);
  }

  private followTeleport(): void {
    if (!this.checkAlive()) return;
    this.linkTurns = this.readLinkTurns();
    this.mustLand = false;
    this.isTeleported = true;
    this.placeOnAgent();
    this.setPace(0, 0);
  }

  private readLinkTurns(): number {
    const { crowd, slot } = this.agent;
    return crowd.roster.agents.ints[slot * AGENT_INTS + AgentInt.linkTurns];
  }
}
