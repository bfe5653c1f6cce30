import { crc32, deflateSync } from "node:zlib";

const MOST_COLOURS = 256;
/** A colour this near to one in the palette, in squared RGB units, earns no entry. */
const NEAR = 60;
const SIGNATURE = Buffer.from("\x89PNG\r\n\x1a\n", "latin1");

/** Encodes opaque RGBA pixels with a palette of their commonest colours. That keeps a drawing small. */
export function palettePng(rgba: Buffer, width: number): Buffer {
  const pixels = Array.from({ length: rgba.length / 4 }, (_, pixel) => rgba.readUIntBE(4 * pixel, 3));
  const counts = new Map<number, number>();
  for (const colour of pixels) counts.set(colour, (counts.get(colour) ?? 0) + 1);
  const colours = [...counts.keys()].sort((a, b) => counts.get(b)! - counts.get(a)!);

  const palette: number[] = [];
  const entries = new Map<number, number>();
  for (const colour of colours) {
    const gaps = palette.map((entry) => squareGap(entry, colour));
    const least = Math.min(...gaps);
    const isNew = least > NEAR && palette.length < MOST_COLOURS;
    entries.set(colour, isNew ? palette.push(colour) - 1 : gaps.indexOf(least));
  }

  // Each row starts with a 0, for "no filter".
  const height = pixels.length / width;
  const rows = Buffer.alloc((width + 1) * height);
  pixels.forEach((colour, pixel) => (rows[pixel + Math.floor(pixel / width) + 1] = entries.get(colour)!));
  const bitDepthAndType = Buffer.of(8, 3, 0, 0, 0);
  return Buffer.concat([
    SIGNATURE,
    chunk("IHDR", Buffer.concat([word(width), word(height), bitDepthAndType])),
    chunk("PLTE", Buffer.from(palette.flatMap(channels))),
    chunk("IDAT", deflateSync(rows, { level: 9 })),
    chunk("IEND", Buffer.alloc(0)),
  ]);
}

const channels = (colour: number): number[] => [colour >> 16, (colour >> 8) & 255, colour & 255];

function squareGap(a: number, b: number): number {
  const others = channels(b);
  return channels(a).reduce((sum, channel, i) => sum + (channel - others[i]) ** 2, 0);
}

function word(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}

function chunk(type: string, data: Buffer): Buffer {
  const body = Buffer.concat([Buffer.from(type), data]);
  return Buffer.concat([word(data.length), body, word(crc32(body))]);
}
