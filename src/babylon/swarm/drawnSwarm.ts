import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { checkBoolean } from "../../mesh/checks.js";
import { completeLook, type LookOptions } from "../look.js";
import type { SwarmMembers } from "./swarmMembers.js";
import { type Stage, SwarmMesh } from "./swarmMesh.js";
import { type Character, type CharacterOptions, readModel, type SwarmModel } from "./swarmModel.js";

export type { SwarmModel };

export interface SwarmLookOptions extends Partial<LookOptions>, CharacterOptions {
  /** With false every member is drawn in full detail, and its index is the number of its instance. Default true. */
  culling?: boolean;
}

/** The side of a swarm that is seen. */
export abstract class DrawnSwarm {
  /** @internal */
  drawing!: SwarmMesh;
  private readonly model: Mesh | Character;
  private readonly look: LookOptions & { culling: boolean };

  /** @internal It checks the model and the options, and changes nothing. */
  constructor(
    private readonly stage: Stage,
    model: SwarmModel,
    options: SwarmLookOptions,
  ) {
    const { culling = true } = options;
    checkBoolean("culling", culling);
    this.model = readModel(model, options, stage.scene);
    this.look = { ...completeLook(options), culling };
  }

  /** The mesh that draws the members: the one that was given, or for a character one of the swarm's own. */
  get mesh(): Mesh {
    return this.drawing.mesh;
  }

  /**
   * Resolves once the next frame will draw the swarm in full, or it has been disposed of. Clips, colours, scales and
   * culling need code that is loaded on demand. It needs no render loop.
   */
  async whenReadyAsync(): Promise<void> {
    await (await this.drawing.loadAsync())?.whenReadyAsync();
  }

  /** @internal Call once the first members have their agents. It does not throw. */
  protected startDrawing(members: SwarmMembers): void {
    this.drawing = new SwarmMesh(this.stage, this.model, members, this.look);
  }
}
