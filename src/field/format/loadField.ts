import type { FieldTables } from "../../kernel/tables.js";
import { describe } from "../../mesh/checks.js";
import { NavError } from "../../mesh/navError.js";
import { NavWarning } from "../../mesh/navWarning.js";
import { Words } from "../../mesh/words.js";
import { NavField } from "../navField.js";
import { checkBoxes } from "./checkBoxes.js";
import { checkKernel } from "./checkKernel.js";
import { checkMeshes } from "./checkMeshes.js";
import { checkVertices } from "./checkVertices.js";
import { readContainer } from "./container.js";
import { damaged } from "./damage.js";
import { inferRecipe } from "./inferRecipe.js";
import { Facts, FACTS_BYTES, FACTS_TAG, TABLE_SECTIONS, type TableName, TAGS, WARNINGS_TAG } from "./sections.js";

type Sections = Map<string, DataView>;

/**
 * Opens what `saveField` or `npx harmonav bake` wrote. The field keeps no reference to the bytes.
 * A file that is truncated, damaged, newer or of another kind gets a `NavError` that says which.
 */
export function loadField(bytes: Uint8Array | ArrayBuffer): NavField {
  const sections = readContainer(viewOf(bytes), TAGS);
  const warnings = readWarnings(sectionOf(sections, WARNINGS_TAG));
  const tables = readTables(sections);
  // A checksum only finds accidents. Steering trusts its tables, so they are checked as well.
  const islandOfTriangle = checkMeshes(tables);
  checkBoxes(tables);
  checkKernel(tables, checkVertices(tables, islandOfTriangle));
  return new NavField(tables, inferRecipe(tables, warnings));
}

/** Buffers from another frame or realm fail `instanceof`, so their tag is read instead. */
function viewOf(bytes: Uint8Array | ArrayBuffer): DataView {
  const isView = ArrayBuffer.isView(bytes);
  if (!isView && !Object.prototype.toString.call(bytes).endsWith("ArrayBuffer]")) {
    throw new NavError(
      `bytes must be a Uint8Array or an ArrayBuffer, but it is ${typeof bytes === "string" ? "a string" : describe(bytes)}. ` +
        "After a fetch, pass await response.arrayBuffer().",
    );
  }
  // A buffer that has been transferred is empty, and cannot be viewed.
  if (bytes.byteLength === 0) return new DataView(new ArrayBuffer(0));
  return isView ? new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength) : new DataView(bytes);
}

function sectionOf(sections: Sections, tag: string): DataView {
  const section = sections.get(tag);
  if (!section) throw damaged(`it has no section ${tag}`);
  return section;
}

function readTables(sections: Sections): FieldTables {
  const facts = sectionOf(sections, FACTS_TAG);
  if (facts.byteLength !== FACTS_BYTES) throw damaged(`section ${FACTS_TAG} has the wrong size`);
  const real = (at: number): number => facts.getFloat64(at, true);
  return {
    origin: { x: real(Facts.x), y: real(Facts.y), z: real(Facts.z) },
    skin: real(Facts.skin),
    floorCount: facts.getUint32(Facts.floorCount, true),
    innerCount: facts.getUint32(Facts.innerCount, true),
    levelCount: facts.getUint32(Facts.levelCount, true),
    triangles: readTable(sections, "triangles"),
    boxes: readTable(sections, "boxes"),
    islands: readTable(sections, "islands"),
    vertices: readTable(sections, "vertices"),
    neighbours: readTable(sections, "neighbours"),
    taps: readTable(sections, "taps"),
    patches: readTable(sections, "patches"),
    rowMasks: readTable(sections, "rowMasks"),
    grounds: new Words(0),
    links: new Words(0),
    terrains: new Words(0),
    logKernel: readTable(sections, "logKernel").floats,
  };
}

function readTable(sections: Sections, name: TableName): Words {
  const { tag, recordWords } = TABLE_SECTIONS[name];
  const content = sectionOf(sections, tag);
  if (content.byteLength % (4 * recordWords) !== 0) throw damaged(`section ${tag} ends within a record`);
  const ints = new Int32Array(content.byteLength / 4);
  for (let word = 0; word < ints.length; word++) ints[word] = content.getInt32(4 * word, true);
  return new Words(ints);
}

function readWarnings({ buffer, byteOffset, byteLength }: DataView): NavWarning[] {
  let list: unknown;
  try {
    // Browsers do not decode shared memory, so the text is copied.
    const text = new Uint8Array(buffer, byteOffset, byteLength).slice();
    list = JSON.parse(new TextDecoder("utf-8", { fatal: true }).decode(text));
  } catch {
    throw damaged("its warnings are not JSON");
  }
  if (!Array.isArray(list) || !list.every(isWarning)) throw damaged("its warnings are not a list of warnings");
  return list.map(
    ({ kind, message, places }) =>
      new NavWarning(
        kind,
        message,
        places.map(([x, y, z]) => ({ x, y, z })),
      ),
  );
}

function isWarning(value: unknown): value is { kind: string; message: string; places: number[][] } {
  const { kind, message, places } = (value ?? {}) as Record<string, unknown>;
  const isPlace = (place: unknown): boolean =>
    Array.isArray(place) && place.length === 3 && place.every(Number.isFinite);
  return typeof kind === "string" && typeof message === "string" && Array.isArray(places) && places.every(isPlace);
}
