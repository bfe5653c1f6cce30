import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { FloatArray } from "@babylonjs/core/types.js";

/** A mesh of the model, with its vertices bound to the bones of the `Rig`. */
export class Skin {
  readonly vertexCount: number;
  readonly positions: FloatArray;
  /** Of 4, or 8. */
  readonly influences: number;
  readonly bones: Float32Array;
  readonly weights: Float32Array;

  /** @param part The mesh itself, or the one of which it is a level. Its transform holds. */
  constructor(
    readonly mesh: Mesh,
    readonly part: Mesh,
    firstBone: number,
  ) {
    this.vertexCount = mesh.getTotalVertices();
    this.positions = mesh.getVerticesData("position")!;
    const isSkinned = mesh.isVerticesDataPresent("matricesIndices") && (mesh.skeleton ?? part.skeleton) !== null;
    const suffixes = !isSkinned ? [] : mesh.isVerticesDataPresent("matricesIndicesExtra") ? ["", "Extra"] : [""];
    const influences = (this.influences = 4 * Math.max(suffixes.length, 1));
    this.bones = new Float32Array(influences * this.vertexCount).fill(firstBone);
    this.weights = this.bones.map((_, i) => Number(i % influences === 0));
    suffixes.forEach((suffix, half) => {
      const [bones, weights] = ["matricesIndices", "matricesWeights"].map((kind) =>
        mesh.getVerticesData(kind + suffix)!,
      );
      for (let i = 0; i < 4 * this.vertexCount; i++) {
        const at = influences * (i >> 2) + 4 * half + (i & 3);
        this.weights[at] = weights[i];
        if (weights[i] > 0) this.bones[at] += bones[i];
      }
    });
  }

  /** Writes x, y, z of a vertex in the pose whose matrices start at `rowStart`. */
  place(vertex: number, matrices: Float32Array, rowStart: number, out: number[]): void {
    const { positions, influences, bones, weights } = this;
    out[0] = out[1] = out[2] = 0;
    for (let i = influences * vertex; i < influences * (vertex + 1); i++) {
      if (weights[i] === 0) continue;
      for (let axis = 0, at = rowStart + 16 * bones[i]; axis < 3; axis++, at++) {
        const turned =
          positions[3 * vertex] * matrices[at] +
          positions[3 * vertex + 1] * matrices[at + 4] +
          positions[3 * vertex + 2] * matrices[at + 8];
        out[axis] += weights[i] * (turned + matrices[at + 12]);
      }
    }
  }
}
