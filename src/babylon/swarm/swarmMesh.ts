import { BoundingBox } from "@babylonjs/core/Culling/boundingBox.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { Crowd } from "../../crowd/crowd.js";
import { Box, BOX_WORDS, type MeshTables } from "../../mesh/meshTables.js";
import type { Words } from "../../mesh/words.js";
import type { LookOptions } from "../look.js";
import { CpuInstances } from "./cpuInstances.js";
import type { SwarmMembers } from "./swarmMembers.js";
import { type Character, meshesInUse } from "./swarmModel.js";
import { type Instances, type InstancesFactory, SwarmPose } from "./swarmPose.js";

type CulledDrawing = import("./culled/culledDrawing.js").CulledDrawing;

/** Where a swarm is drawn. */
export interface Stage {
  readonly scene: Scene;
  readonly core: Crowd;
  readonly gpuInstances: InstancesFactory | null;
}

/**
 * Draws a mesh once for each member of a swarm, and gives it back as it was. It draws every member, by index, until a
 * `CulledDrawing` has been loaded and takes over the instance buffers.
 */
export class SwarmMesh {
  readonly mesh: Mesh;
  readonly character: Character | null;
  readonly pose: SwarmPose;
  /** The model's bounds in the mesh's own space. A character's are those of its idle pose, once it is baked. */
  readonly box: BoundingBox;
  /** Null until there is a member. */
  instances: Instances | null = null;
  culled: CulledDrawing | null = null;
  /** Whether members have come, gone, jumped or been restyled since the last update. */
  isStale = false;
  isDisposed = false;
  private loading: Promise<CulledDrawing | null> | null = null;
  private shownEnd = 0;
  /** The floor that the mesh's bounds hold, and how far round it they reach. */
  private bounded: readonly MeshTables[] | null = null;
  private boundedReach = 0;
  private readonly origin: readonly number[];
  private readonly settingsBefore: Partial<Mesh>;

  constructor(
    readonly stage: Stage,
    model: Mesh | Character,
    readonly members: SwarmMembers,
    readonly look: LookOptions & { culling: boolean },
  ) {
    this.character = "parts" in model ? model : null;
    const mesh = (this.mesh = "parts" in model ? new Mesh(`${model.roots[0].name} swarm`, stage.scene) : model);
    const { alwaysSelectAsActiveMesh, doNotSyncBoundingInfo, isPickable, isVisible } = mesh;
    this.settingsBefore = { alwaysSelectAsActiveMesh, doNotSyncBoundingInfo, isPickable };
    // A new mesh lacks the list, which Babylon reads when it is given an instance buffer.
    mesh.subMeshes ??= [];
    meshesInUse.add(mesh);
    // Instance buffers belong to the geometry, which clones share.
    mesh.makeGeometryUnique();
    Object.assign(mesh, { alwaysSelectAsActiveMesh: true, doNotSyncBoundingInfo: true, isPickable: false });
    if (members.end === 0) {
      // With no instances, Babylon would draw the mesh itself.
      this.settingsBefore.isVisible = isVisible;
      mesh.isVisible = false;
    }
    const { origin } = stage.core.roster.layers[0];
    const { minimum, maximum } = mesh.getBoundingInfo();
    this.box = new BoundingBox(minimum, maximum);
    this.origin = [origin.x, origin.y, origin.z];
    this.pose = new SwarmPose(mesh, origin, look);
    this.pose.update(0);
    const { radius, top } = this.body;
    this.boundedReach = Math.hypot(radius, radius, top);
    this.update(0);
    // A swarm that is never drawn, as on a server, has no use for culling.
    mesh.onBeforeDrawObservable.addOnce(() => this.loadAsync());
  }

  /** The upright cylinder that holds a member of scale 1, in world units from its feet. */
  get body(): { radius: number; bottom: number; top: number } {
    const { minimumWorld: low, maximumWorld: high } = new BoundingBox(
      this.box.minimum,
      this.box.maximum,
      this.pose.shape,
    );
    const { heightOffset } = this.look;
    const radius = Math.max(-low.x, high.x, -low.z, high.z);
    return { radius, bottom: Math.max(heightOffset + low.y, 0), top: heightOffset + high.y };
  }

