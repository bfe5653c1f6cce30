import type { FieldTables } from "../../kernel/tables.js";
import { describe } from "../../mesh/checks.js";
import { NavError } from "../../mesh/navError.js";
import type { NavWarning } from "../../mesh/navWarning.js";
import { Words } from "../../mesh/words.js";
import { NavField } from "../navField.js";
import { type Section, writeContainer } from "./container.js";
import { Facts, FACTS_BYTES, FACTS_TAG, TABLE_SECTIONS, RECIPE_TAG, UNCUT_SECTIONS, WARNINGS_TAG } from "./sections.js";

/** A field, with all that a re-bake needs, as the bytes of a file, which `loadField` opens. */
export function saveField(field: NavField): Uint8Array<ArrayBuffer> {
  if (!(field instanceof NavField)) {
    throw new NavError(
      `field must be a NavField, but it is ${describe(field)}. Bake one first, and await it if need be.`,
    );
  }
  const { tables, warnings } = field;
  const { directness, budget, clearance, obstacles, links, uncut } = field.recipe;
  return writeContainer([
    factsSection(tables),
    warningsSection(warnings),
    jsonSection(RECIPE_TAG, { directness, memoryBudget: budget, clearance, obstacles, links }),
    ...namesOf(TABLE_SECTIONS).map((name) => tableSection(TABLE_SECTIONS[name].tag, tables[name])),
    ...namesOf(UNCUT_SECTIONS).map((name) => tableSection(UNCUT_SECTIONS[name].tag, uncut?.[name] ?? new Words(0))),
  ]);
}

function namesOf<Name extends string>(sections: Record<Name, unknown>): Name[] {
  return Object.keys(sections) as Name[];
}

function factsSection(tables: FieldTables): Section {
  const write = (content: DataView): void => {
    for (const axis of ["x", "y", "z"] as const) content.setFloat64(Facts[axis], tables.origin[axis], true);
    content.setFloat64(Facts.skin, tables.skin, true);
    for (const count of ["floorCount", "innerCount", "levelCount"] as const) {
      content.setUint32(Facts[count], tables[count], true);
    }
  };
  return { tag: FACTS_TAG, byteLength: FACTS_BYTES, write };
}

function warningsSection(warnings: readonly NavWarning[]): Section {
  const plain = warnings.map(({ kind, message, places }) => ({
    kind,
    message,
    places: places.map(({ x, y, z }) => [x, y, z]),
  }));
  return jsonSection(WARNINGS_TAG, plain);
}

function jsonSection(tag: string, value: unknown): Section {
  const text = new TextEncoder().encode(JSON.stringify(value));
  const write = ({ buffer, byteOffset, byteLength }: DataView): void =>
    new Uint8Array(buffer, byteOffset, byteLength).fill(" ".charCodeAt(0)).set(text);
  return { tag, byteLength: 4 * Math.ceil(text.length / 4), write };
}

function tableSection(tag: string, table: Words | Float32Array): Section {
  const ints = table instanceof Words ? table.ints : new Int32Array(table.buffer, table.byteOffset, table.length);
  const write = (content: DataView): void => {
    for (let word = 0; word < ints.length; word++) content.setInt32(4 * word, ints[word], true);
  };
  return { tag, byteLength: ints.byteLength, write };
}
