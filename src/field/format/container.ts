import { NavError } from "../../mesh/navError.js";
import { crc32 } from "./crc32.js";
import { damaged } from "./damage.js";

const MAGIC = "HARMONAV";
const VERSION = 3;
const Header = { version: 8, length: 12 } as const;
const HEADER_BYTES = 16;
const SECTION_HEADER_BYTES = 8;
const CHECKSUM_BYTES = 4;

export interface Section {
  /** Four letters. */
  readonly tag: string;
  /** A multiple of 4. */
  readonly byteLength: number;
  write(content: DataView): void;
}

export function writeContainer(sections: readonly Section[]): Uint8Array<ArrayBuffer> {
  const end = sections.reduce((sum, { byteLength }) => sum + SECTION_HEADER_BYTES + byteLength, HEADER_BYTES);
  const length = end + CHECKSUM_BYTES;
  if (length >= 2 ** 32)
    throw new NavError(`A field file holds 4 GB, but this field has ${length} bytes. Save it in parts.`);
  const view = new DataView(new ArrayBuffer(length));
  writeLetters(view, 0, MAGIC);
  view.setUint32(Header.version, VERSION, true);
  view.setUint32(Header.length, length, true);
  let at = HEADER_BYTES;
  for (const { tag, byteLength, write } of sections) {
    writeLetters(view, at, tag);
    view.setUint32(at + 4, byteLength, true);
    write(new DataView(view.buffer, at + SECTION_HEADER_BYTES, byteLength));
    at += SECTION_HEADER_BYTES + byteLength;
  }
  view.setUint32(end, crc32(view, end), true);
  return new Uint8Array(view.buffer);
}

export type Sections = Map<string, DataView>;

/**
 * Finds the sections of a file, which must be just those of its version. Each is a view of the file, so no stated size
 * leads to an allocation.
 */
export function readContainer(
  file: DataView,
  tagsOf: (version: number) => readonly string[],
): { version: number; sections: Sections } {
  checkMagic(file);
  checkLength(file);
  const end = file.byteLength - CHECKSUM_BYTES;
  if (crc32(file, end) !== file.getUint32(end, true)) throw damaged("its checksum does not match");
  // The version is read after the checksum, so that a damaged one is not taken for a newer one.
  const version = file.getUint32(Header.version, true);
  checkVersion(version);
  const knownTags = tagsOf(version);

  const sections = new Map<string, DataView>();
  for (let at = HEADER_BYTES; at < end;) {
    const start = at + SECTION_HEADER_BYTES;
    if (start > end) throw damaged(`the section at byte ${at} has no room for its header`);
    const tag = readLetters(file, at, 4);
    const size = file.getUint32(at + 4, true);
    if (!knownTags.includes(tag) || sections.has(tag)) throw damaged(`the tag at byte ${at} is unknown or repeated`);
    if (size > end - start || size % 4 !== 0) throw damaged(`section ${tag} claims ${size} bytes, which do not fit`);
    sections.set(tag, new DataView(file.buffer, file.byteOffset + start, size));
    at = start + size;
  }
  for (const tag of knownTags) if (!sections.has(tag)) throw damaged(`it has no section ${tag}`);
  return { version, sections };
}

function checkMagic(file: DataView): void {
  const start = readLetters(file, 0, Math.min(MAGIC.length, file.byteLength));
  if (MAGIC.startsWith(start)) return;
  throw new NavError(`This is not a field file: it does not start with "${MAGIC}". ${adviceFor(start)}`);
}

function adviceFor(start: string): string {
  if (start.startsWith("glTF")) return 'It is a .glb: bake it with "npx harmonav bake".';
  if (start.trimStart().startsWith("<")) return "It looks like a web page. Is its URL right?";
  if (start.startsWith("\x1f\x8b")) return "It is compressed with gzip: unpack it first.";
  if (start === "version ") return "It looks like a Git LFS pointer: fetch the file itself.";
  return 'Pass the bytes that saveField or "npx harmonav bake" wrote.';
}

function checkLength(file: DataView): void {
  const { byteLength } = file;
  const stated = byteLength < HEADER_BYTES + CHECKSUM_BYTES ? undefined : file.getUint32(Header.length, true);
  if (stated === undefined || byteLength < stated) {
    const whole =
      stated === undefined ? "bytes, too few for a header" : `of the ${stated} bytes that its header states`;
    throw new NavError(`The field file is truncated: it has ${byteLength} ${whole}. Did its download or copy finish?`);
  }
  if (byteLength > stated) throw damaged(`it has ${byteLength} bytes, but its header states ${stated}`);
}

function checkVersion(version: number): void {
  if (version === 0) throw damaged("its version is 0");
  if (version <= VERSION) return;
  throw new NavError(
    `The field file is newer than this Harmonav: it has format version ${version}, and versions up to ${VERSION} ` +
      "can be read. Update Harmonav, or bake the field again with this version.",
  );
}

function writeLetters(view: DataView, at: number, letters: string): void {
  for (let i = 0; i < letters.length; i++) view.setUint8(at + i, letters.charCodeAt(i));
}

function readLetters(view: DataView, at: number, count: number): string {
  return String.fromCharCode(...new Uint8Array(view.buffer, view.byteOffset + at, count));
}
