/** The size of all the buffers that can be reached from an object, each counted once and whole. */
export function heldBytes(root: object) {
  const seen = new Set<object>([root]);
  let bytes = 0;
  for (const value of seen) {
    if (value instanceof ArrayBuffer) bytes += value.byteLength;
    else if (ArrayBuffer.isView(value)) seen.add(value.buffer);
    else {
      const members = value instanceof Map || value instanceof Set ? [...value] : Object.values(value);
      for (const member of members) if (typeof member === "object" && member !== null) seen.add(member);
    }
  }
  return bytes;
}
