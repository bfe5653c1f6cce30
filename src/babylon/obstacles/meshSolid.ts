import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Shape } from "../../mesh/features/shapes.js";
import { NavError } from "../../mesh/navError.js";
import { isMesh, worldCorners } from "../meshGeometry.js";
import { hullShape, THINNEST } from "./hullShape.js";

/** x, y and z of the eight corners of a mesh's own box. */
const BOX_WORDS = 24;

/** A node and the meshes that were below it when it was given, read as one upright solid. */
export class MeshSolid {
  private readonly meshes: AbstractMesh[];
  /** Where each mesh's box was at the last `read`, or NaN if that mesh did not count. */
  private readonly boxes: Float64Array;
  private readonly box = new Float64Array(BOX_WORDS);

  constructor(readonly node: TransformNode) {
    if (node.isDisposed()) throw new NavError(`Mesh "${node.name}" has been disposed of, and its triangles with it.`);
    this.meshes = [node, ...node.getChildMeshes()].filter(isMesh).filter((mesh) => worldCorners([mesh]).length > 0);
    if (this.meshes.length === 0) {
      throw new NavError(`"${node.name}" has no triangles, nor have its children. Has the model loaded?`);
    }
    this.boxes = new Float64Array(BOX_WORDS * this.meshes.length);
  }

  /** Null while it has no height or no width, as when it is scaled to nothing. */
  read(): Shape | null {
    const shape = hullShape(worldCorners(this.meshes.filter((mesh) => this.counts(mesh))));
    this.meshes.forEach((mesh, index) => this.boxes.set(this.placeBox(mesh), BOX_WORDS * index));
    return shape;
  }

  /** A body at rest under physics still trembles, and that must not start a re-bake in every frame. */
  hasMoved(): boolean {
    for (let index = 0; index < this.meshes.length; index++) {
      const box = this.placeBox(this.meshes[index]);
      const at = BOX_WORDS * index;
      if (Number.isNaN(box[0]) !== Number.isNaN(this.boxes[at])) return true;
      // Babylon lists the two opposite corners first.
      const slack =
        THINNEST * Math.max(Math.abs(box[3] - box[0]), Math.abs(box[4] - box[1]), Math.abs(box[5] - box[2]));
      for (let i = 0; i < BOX_WORDS; i++) if (Math.abs(box[i] - this.boxes[at + i]) > slack) return true;
    }
    return false;
  }

  /** The node's own switch is the obstacle's, and leaves its shape alone. */
  private counts(mesh: AbstractMesh): boolean {
    let part: AbstractMesh["parent"] = mesh;
    while (part !== null && part !== this.node && part.isEnabled(false)) part = part.parent;
    return part === this.node && !mesh.isDisposed();
  }

  private placeBox(mesh: AbstractMesh): Float64Array {
    if (!this.counts(mesh)) return this.box.fill(NaN);
    const { m } = mesh.computeWorldMatrix(true);
    const { vectors } = mesh.getBoundingInfo().boundingBox;
    for (let corner = 0; corner < vectors.length; corner++) {
      const { x, y, z } = vectors[corner];
      for (let axis = 0; axis < 3; axis++) {
        this.box[3 * corner + axis] = x * m[axis] + y * m[4 + axis] + z * m[8 + axis] + m[12 + axis];
      }
    }
    return this.box;
  }
}
