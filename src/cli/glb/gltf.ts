import { NavError } from "../../mesh/navError.js";

/** The parts of glTF 2.0 that give triangles a place. */
export interface Gltf {
  scene?: number;
  scenes?: { nodes?: number[] }[];
  nodes?: GltfNode[];
  meshes?: { primitives: Primitive[]; weights?: number[] }[];
  skins?: { joints: number[]; inverseBindMatrices?: number }[];
  accessors?: Accessor[];
  bufferViews?: { buffer: number; byteOffset?: number; byteLength: number; byteStride?: number }[];
  buffers?: { uri?: string }[];
  extensionsRequired?: string[];
}

export interface GltfNode {
  children?: number[];
  mesh?: number;
  skin?: number;
  weights?: number[];
  matrix?: number[];
  translation?: number[];
  rotation?: number[];
  scale?: number[];
  extensions?: { EXT_mesh_gpu_instancing?: { attributes: Record<string, number | undefined> } };
}

export interface Primitive {
  attributes: Record<string, number | undefined>;
  targets?: { POSITION?: number }[];
  indices?: number;
  mode?: number;
}

/** Where some numbers are, and how each is stored. */
export interface Run {
  bufferView?: number;
  byteOffset?: number;
  componentType: number;
  normalized?: boolean;
}

export interface Accessor extends Run {
  count: number;
  type: string;
  sparse?: { count: number; indices: Run; values: Pick<Run, "bufferView" | "byteOffset"> };
}

export interface Glb {
  readonly gltf: Gltf;
  readonly binary: Uint8Array;
}

export function malformed(fault: string): NavError {
  return new NavError(`The glTF is damaged: ${fault}. Export it again.`);
}

export function itemOf<Item>(list: Item[] | undefined, index: number | undefined, name: string): Item {
  const item = Number.isInteger(index) ? list?.[index!] : undefined;
  if (typeof item !== "object" || item === null) throw malformed(`it uses ${name} ${index}, which is not there`);
  return item;
}
