import { readAccessor } from "./accessors.js";
import { type Glb, itemOf, malformed, type Primitive } from "./gltf.js";
import { IDENTITY, type Matrix, multiply, transform } from "./matrices.js";

/** For each joint of a skin, the matrix from the mesh's bind pose to the world. */
export function jointMatrices(glb: Glb, index: number, worlds: ReadonlyMap<number, Matrix>): Matrix[] {
  const { joints, inverseBindMatrices } = itemOf(glb.gltf.skins, index, "skin");
  const inverses = inverseBindMatrices === undefined ? null : readAccessor(glb, inverseBindMatrices, "MAT4");
  if (joints.length === 0) throw malformed(`skin ${index} has no joints`);
  if (inverses && inverses.length < 16 * joints.length) throw malformed(`skin ${index} has too few bind matrices`);
  return joints.map((node, joint) => {
    const world = worlds.get(node);
    if (!world) throw malformed(`skin ${index} has the joint ${node}, which is not in the scene`);
    return multiply(world, inverses ? [...inverses.subarray(16 * joint, 16 * joint + 16)] : IDENTITY);
  });
}

/** Moves each point to the weighted sum of where its joints put it. */
export function applySkin(glb: Glb, { attributes }: Primitive, matrices: Matrix[], points: Float64Array): void {
  if (attributes.JOINTS_0 === undefined) return;
  const bound = points.slice();
  points.fill(0);
  for (let set = 0; attributes[`JOINTS_${set}`] !== undefined; set++) {
    const joints = readAccessor(glb, attributes[`JOINTS_${set}`]!, "VEC4");
    const weights = readAccessor(glb, attributes[`WEIGHTS_${set}`]!, "VEC4");
    if (joints.length !== weights.length || 3 * joints.length !== 4 * points.length) {
      throw malformed("a skinned mesh does not have joints and weights for each vertex");
    }
    weights.forEach((weight, influence) => {
      if (weight === 0) return;
      const matrix = matrices[joints[influence]];
      if (!matrix) throw malformed(`a vertex uses joint ${joints[influence]}, but its skin has ${matrices.length}`);
      const at = 3 * (influence >> 2);
      for (let axis = 0; axis < 3; axis++) points[at + axis] += weight * transform(matrix, bound, at, axis);
    });
  }
}
