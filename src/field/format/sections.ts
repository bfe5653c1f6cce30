import { Words } from "../../mesh/words.js";
import type { Section, Sections } from "./container.js";
import { damaged } from "./damage.js";

export function jsonSection(tag: string, value: unknown): Section {
  const text = new TextEncoder().encode(JSON.stringify(value));
  const write = ({ buffer, byteOffset, byteLength }: DataView): void =>
    new Uint8Array(buffer, byteOffset, byteLength).fill(" ".charCodeAt(0)).set(text);
  return { tag, byteLength: 4 * Math.ceil(text.length / 4), write };
}

export function readJson(sections: Sections, tag: string): unknown {
  const { buffer, byteOffset, byteLength } = sections.get(tag)!;
  try {
    // Browsers do not decode shared memory, so the text is copied.
    const text = new Uint8Array(buffer, byteOffset, byteLength).slice();
    return JSON.parse(new TextDecoder("utf-8", { fatal: true }).decode(text));
  } catch {
    throw damaged(`section ${tag} is not JSON`);
  }
}

/** Some arrays, end to end. */
export function wordsSection(tag: string, arrays: readonly (Int32Array | Float32Array)[]): Section {
  const write = (content: DataView): void => {
    let at = 0;
    for (const { buffer, byteOffset, length } of arrays) {
      const ints = new Int32Array(buffer, byteOffset, length);
      for (let word = 0; word < length; word++, at += 4) content.setInt32(at, ints[word], true);
    }
  };
  return { tag, byteLength: arrays.reduce((sum, { byteLength }) => sum + byteLength, 0), write };
}

/** Parts a section into arrays of the stated lengths, which must fill it. */
export function readArrays(sections: Sections, tag: string, lengths: readonly number[]): Words[] {
  const content = sections.get(tag)!;
  const stated = 4 * lengths.reduce((sum, length) => sum + length, 0);
  if (stated !== content.byteLength) {
    throw damaged(`section ${tag} has ${content.byteLength} bytes, but the file calls for ${stated} bytes`);
  }
  let at = 0;
  return lengths.map((length) => {
    const words = new Words(length);
    for (let word = 0; word < length; word++, at += 4) words.ints[word] = content.getInt32(at, true);
    return words;
  });
}
