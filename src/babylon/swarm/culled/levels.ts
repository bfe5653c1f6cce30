import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { MOST_LEVELS } from "../../../gpu/sightLayout.js";
import { NavError } from "../../../mesh/navError.js";
import { hookDraws, unhookDraws } from "./drawInternals.js";
import { unbind } from "./layout.js";

const ORTHOGRAPHIC = 1;

/** Decides whether a level's mesh is drawn, and with how many instances. */
export type DrawHook = (level: number, draw: (count: number) => void) => void;

/** The levels of detail of a swarm's mesh. Babylon picks one for a whole mesh, so it is handed all of them as one. */
export class Levels {
  /** Finest first. Null for a level at which nothing is drawn. */
  meshes: (Mesh | null)[] = [];
  /** How many levels there are up to the last that has a mesh. */
  drawnCount = 0;
  /** Stands in for the mesh wherever Babylon asks for its level, with the submeshes of every level. */
  private readonly bundle: Mesh;
  private readonly limits: number[] = [];

  constructor(
    private readonly mesh: Mesh,
    private readonly hook: DrawHook,
  ) {
    this.bundle = new Mesh(`${mesh.name} levels`, mesh.getScene());
    this.bundle.alwaysSelectAsActiveMesh = true;
    mesh.getScene().removeMesh(this.bundle);
    mesh.getLOD = () => (this.meshes.length > 1 ? this.fillBundle() : mesh);
  }

  /** Follows `addLODLevel` and `removeLODLevel`. */
  refresh(): void {
    // Babylon keeps the coarsest first.
    const levels = this.mesh.getLODLevels();
    const isSame = (mesh: Mesh | null, level: number): boolean => level === 0 || mesh === levels.at(-level)!.mesh;
    if (this.meshes.length === levels.length + 1 && this.meshes.every(isSame)) return;
    if (levels.length >= MOST_LEVELS) {
      throw new NavError(`Mesh "${this.mesh.name}" has ${levels.length} LOD levels. A swarm takes ${MOST_LEVELS - 1}.`);
    }
    this.release();
    this.meshes = [this.mesh, ...levels.map(({ mesh }) => mesh).reverse()];
    this.drawnCount = 1 + Math.max(...this.meshes.map((mesh, level) => (mesh ? level : 0)));
    this.meshes.forEach((mesh, level) => mesh && this.adopt(mesh, level));
  }

  /** For each level that is drawn, the distance at which it ends, as `Mesh.getLOD` would have it. */
  limitsFor(camera: Camera | null, radius: number): readonly number[] {
    const { mesh, meshes, limits } = this;
    const levels = mesh.getLODLevels();
    limits.length = meshes.length;
    limits.fill(Infinity);
    // Such a selector is asked in the place of `getLOD`, so Babylon never sees the other levels.
    if (camera === null || mesh.getScene().customLODSelector !== undefined) limits.length = 1;
    for (let level = 1; camera && level < limits.length; level++) {
      const value = levels.at(-level)?.distanceOrScreenCoverage ?? Infinity;
      const limit = mesh.useLODScreenCoverage
        ? radius * camera.minZ * Math.sqrt(Math.PI / (value * camera.screenArea))
        : value;
      limits[level - 1] = camera.mode !== ORTHOGRAPHIC ? limit : limit < camera.minZ ? 0 : Infinity;
    }
    limits.length = Math.min(limits.length, this.drawnCount);
    return limits;
  }

  dispose(): void {
    this.release();
    Reflect.deleteProperty(this.mesh, "getLOD");
    this.bundle.subMeshes = [];
    this.bundle.skeleton = null;
    this.bundle.dispose();
  }

  private fillBundle(): Mesh {
    const { bundle, mesh } = this;
    bundle.renderingGroupId = mesh.renderingGroupId;
    bundle.visibility = mesh.visibility;
    bundle.hasVertexAlpha = mesh.hasVertexAlpha;
    if (bundle.skeleton !== mesh.skeleton) bundle.skeleton = mesh.skeleton;
    bundle.subMeshes = this.meshes.flatMap((level) => level?.subMeshes ?? []);
    return bundle;
  }

  private adopt(mesh: Mesh, level: number): void {
    if (level > 0) {
      // Instance buffers belong to the geometry, which clones share.
      mesh.makeGeometryUnique();
      mesh.forcedInstanceCount = 1;
    }
    hookDraws(mesh, (draw) => this.hook(level, draw));
  }

  private release(): void {
    for (const mesh of this.meshes) {
      if (mesh === null) continue;
      unhookDraws(mesh);
      unbind(mesh);
      // A material never takes back its finding that the instances have colours.
      mesh.resetDrawCache();
      if (mesh !== this.mesh) mesh.forcedInstanceCount = 0;
    }
  }
}