  /** Resolves to null if the swarm is disposed of meanwhile. A failure is also logged. */
  loadAsync(): Promise<CulledDrawing | null> {
    if (this.loading === null) {
      this.loading = import("./culled/culledDrawing.js").then(({ takeOverAsync }) => takeOverAsync(this));
      this.loading.catch((error) => Logger.Error(`Harmonav cannot draw "${this.mesh.name}" in full. ${error}`));
    }
    return this.loading;
  }

  restyle(index: number): Words {
    this.loadAsync();
    this.isStale = true;
    return this.members.restyle(index);
  }

  update(elapsed: number): void {
    const { culled, pose } = this;
    this.loadIfNeeded();
    culled?.plays.advance(elapsed);
    this.takeInMembers();
    pose.update(elapsed);
    this.instances?.update(pose, culled === null);
    culled?.update(elapsed);
    this.boundByLevel(this.stage.core.roster.layers, culled?.reach ?? this.boundedReach);
    this.isStale = false;
  }

  /** Shows what has been added, removed or teleported since the last update. */
  showChanges(): void {
    this.loadIfNeeded();
    if (this.isStale) this.update(0);
  }

  /** Call when the crowd has changed its back end. */
  replaceInstances(): void {
    this.dropInstances();
    this.update(0);
  }

  /** World x, y, z for each index, or NaN where there is no member. */
  async readPositionsAsync(): Promise<Float32Array> {
    this.showChanges();
    const { instances, members, origin } = this;
    if (instances === null) return new Float32Array(0);
    const slots = members.slots.slice(0, members.end);
    try {
      const positions = await instances.readPositionsAsync();
      return new Float32Array(positions.length).map((_, i) =>
        slots[Math.floor(i / 3)] < 0 ? NaN : positions[i] + origin[i % 3],
      );
    } catch (error) {
      if (this.instances === null || this.instances === instances) throw error;
      return this.readPositionsAsync();
    }
  }

  dispose(): void {
    const { mesh } = this;
    this.isDisposed = true;
    this.culled?.dispose();
    this.dropInstances();
    meshesInUse.delete(mesh);
    if (mesh.isDisposed()) return;
    if (this.character) return mesh.dispose();
    Object.assign(mesh, this.settingsBefore);
    mesh.refreshBoundingInfo();
  }

  /** These cannot wait for the mesh's first draw: it is empty, or Babylon may draw a level in its place. */
  private loadIfNeeded(): void {
    if (this.character || this.mesh.hasLODLevels) this.loadAsync();
  }

  private dropInstances(): void {
    this.instances?.dispose();
    this.instances = null;
    this.shownEnd = 0;
    for (let row = 0; row < 4; row++) this.mesh.removeVerticesData(`world${row}`);
  }

  private takeInMembers(): void {
    const { mesh, members, settingsBefore } = this;
    const { core, gpuInstances } = this.stage;
    if (members.end === this.shownEnd && members.changed.size === 0) return;
    if (this.instances === null) {
      this.instances = core.backend.syncAsync ? gpuInstances!(mesh) : new CpuInstances(mesh, core.roster);
      mesh.isVisible = settingsBefore.isVisible ?? mesh.isVisible;
      delete settingsBefore.isVisible;
    }
    this.instances.setMembers(members);
    members.changed.clear();
    this.shownEnd = members.end;
  }

  /** A light fits its shadow map to the bounds of the casters, and a member may be anywhere on the floor. */
  private boundByLevel(layers: readonly MeshTables[], reach: number): void {
    if (layers === this.bounded && reach === this.boundedReach) return;
    this.bounded = layers;
    this.boundedReach = reach;
    const { mesh, pose } = this;
    const low = new Vector3().setAll(Infinity);
    const high = new Vector3().setAll(-Infinity);
    for (let corner = 0; corner < 8 * layers.length; corner++) {
      const { triangles, root } = layers[corner >> 3];
      const box = triangles.floats.subarray(root * BOX_WORDS);
      const point = [0, 1, 2].map((axis) =>
        corner & (1 << axis) ? box[Box.max + axis] + reach : box[Box.min + axis] - reach,
      );
      const inMesh = Vector3.TransformCoordinates(Vector3.FromArray(point), pose.toMesh);
      low.minimizeInPlace(inMesh);
      high.maximizeInPlace(inMesh);
    }
    mesh.buildBoundingInfo(low, high, mesh.getWorldMatrix());
  }
}
