import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Obstacle } from "../../crowd/world/obstacle.js";
import { checkBoolean, checkOptions } from "../../mesh/checks.js";
import type { NavObstacle, Shape } from "../../mesh/features/shapes.js";
import { NavError } from "../../mesh/navError.js";
import { MeshSolid } from "./meshSolid.js";

/** For an obstacle that takes its shape from a mesh. */
export interface MeshObstacleOptions {
  /** Whether it keeps up as the mesh moves, turns, scales, is disabled or is disposed of. Default false. */
  follow?: boolean;
  /** By default the mesh's. */
  name?: string;
  /** How far an agent's centre stays from it. By default the bake's `clearance`. */
  clearance?: number;
  /** By default whether the mesh is enabled. */
  enabled?: boolean;
}

interface Follower {
  readonly obstacle: Obstacle;
  readonly solid: MeshSolid;
  hasShape: boolean;
  /** Only a change of this switches the obstacle, so that the game can open and shut it too. */
  wasSolid: boolean;
}

/** Stands in, disabled, until a followed mesh has a shape. */
const NO_SHAPE: Shape = { type: "cylinder", center: { x: 0, y: 0, z: 0 }, radius: 1e-9, height: 1e-9 };

/** Makes obstacles of meshes, and keeps those that follow theirs up to date. */
export class MeshObstacles {
  private readonly followers: Follower[] = [];

  /** Anything but a node goes to `place` as it is. */
  add(
    source: NavObstacle | TransformNode,
    options: (MeshObstacleOptions & { open?: boolean }) | undefined,
    place: (obstacle: NavObstacle) => Obstacle,
  ): Obstacle {
    if (!isNode(source)) {
      // `shapes.map(add)` passes an index here.
      if (typeof options !== "object") return place(source);
      throw new NavError("Only a mesh takes options beside it. Put a shape's name and clearance in the shape.");
    }
    if (options !== undefined) checkOptions("The obstacle's options", options);
    const { follow = false, name = source.name, clearance, enabled, open } = options ?? {};
    checkBoolean("follow", follow);
    const solid = new MeshSolid(source);
    const shape = solid.read();
    if (shape === null && !follow) {
      throw new NavError(`"${source.name}" has no height or no width, so it blocks nothing. For a patch, use addArea.`);
    }
    const wasSolid = shape !== null && source.isEnabled();
    const switches = enabled === undefined && open === undefined ? { enabled: wasSolid } : { enabled, open };
    const obstacle = place({ ...(shape ?? NO_SHAPE), name, clearance, ...switches });
    if (shape === null) obstacle.enabled = false;
    if (follow) this.followers.push({ obstacle, solid, hasShape: shape !== null, wasSolid });
    return obstacle;
  }

  follow(): void {
    const { followers } = this;
    for (let index = followers.length - 1; index >= 0; index--) {
      const { obstacle, solid } = followers[index];
      if (solid.node.isDisposed()) obstacle.remove();
      if (obstacle.isRemoved) followers.splice(index, 1);
      else keepUp(followers[index]);
    }
  }
}

function isNode(source: unknown): source is TransformNode {
  return typeof (source as TransformNode | null | undefined)?.getChildMeshes === "function";
}

function keepUp(follower: Follower): void {
  const { obstacle, solid } = follower;
  if (solid.hasMoved()) {
    const shape = solid.read();
    follower.hasShape = shape !== null;
    if (shape !== null) obstacle.shape = shape;
  }
  const isSolid = follower.hasShape && solid.node.isEnabled();
  if (isSolid !== follower.wasSolid) obstacle.enabled = follower.wasSolid = isSolid;
}
