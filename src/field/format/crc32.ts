let slices: Int32Array | undefined;

/** The CRC-32 of zip and PNG. It takes four bytes a step, as a field may be 100 MB. */
export function crc32(view: DataView, length: number): number {
  const table = (slices ??= buildSlices());
  let crc = -1;
  let at = 0;
  for (; at + 4 <= length; at += 4) {
    crc ^= view.getInt32(at, true);
    crc =
      table[768 + (crc & 255)] ^
      table[512 + ((crc >>> 8) & 255)] ^
      table[256 + ((crc >>> 16) & 255)] ^
      table[crc >>> 24];
  }
  for (; at < length; at++) crc = table[(crc ^ view.getUint8(at)) & 255] ^ (crc >>> 8);
  return ~crc >>> 0;
}

/** Entry `256n + b` is the remainder of byte b followed by n zero bytes. */
function buildSlices(): Int32Array {
  return new Int32Array(1024).map((_, entry) => {
    let crc = entry & 255;
    for (let bit = 0; bit < 8 * (1 + (entry >> 8)); bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
    return crc;
  });
}
