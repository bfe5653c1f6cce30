import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import type { Point } from "../../../mesh/geometry.js";

/** From here on, one step of a float32 is 1/128 of a unit or more. */
const FAR = 2 ** 16;

/**
 * Instances are float32, and measured from their mesh. So a mesh that is far from the level is stood on it, which the
 * members do not show. Returns a way to put it back.
 */
export function anchorMesh(mesh: Mesh, { x, y, z }: Point): () => void {
  const origin = new Vector3(x, y, z);
  if (origin.length() > FAR && !mesh.getScene().floatingOriginMode) {
    Logger.Warn(
      `The swarm of "${mesh.name}" is ${Math.round(origin.length())} units from the world's origin, so it will move in jerks. ` +
        "Create the engine with useLargeWorldRendering, or move the level nearer.",
    );
  }
  if (Vector3.Distance(mesh.getAbsolutePosition(), origin) < FAR) return () => {};
  const position = mesh.position.clone();
  mesh.setAbsolutePosition(origin);
  return () => void mesh.position.copyFrom(position);
}
