import { type FieldTables, ISLAND_WORDS } from "../kernel/tables.js";
import { LINK_WORDS } from "../kernel/terrainTables.js";
import { Words } from "../mesh/words.js";
import { int, real, texels } from "./shaders/wgsl.js";

/** The small tables of every layer share one texture, the *index*, which begins with a record for each layer. */
export const INDEX_TABLES = ["slots", "islands", "links", "terrains", "gates"] as const;

const MEMBERS = [
  ...["root", "damping", "arrivalShift", "fork", "islandCount", "linkCount", "gateCount"],
  ...["joint", ...INDEX_TABLES].map((table) => `${table}Start`),
];
export const LAYER_TEXELS = Math.ceil(MEMBERS.length / 4);

/** A thread reads the tables of the layer that it last entered. One that has gone is as layer 0. */
export const LAYER = /* wgsl */ `
struct Layer { number: i32, ${MEMBERS.map((name) => `${name}: ${name === "damping" ? "f32" : "i32"}`).join(", ")} }
var<private> layer: Layer;

fn enterLayer(number: i32) {
  ${texels("index", `select(0, number, number < frame.layerCount) * ${4 * LAYER_TEXELS}`, LAYER_TEXELS)}
  layer = Layer(number, ${MEMBERS.map((name, word) => (name === "damping" ? real(word) : int(word))).join(", ")});
}
`;

/** @param starts The first texel of the joint, and of each of the `INDEX_TABLES`. */
export function layerRecord(tables: FieldTables, starts: readonly number[]): Int32Array {
  const { root, arrivalShift, triangles, islands, links, gateCount } = tables;
  const counts = [islands.ints.length / ISLAND_WORDS, links.ints.length / LINK_WORDS, gateCount];
  const record = new Words(Int32Array.of(root, 0, arrivalShift, triangles.layer, ...counts, ...starts));
  record.floats[MEMBERS.indexOf("damping")] = tables.damping;
  return record.ints;
}
