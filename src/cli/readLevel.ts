import { extname } from "node:path";
import type { NavGeometry } from "../mesh/geometry.js";
import { NavError } from "../mesh/navError.js";
import { readWhole } from "./files.js";
import { isGlb } from "./glb/chunks.js";
import { readGlb } from "./glb/readGlb.js";
import { readObj } from "./readObj.js";
import { decodeText } from "./text.js";

/** All the triangles of a model file, in its own coordinates. */
export function readLevel(path: string): NavGeometry {
  const bytes = readWhole(path);
  try {
    const geometry = parse(bytes, extname(path).toLowerCase());
    if (geometry.indices.length > 0) return geometry;
    throw new NavError("It has no faces. Was the mesh selected when it was exported?");
  } catch (cause) {
    throw cause instanceof NavError ? new NavError(`${path}: ${cause.message}`, { cause }) : cause;
  }
}

function parse(bytes: Uint8Array, extension: string): NavGeometry {
  if (bytes.length === 0) throw new NavError("The file is empty.");
  if (isGlb(bytes)) return readGlb(bytes);
  if (Buffer.from(bytes.subarray(0, 64)).includes("git-lfs")) {
    throw new NavError('It is a Git LFS pointer. Run "git lfs pull" to fetch the file itself.');
  }
  if (extension === ".obj") return readObj(decodeText(bytes));
  if (extension === ".glb")
    throw new NavError('It is not binary glTF: it does not start with "glTF". Export it again.');
  throw new NavError("Only .glb (binary glTF) and .obj files can be read. Export it as one of those.");
}

/** Negates x, as Babylon's loaders do in a left-handed scene. The winding turns too, so that floors still face up. */
export function mirrorX({ positions, indices }: NavGeometry): NavGeometry {
  return {
    positions: Float64Array.from(positions, (value, at) => (at % 3 === 0 ? -value : value)),
    indices: Uint32Array.from(indices, (_, at) => indices[at + 2 - 2 * (at % 3)]),
  };
}
