import type { QueryFilter } from "recast-navigation";
import type { Point } from "../../../mesh/geometry.js";
import type { Member, PluginAgentParameters } from "./member.js";

/** The everyday calls of Detour's own crowd. */
export interface RecastCrowd {
  /** The filter of the agents whose `queryFilterType` is this, from 0 to 15. A change holds from the next update on. */
  getFilter(filterIndex: number): QueryFilter;
  getAgent(agentIndex: number): RecastAgent | null;
  getAgents(): RecastAgent[];
  getActiveAgentCount(): number;
}

/** The everyday calls of one of Detour's own agents. Once the agent is removed, requests return false. */
export interface RecastAgent {
  readonly agentIndex: number;
  radius: number;
  maxSpeed: number;
  maxAcceleration: number;
  queryFilterType: number;
  updateParameters(parameters: PluginAgentParameters): void;
  /** As `agentGoto`, but the crowd's observable says nothing of it. */
  requestMoveTarget(position: Point): boolean;
  /** It walks at this velocity, within its `maxSpeed`, until the next request. */
  requestMoveVelocity(velocity: Point): boolean;
  /** It brakes, and stands. */
  resetMoveTarget(): void;
  teleport(position: Point): void;
  position(): Point;
  velocity(): Point;
}

/** @internal */
export function recastAgentOf(member: Member, agentIndex: number): RecastAgent {
  const { agent } = member;
  const request = (act: () => void): boolean => {
    if (!agent.isRemoved) act();
    return !agent.isRemoved;
  };
  const calls = {
    agentIndex,
    updateParameters: (parameters) => void request(() => member.tune(parameters)),
    requestMoveTarget: (position) => request(() => member.headFor(position)),
    requestMoveVelocity: (velocity) => request(() => agent.drive(velocity)),
    resetMoveTarget: () => void request(() => (agent.target = null)),
    teleport: (position) => void request(() => member.teleport(position)),
    position: () => agent.position,
    velocity: () => agent.velocity,
  } as RecastAgent;
  for (const name of ["radius", "maxSpeed", "maxAcceleration", "queryFilterType"] as const) {
    Object.defineProperty(calls, name, {
      get: () => (name === "queryFilterType" ? member.filterType : agent[name]),
      set: (value: number) => calls.updateParameters({ [name]: value }),
      enumerable: true,
    });
  }
  return calls;
}
