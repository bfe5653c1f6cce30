import { type NavField, saveField } from "harmonav/core";
import { Store } from "../../src/bake/tables/store.js";

/** Where a block lies depends on the changes before it, so the tables are laid out afresh. */
function bytesOf(field: NavField) {
  const { triangles, joint, slots, islands, links, terrains, gates } = new Store().layOut(field.bake).layers[0];
  const tables = [triangles, joint, slots, islands, links, terrains, gates];
  const parts = tables.map(({ ints }) => new Uint8Array(ints.buffer, ints.byteOffset, ints.byteLength));
  return Buffer.concat([saveField(field), ...parts]);
}

/** Whether two fields save alike, and have the same meshes and factors bit for bit. */
export const isSameField = (a: NavField, b: NavField) => bytesOf(a).equals(bytesOf(b));
