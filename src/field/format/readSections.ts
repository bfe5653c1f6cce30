import { Words } from "../../mesh/words.js";
import type { Sections } from "./container.js";
import { damaged } from "./damage.js";
import type { TableSection } from "./sections.js";

/** A table that is newer than the file is empty. */
export function readTable(sections: Sections, { tag, recordWords }: TableSection): Words {
  const content = sections.get(tag);
  if (!content) return new Words(0);
  if (content.byteLength % (4 * recordWords) !== 0) throw damaged(`section ${tag} ends within a record`);
  const ints = new Int32Array(content.byteLength / 4);
  for (let word = 0; word < ints.length; word++) ints[word] = content.getInt32(4 * word, true);
  return new Words(ints);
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
