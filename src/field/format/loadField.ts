import type { FieldTables } from "../../kernel/tables.js";
import { describe } from "../../mesh/checks.js";
import { NavError } from "../../mesh/navError.js";
import { NavWarning } from "../../mesh/navWarning.js";
import { NavField } from "../navField.js";
import { checkBoxes } from "./checkBoxes.js";
import { checkKernel } from "./checkKernel.js";
import { checkMeshes } from "./checkMeshes.js";
import { checkTerrain } from "./checkTerrain.js";
import { checkVertices } from "./checkVertices.js";
import { readContainer, type Sections } from "./container.js";
import { damaged } from "./damage.js";
import { readRecipe } from "./readRecipe.js";
import { readJson, readTable } from "./readSections.js";
import { Facts, FACTS_BYTES, FACTS_TAG, TABLE_SECTIONS, tagsOf, WARNINGS_TAG } from "./sections.js";

/**
 * Opens what `saveField` or `npx harmonav bake` wrote. The field keeps no reference to the bytes.
 * A file that is truncated, damaged, newer or of another kind gets a `NavError` that says which.
 */
export function loadField(bytes: Uint8Array | ArrayBuffer): NavField {
  const sections = readContainer(viewOf(bytes), tagsOf);
  const warnings = readWarnings(sections);
  const tables = readTables(sections);
  // A checksum only finds accidents. Steering trusts its tables, so they are checked as well.
  const islandOfTriangle = checkMeshes(tables);
  checkBoxes(tables);
  checkTerrain(tables);
  checkKernel(tables, checkVertices(tables, islandOfTriangle));
  return new NavField(tables, readRecipe(sections, tables, warnings));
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

function readTables(sections: Sections): FieldTables {
  const facts = sections.get(FACTS_TAG)!;
  if (facts.byteLength !== FACTS_BYTES) throw damaged(`section ${FACTS_TAG} has the wrong size`);
  const real = (at: number): number => facts.getFloat64(at, true);
  return {
    origin: { x: real(Facts.x), y: real(Facts.y), z: real(Facts.z) },
    skin: real(Facts.skin),
    floorCount: facts.getUint32(Facts.floorCount, true),
    innerCount: facts.getUint32(Facts.innerCount, true),
    levelCount: facts.getUint32(Facts.levelCount, true),
    triangles: readTable(sections, TABLE_SECTIONS.triangles),
    boxes: readTable(sections, TABLE_SECTIONS.boxes),
    islands: readTable(sections, TABLE_SECTIONS.islands),
    vertices: readTable(sections, TABLE_SECTIONS.vertices),
    neighbours: readTable(sections, TABLE_SECTIONS.neighbours),
    taps: readTable(sections, TABLE_SECTIONS.taps),
    patches: readTable(sections, TABLE_SECTIONS.patches),
    rowMasks: readTable(sections, TABLE_SECTIONS.rowMasks),
    grounds: readTable(sections, TABLE_SECTIONS.grounds),
    links: readTable(sections, TABLE_SECTIONS.links),
    terrains: readTable(sections, TABLE_SECTIONS.terrains),
    logKernel: readTable(sections, TABLE_SECTIONS.logKernel).floats,
  };
}

function readWarnings(sections: Sections): NavWarning[] {
  const list = readJson(sections, WARNINGS_TAG);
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
