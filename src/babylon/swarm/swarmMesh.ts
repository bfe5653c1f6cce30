import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { describe } from "../../mesh/checks.js";
import { Box, BOX_WORDS, type MeshTables } from "../../mesh/meshTables.js";
import { NavError } from "../../mesh/navError.js";
import type { LookOptions } from "../look.js";
import type { SwarmMembers } from "./swarmMembers.js";
import { type Instances, SwarmPose } from "./swarmPose.js";

export type InstancesFactory = (mesh: Mesh) => Instances;

const meshesInUse = new WeakSet<Mesh>();

export function checkSwarmMesh(mesh: Mesh, scene: Scene): void {
  if (typeof mesh?.makeGeometryUnique !== "function") {
    throw new NavError(`A swarm needs a Mesh, but it got ${describe(mesh)}. For an instance, pass its sourceMesh.`);
  }
  const fault = findFault(mesh, scene);
  if (fault !== null) throw new NavError(`Mesh "${mesh.name}" ${fault}`);
}

function findFault(mesh: Mesh, scene: Scene): string | null {
  if (mesh.isDisposed()) return "has been disposed of.";
  if (mesh.getEngine() !== scene.getEngine()) return "belongs to another engine than the crowd.";
  if (mesh.getTotalVertices() === 0) return "has no vertices. For an imported model, pass the child that has them.";
  if (meshesInUse.has(mesh) || mesh.hasThinInstances || mesh.instances.length > 0) {
    return "already has instances. Give each swarm a mesh of its own, cloned before any swarm uses it.";
  }
  return null;
}

/** Draws a mesh once for each member of a swarm, and gives it back as it was. */
export class SwarmMesh {
  /** Whether members have come, gone or jumped since the last update. */
  isStale = false;
  /** Null until there is a member. */
  private instances: Instances | null = null;
  private shownEnd = 0;
  /** The floor that the mesh's bounds hold. */
  private bounded: readonly MeshTables[] | null = null;
  /** How far the model reaches from its pivot, along each axis. */
  private readonly extent: Vector3;
  private readonly origin: readonly number[];
  private readonly pose: SwarmPose;
  private readonly settingsBefore: Partial<Mesh>;

  constructor(
    private readonly mesh: Mesh,
    private readonly members: SwarmMembers,
    private readonly level: { readonly layers: readonly MeshTables[] },
    private readonly look: LookOptions,
    private readonly createInstances: InstancesFactory,
  ) {
    const { alwaysSelectAsActiveMesh, doNotSyncBoundingInfo, isPickable, isVisible } = mesh;
    this.settingsBefore = { alwaysSelectAsActiveMesh, doNotSyncBoundingInfo, isPickable };
    meshesInUse.add(mesh);
    // Instance buffers belong to the geometry, which clones share.
    mesh.makeGeometryUnique();
    Object.assign(mesh, { alwaysSelectAsActiveMesh: true, doNotSyncBoundingInfo: true, isPickable: false });
    if (members.end === 0) {
      // With no instances, Babylon would draw the mesh itself.
      this.settingsBefore.isVisible = isVisible;
      mesh.isVisible = false;
    }
    const [tables] = level.layers;
    const { minimum, maximum } = mesh.getBoundingInfo();
    this.extent = Vector3.Maximize(minimum.negate(), maximum);
    this.origin = [tables.origin.x, tables.origin.y, tables.origin.z];
    this.pose = new SwarmPose(mesh, tables.origin, look);
    this.update(0);
  }

  /** The upright cylinder that holds a member of scale 1, in world units from its feet. */
  get body(): { radius: number; bottom: number; top: number } {
    const { x, y, z } = this.mesh.absoluteScaling;
    const { heightOffset } = this.look;
    const radius = Math.max(this.extent.x * Math.abs(x), this.extent.z * Math.abs(z));
    const half = this.extent.y * Math.abs(y);
    return { radius, bottom: Math.max(heightOffset - half, 0), top: heightOffset + half };
  }

  update(elapsed: number): void {
    this.takeInMembers();
    this.pose.update(elapsed);
    this.instances?.update(this.pose);
    if (this.level.layers !== this.bounded) this.boundByLevel((this.bounded = this.level.layers));
    this.isStale = false;
  }

  /** Shows what has been added, removed or teleported since the last update. */
  showChanges(): void {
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
    this.dropInstances();
    meshesInUse.delete(mesh);
    if (mesh.isDisposed()) return;
    Object.assign(mesh, this.settingsBefore);
    mesh.refreshBoundingInfo();
  }

  private dropInstances(): void {
    this.instances?.dispose();
    this.instances = null;
    this.shownEnd = 0;
    for (let row = 0; row < 4; row++) this.mesh.removeVerticesData(`world${row}`);
  }

  private takeInMembers(): void {
    const { mesh, members, settingsBefore } = this;
    if (members.end === this.shownEnd && members.changed.size === 0) return;
    if (this.instances === null) {
      this.instances = this.createInstances(mesh);
      mesh.isVisible = settingsBefore.isVisible ?? mesh.isVisible;
      delete settingsBefore.isVisible;
    }
    this.instances.setMembers(members);
    members.changed.clear();
    this.shownEnd = members.end;
  }

  /** A light fits its shadow map to the bounds of the casters, and a member may be anywhere on the floor. */
  private boundByLevel(layers: readonly MeshTables[]): void {
    const { mesh, pose } = this;
    const { x, y, z } = mesh.absoluteScaling;
    const reach = this.extent.multiplyByFloats(x, y, z).length();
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
