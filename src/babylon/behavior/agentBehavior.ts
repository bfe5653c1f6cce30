import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Agent, AgentState } from "../../crowd/agent.js";
import type { AgentSource } from "../../crowd/targetSources.js";
import type { NodeDriver } from "./nodeDriver.js";

/** A `NavAgentBehavior`, as its crowd and its pursuers know it. `instanceof NavAgentBehavior` gives the whole of it. */
export interface AgentBehavior {
  readonly name: string;
  readonly attachedNode: TransformNode | null;
  readonly state: AgentState;
  /** @internal */
  readonly source: AgentSource<Agent>;
  /** @internal */
  readonly driver: NodeDriver | null;
  init(): void;
  attach(node: TransformNode): void;
  detach(): void;
}
