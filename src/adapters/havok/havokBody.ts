import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Observer } from "@babylonjs/core/Misc/observable.js";
import type { IPhysicsEngine } from "@babylonjs/core/Physics/IPhysicsEngine.js";
import type { IPhysicsCollisionEvent } from "@babylonjs/core/Physics/v2/IPhysicsEnginePlugin.js";
import type { PhysicsBody } from "@babylonjs/core/Physics/v2/physicsBody.js";
import type { PhysicsShape } from "@babylonjs/core/Physics/v2/physicsShape.js";
import type { HavokPlugin } from "@babylonjs/core/Physics/v2/Plugins/havokPlugin.js";
import { freshWorldMatrix, NodePose } from "../../babylon/behavior/nodePose.js";
import { type Facing, FACING_YAWS } from "../../babylon/look.js";
import type { Agent } from "../../crowd/agent.js";
import type { BodyDriverOptions, DrivingBehavior } from "../physics/driverInputs.js";
import { Tie } from "../physics/tie.js";
import { liftFriction, restoreFriction } from "./friction.js";
import { type Rider, SceneHooks } from "./sceneHooks.js";

/** `PhysicsMotionType.DYNAMIC`. */
export const DYNAMIC = 2;
/** `PhysicsPrestepType.TELEPORT`, with which a body takes its node's pose before each step. */
const TELEPORT = 1;

const ZERO = Vector3.Zero();
const velocity = new Vector3();
const place = new Vector3();

/** Takes a driven Havok body through each physics step. It places and turns the body through its node. */
export class HavokBody extends Tie implements Rider {
  private readonly physics: IPhysicsEngine;
  private readonly hooks: SceneHooks;
  private readonly nodePose: NodePose;
  private readonly contacts: Observer<IPhysicsCollisionEvent>;
  private readonly oldPrestep: number;
  private readonly oldInertia: Vector3 | undefined;
  private shape: PhysicsShape | null = null;
  /** The body's gravity factor while a step runs without it, and otherwise 0. */
  private heldGravity = 0;

  constructor(
    owner: Agent | DrivingBehavior,
    readonly body: PhysicsBody,
    options: BodyDriverOptions,
  ) {
    super(owner, options);
    const scene = body.transformNode.getScene();
    this.physics = scene.getPhysicsEngine()!;
    this.nodePose = new NodePose(body.transformNode);
    this.oldPrestep = body.getPrestepType();
    this.oldInertia = body.getMassProperties().inertia;
    body.setPrestepType(TELEPORT);
    this.takeShape();
    if (this.isUpright) {
      // To Havok, no inertia means that nothing can turn the body.
      this.setInertia(Vector3.Zero());
      this.standUp("none", 0, 0);
    }
    body.setCollisionCallbackEnabled(true);
    this.contacts = body.getCollisionObservable().add(({ normal, impulse }) => {
      // Havok also reports what the body is only near to.
      if (normal !== null && impulse > 0) this.legs.touch(normal, -1);
    });
    this.hooks = SceneHooks.of(scene);
    this.hooks.add(this);
    if (this.agent.link === null) this.report();
  }

  beforeStep(dt: number): void {
    this.readAgent();
    if (this.isTeleported) {
      // A behavior has put the node there too, by a `heightOffset` of its own.
      this.placeOnAgent();
      this.legs.forgetGround();
    }
    this.pose(dt);
    if (this.role === "driven" && this.body.getMotionType() === DYNAMIC) this.steer(dt);
    this.legs.forgetGround();
  }

  afterStep(): void {
    this.restoreGravity();
    if (this.role === "carried") this.placeOnAgent();
    else this.report();
  }

  protected keepBody(): boolean {
    if (!this.isInWorld) return false;
    if (this.body.shape !== this.shape) this.takeShape();
    return true;
  }

  protected giveBodyBack(): void {
    const { body } = this;
    this.hooks.remove(this);
    this.contacts.remove(true);
    if (this.shape !== null) restoreFriction(this.shape);
    if (!this.isInWorld) return;
    this.restoreGravity();
    if (this.isUpright) this.setInertia(this.oldInertia);
    // The body may not have taken the node's last pose yet, as after a teleport.
    body.setPrestepType(TELEPORT);
    (this.physics.getPhysicsPlugin() as HavokPlugin).setPhysicsBodyTransformation(body, body.transformNode);
    body.setPrestepType(this.oldPrestep);
  }

  protected placeOnAgent(): void {
    this.agent.getPositionToRef(place).y += this.heightOffset;
    if (this.nodePose.readParent()) this.nodePose.moveTo(place);
  }

  protected setPace(x: number, z: number): void {
    this.body.setLinearVelocity(velocity.set(x, 0, z));
  }

  protected standUp(facing: Facing, heading: number, mostTurn: number): void {
    const { nodePose } = this;
    this.body.setAngularVelocity(ZERO);
    if (!nodePose.readParent()) return;
    nodePose.straighten();
    if (facing !== "none") nodePose.turn(FACING_YAWS[facing], heading, mostTurn);
  }

  private get isInWorld(): boolean {
    const { body } = this;
    return !body.isDisposed && body.transformNode.getScene().getPhysicsEngine() === this.physics;
  }

  /** Babylon applies a force as an impulse, so the velocity holds every load already. */
  private steer(dt: number): void {
    const { body, legs } = this;
    body.getLinearVelocityToRef(velocity);
    legs.push(velocity, ZERO, body.getLinearDamping(), this.agent.maxAcceleration, dt);
    velocity.addInPlaceFromFloats(dt * legs.thrust.x, 0, dt * legs.thrust.z);
    if (legs.slopeX !== 0 || legs.slopeZ !== 0) this.leanIntoSlope(dt);
    body.setLinearVelocity(velocity);
  }

  /**
   * Havok spreads gravity over a step, so a push against the slide that came all at its start would carry the body
   * uphill. Both are given at once, which presses the body straight into the slope.
   */
  private leanIntoSlope(dt: number): void {
    const { body, legs } = this;
    const { gravity } = this.physics;
    this.heldGravity = body.getGravityFactor();
    body.setGravityFactor(0);
    gravity.scaleAndAddToRef(this.heldGravity * dt, velocity);
    const fall = Math.max(-gravity.y * this.heldGravity * dt, 0);
    velocity.addInPlaceFromFloats(fall * legs.slopeX, 0, fall * legs.slopeZ);
  }

  private restoreGravity(): void {
    if (this.heldGravity !== 0 && this.body.getGravityFactor() === 0) this.body.setGravityFactor(this.heldGravity);
    this.heldGravity = 0;
  }

  private report(): void {
    const node = this.body.transformNode;
    this.reportPosition(node.parent ? freshWorldMatrix(node).getTranslationToRef(place) : node.position);
  }

  private takeShape(): void {
    if (this.shape !== null) restoreFriction(this.shape);
    const shape = (this.shape = this.body.shape);
    if (shape === null) return;
    liftFriction(shape);
    this.heightOffset = this.options.heightOffset ?? -shape.getBoundingBox().minimum.y;
  }

  private setInertia(inertia: Vector3 | undefined): void {
    this.body.setMassProperties({ ...this.body.getMassProperties(), inertia });
  }
}
