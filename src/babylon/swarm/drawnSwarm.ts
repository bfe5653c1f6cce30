import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { Crowd } from "../../crowd/crowd.js";
import { completeLook, type LookOptions } from "../look.js";
import { CpuInstances } from "./cpuInstances.js";
import type { SwarmMembers } from "./swarmMembers.js";
import { checkSwarmMesh, type InstancesFactory, SwarmMesh } from "./swarmMesh.js";

/** What the members of a swarm look like. */
export type SwarmModel = Mesh;

export type SwarmLookOptions = Partial<LookOptions>;

/** @internal Where a swarm is drawn. */
export interface Stage {
  readonly scene: Scene;
  readonly core: Crowd;
  readonly gpuInstances: InstancesFactory | null;
}

/** The side of a swarm that is seen. */
export abstract class DrawnSwarm {
  readonly mesh: Mesh;
  /** @internal */
  drawing!: SwarmMesh;
  private readonly look: LookOptions;

  /** @internal It checks the model and the options, and changes nothing. */
  constructor(
    private readonly stage: Stage,
    model: SwarmModel,
    options: SwarmLookOptions,
  ) {
    checkSwarmMesh(model, stage.scene);
    this.look = completeLook(options);
    this.mesh = model;
  }

  /** @internal Call once the first members have their agents. It does not throw. */
  protected startDrawing(members: SwarmMembers): void {
    const { core, gpuInstances } = this.stage;
    this.drawing = new SwarmMesh(this.mesh, members, core.roster, this.look, (mesh) =>
      core.backend.syncAsync === undefined ? new CpuInstances(mesh, core.roster) : gpuInstances!(mesh),
    );
  }
}
