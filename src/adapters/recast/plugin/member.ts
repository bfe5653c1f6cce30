import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { IAgentParameters } from "@babylonjs/core/Navigation/INavigationEngine.js";
import type { Agent } from "../../../crowd/agent.js";
import type { Crowd } from "../../../crowd/crowd.js";
import { AGENT_INTS, AGENT_REALS, AgentInt, AgentReal } from "../../../crowd/state/records.js";
import type { NavField } from "../../../field/navField.js";
import { Way } from "../../../steering/course.js";
import { checkNotNegative, checkOptions, checkPoint, describe } from "../../../mesh/checks.js";
import type { Point } from "../../../mesh/geometry.js";
import { NavError } from "../../../mesh/navError.js";
import { checkFilterType, type CrowdFilters } from "./crowdFilters.js";

/** Only `radius`, `maxSpeed`, `maxAcceleration`, `reachRadius` and `queryFilterType` have an effect. */
export interface PluginAgentParameters extends Partial<IAgentParameters> {
  updateFlags?: number;
  obstacleAvoidanceType?: number;
  /** Which of `crowd.recastCrowd.getFilter` it walks by, from 0 to 15. Default 0. */
  queryFilterType?: number;
  userData?: unknown;
}

/** Those of recast-navigation. */
const DEFAULTS = { radius: 0.5, maxSpeed: 6, maxAcceleration: 20 };
/** Detour's agents walk on after the event, right up to the destination. Ours stop within this share of the reach. */
const STOPPING_SHARE = 0.05;
/** Detour allows an acceleration of 0, and the core does not. */
const LEAST_ACCELERATION = 1e-9;

/** @internal An agent of the plugin's crowd, with the node that it moves. */
export class Member {
  readonly agent: Agent;
  filterType = 0;
  /** Where the game sent it, until that has been reported. */
  private destination: Vector3 | null = null;
  private reachRadius: number;
  /** The node gets a vector of its own, as the one that it came with may be shared. */
  private readonly position = new Vector3();

  constructor(
    crowd: Crowd,
    private readonly filters: CrowdFilters,
    point: Point,
    parameters: PluginAgentParameters,
    readonly transform: TransformNode,
  ) {
    checkParameters(parameters);
    if (typeof transform !== "object" || transform === null) {
      throw new NavError(`addAgent needs a TransformNode to move, but it got ${describe(transform)}.`);
    }
    checkPoint("The agent's position", point);
    const profile = filters.profileOf(parameters.queryFilterType ?? 0);
    this.agent = crowd.addAgent(point, { ...DEFAULTS, profile: profile === "no floor" ? null : profile });
    this.reachRadius = parameters.radius ?? DEFAULTS.radius;
    this.agent.getPositionToRef(this.position);
    this.tune(parameters);
  }

  tune(parameters: PluginAgentParameters): void {
    checkParameters(parameters);
    const { agent } = this;
    this.filterType = parameters.queryFilterType ?? this.filterType;
    agent.radius = parameters.radius ?? agent.radius;
    agent.maxSpeed = parameters.maxSpeed ?? agent.maxSpeed;
    agent.maxAcceleration = Math.max(parameters.maxAcceleration ?? agent.maxAcceleration, LEAST_ACCELERATION);
    this.reachRadius = parameters.reachRadius || this.reachRadius;
    agent.reachRadius = STOPPING_SHARE * Math.min(this.reachRadius, agent.radius || this.reachRadius);
  }

  /** As in Detour, an agent whose filter passes no polygon stands still. */
  followFilter(): void {
    const { agent } = this;
    const profile = this.filters.profileOf(this.filterType);
    if (profile === "no floor") return agent.pause();
    if (agent.isPaused) agent.resume();
    if (agent.profile !== profile) agent.profile = profile;
  }

  goTo(destination: Point): void {
    this.headFor(destination);
    this.destination = new Vector3(destination.x, destination.y, destination.z);
  }

  headFor(destination: Point): void {
    checkPoint("destination", destination);
    const { x, y, z } = destination;
    this.agent.target = { x, y, z };
  }

  teleport(destination: Point): void {
    this.agent.teleport(destination);
    this.agent.target = null;
  }

  moveTransform(): void {
    this.transform.position = this.agent.getPositionToRef(this.position);
  }

  /** The destination, once, when the node is within a cylinder round it. That is the test of Babylon's plugin. */
  takeReachedDestination(): Vector3 | null {
    const { destination, position, reachRadius } = this;
    if (destination === null || Math.abs(position.y - destination.y) >= reachRadius) return null;
    if ((position.x - destination.x) ** 2 + (position.z - destination.z) ** 2 >= reachRadius ** 2) return null;
    this.destination = null;
    return destination;
  }

  corners(): Point[] {
    const { agent } = this;
    const target = agent.target as Point | null;
    if (target === null || agent.state === "arrived") return [];
    return this.field.findPath(agent.link?.to ?? agent.position, target).points.slice(agent.link ? 0 : 1);
  }

  /** Games ask for this every frame, so the agent's own waypoint is used where it has one. */
  nextCorner(): Point {
    const { agent } = this;
    const { agents, tables } = agent.crowd.roster;
    const int = agent.slot * AGENT_INTS;
    const isAimed = agent.state === "moving" && agents.ints[int + AgentInt.leg] === agent.goal.leg;
    if (agent.link) return agent.link.to;
    if (!isAimed || agents.ints[int + AgentInt.way] !== Way.waypoint) return this.corners()[0] ?? agent.position;
    const x = agents.reals[agent.slot * AGENT_REALS + AgentReal.wayX] + tables.origin.x;
    const z = agents.reals[agent.slot * AGENT_REALS + AgentReal.wayZ] + tables.origin.z;
    return this.field.moveAlong(agent.position, { x, y: 0, z });
  }

  private get field(): NavField {
    return this.agent.profile?.field ?? this.agent.crowd.field;
  }
}

function checkParameters(parameters: PluginAgentParameters): void {
  checkOptions("The agent's parameters", parameters);
  for (const name of ["radius", "maxSpeed", "maxAcceleration", "reachRadius"] as const) {
    if (parameters[name] !== undefined) checkNotNegative(name, parameters[name]);
  }
  if (parameters.queryFilterType !== undefined) checkFilterType("queryFilterType", parameters.queryFilterType);
}
