import { NavError } from "../../mesh/navError.js";
import { type Glb, malformed } from "./gltf.js";

const HEADER_BYTES = 12;
const CHUNK_HEADER_BYTES = 8;

export function isGlb(bytes: Uint8Array): boolean {
  return tagAt(bytes, 0) === "glTF";
}

/** Splits binary glTF into its JSON and its buffer. */
export function readChunks(bytes: Uint8Array): Glb {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const length = bytes.length < HEADER_BYTES ? Infinity : view.getUint32(8, true);
  if (length > bytes.length) throw new NavError(`It is cut short, at ${bytes.length} bytes. Copy or export it again.`);
  const version = view.getUint32(4, true);
  if (version !== 2) throw new NavError(`It is glTF version ${version}. Export it as glTF 2.0.`);

  const chunks = new Map<string, Uint8Array>();
  for (let at = HEADER_BYTES; at + CHUNK_HEADER_BYTES <= length;) {
    const end = at + CHUNK_HEADER_BYTES + view.getUint32(at, true);
    if (end > length) throw malformed(`the chunk at byte ${at} runs past the end`);
    chunks.set(tagAt(bytes, at + 4), bytes.subarray(at + CHUNK_HEADER_BYTES, end));
    at = end;
  }
  try {
    // Some exporters pad the JSON with zeros instead of spaces.
    const text = new TextDecoder().decode(chunks.get("JSON")).replaceAll("\0", "");
    return { gltf: JSON.parse(text), binary: chunks.get("BIN\0") ?? new Uint8Array() };
  } catch {
    throw malformed("its JSON cannot be read");
  }
}

function tagAt(bytes: Uint8Array, at: number): string {
  return String.fromCharCode(...bytes.subarray(at, at + 4));
}
