import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Agent } from "../../crowd/agent.js";
import { AGENT_INTS, AGENT_REALS, AgentInt, AgentReal } from "../../crowd/state/records.js";
import { Spot } from "../../mesh/spot.js";
import { FACING_YAWS, type LookOptions, STILL_SHARE } from "../look.js";
import { freshWorldMatrix, NodePose } from "./nodePose.js";
import type { Pace } from "../pace.js";
import { Trail } from "./trail.js";

/** A node closes on an agent that has stopped at no less than this share of its top speed. */
const CLOSING_SHARE = 0.1;

/** A way round that is this many times as long as the agent can have walked is not the one that it took. */
const DETOUR_SLACK = 4;

const reported = new Spot();
const world = new Vector3();

/** Keeps a node on its agent. */
export class NodeDriver {
  private readonly pose: NodePose;
  private readonly trail: Trail;
  private linkTurns = 0;
  /** Whether the trail still ends at the agent. */
  private isOnTrail = false;
  /** How old the trail's end was at the last update, in seconds. */
  private lag = 0;
  private hasWalked = false;

  constructor(
    private readonly node: TransformNode,
    private readonly agent: Agent,
    private readonly look: LookOptions,
  ) {
    this.pose = new NodePose(node);
    this.trail = new Trail(agent);
  }

  /** Before an update: tells an agent that only steers where its node is. */
  readNode(): void {
    if (!this.agent.steerOnly) return;
    freshWorldMatrix(this.node).getTranslationToRef(world);
    world.y -= this.look.heightOffset;
    this.agent.setBodyPosition(world);
  }

  /** Has a node that is behind its agent catch up at once. */
  catchUp(seconds: number): void {
    if (this.takeCharge()) this.jump(seconds);
  }

  /** Puts the node where the agent was last seen. It turns as far as it could have in `seconds`. */
  jump(seconds: number): void {
    this.trail.restartAt(this.readSpot());
    this.isOnTrail = true;
    this.agent.getVelocityToRef(world);
    this.show(world.x, world.z, seconds);
  }

  update({ elapsed, lag, delay }: Pace): void {
    const { trail, agent } = this;
    const mostWay = DETOUR_SLACK * agent.maxSpeed * (this.lag + elapsed);
    this.lag = lag;
    if (!this.takeCharge()) return;
    if (delay === 0 || !this.isOnTrail || !agent.isOnFloor) return this.jump(elapsed);
    const { x, z } = trail.shown;
    trail.extendTo(this.readSpot(), mostWay);
    // The way to where the agent is by now changes smoothly, however unevenly the reports come.
    const agentSpeed = agent.getVelocityToRef(world).length();
    const speed = (trail.length + agentSpeed * lag) / delay;
    const least = agentSpeed > STILL_SHARE * agent.maxSpeed ? 0 : CLOSING_SHARE * agent.maxSpeed;
    trail.advance(Math.min(Math.max(speed, least), agent.maxSpeed) * elapsed);
    this.show((trail.shown.x - x) / elapsed, (trail.shown.z - z) / elapsed, elapsed);
  }

  /**
   * Whether the node is ours to move. A body is its controller's but for a link's default motion, and a manual crossing
   * is the game's once that has heard of it.
   */
  private takeCharge(): boolean {
    const { agent } = this;
    const turns = agent.crowd.roster.agents.ints[agent.slot * AGENT_INTS + AgentInt.linkTurns];
    const isOnLink = turns % 2 === 1;
    const isByLink = isOnLink || turns !== this.linkTurns;
    const isManual = isOnLink && agent.manualLinks && (agent.steerOnly || agent.link !== null);
    this.linkTurns = turns;
    if (isByLink || agent.steerOnly) this.isOnTrail = false;
    return !isManual && (isByLink || !agent.steerOnly);
  }

  private readSpot(): Spot {
    const { slot, crowd } = this.agent;
    const { reals, ints } = crowd.roster.agents;
    reported.x = reals[slot * AGENT_REALS + AgentReal.x];
    reported.y = reals[slot * AGENT_REALS + AgentReal.y];
    reported.z = reals[slot * AGENT_REALS + AgentReal.z];
    reported.triangle = ints[slot * AGENT_INTS + AgentInt.triangle];
    return reported;
  }

  private show(velocityX: number, velocityZ: number, seconds: number): void {
    const { pose, look, agent } = this;
    const { shown } = this.trail;
    const { origin } = agent.crowd.roster.tables;
    if (!pose.readParent()) return;
    const isMoving = velocityX ** 2 + velocityZ ** 2 > (STILL_SHARE * agent.maxSpeed) ** 2;
    if (isMoving && seconds > 0 && look.facing !== "none") {
      pose.turn(FACING_YAWS[look.facing], Math.atan2(velocityX, velocityZ), look.turnSpeed * seconds);
    }
    pose.moveTo(world.set(shown.x + origin.x, shown.y + origin.y + look.heightOffset, shown.z + origin.z));
    if (isMoving && !this.hasWalked) warnOfFrozenParts(this.node);
    this.hasWalked ||= isMoving;
  }
}

function warnOfFrozenParts(node: TransformNode): void {
  const part = node.getChildTransformNodes().find((child) => child.isWorldMatrixFrozen);
  if (part === undefined) return;
  console.warn(
    `Harmonav: "${part.name}" has a frozen world matrix, so it stays behind as "${node.name}" walks. Call its unfreezeWorldMatrix().`,
  );
}
