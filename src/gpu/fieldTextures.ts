import type { WebGPUEngine } from "@babylonjs/core/Engines/webgpuEngine.js";
import type { TableChange } from "../bake/tables/store.js";
import type { FieldTables } from "../kernel/tables.js";
import { NavError } from "../mesh/navError.js";
import { INDEX_TABLES, LARGE_TABLES } from "./prelude.js";
import { MOST_TEXELS, TableTexture } from "./tableTexture.js";

/** Spans with at most this many texels between them go in one write, since a write costs more than those bytes. */
const BRIDGED_TEXELS = 16;

/** The tables of a field as three textures: `triangles`, `joint`, and an *index* of all the small ones. */
export class FieldTextures {
  readonly bindings: readonly TableTexture[];
  /** The first texel of each table in the index. */
  starts: number[] = [];

  constructor(engine: WebGPUEngine, tables: FieldTables) {
    const names = [...LARGE_TABLES, "index"];
    this.bindings = measure(tables).map((texels, i) => new TableTexture(engine, `${names[i]}Texture`, texels));
    this.update({ tables, written: null });
  }

  /** Sends what differs from the tables before. If it throws, nothing has changed. */
  update({ tables, written }: Pick<TableChange, "tables" | "written">): void {
    const [triangles, joint, index] = this.bindings;
    const [triangleTexels, , indexTexels] = measure(tables);
    if (written === null) {
      triangles.writeAll(tables.triangles.ints);
    } else {
      triangles.reserve(triangleTexels);
      for (const [first, end] of texelSpans(written)) triangles.write(tables.triangles.ints, first, end);
    }
    joint.writeAll(tables.joint.ints);

    const joined = new Int32Array(4 * indexTexels);
    let end = 0;
    this.starts = INDEX_TABLES.map((name) => {
      const start = end;
      joined.set(tables[name].ints, 4 * start);
      end += Math.ceil(tables[name].ints.length / 4);
      return start;
    });
    index.writeAll(joined);
  }

  dispose(): void {
    for (const texture of this.bindings) texture.dispose();
  }
}

/** The texels that each texture needs. */
function measure(tables: FieldTables): number[] {
  return [...LARGE_TABLES.map((name) => [name]), INDEX_TABLES].map((names) => {
    const texels = names.reduce((sum, name) => sum + Math.ceil(tables[name].ints.length / 4), 0);
    if (texels <= MOST_TEXELS) return texels;
    throw new NavError(
      `The field's table of ${names.join(", ")} needs ${texels} texels, but a texture holds ${MOST_TEXELS}. ` +
        'Bake a simpler navmesh, or use backend: "cpu".',
    );
  });
}

/** Spans of words as few spans of texels, in order. */
function texelSpans(written: NonNullable<TableChange["written"]>): [number, number][] {
  const spans: [number, number][] = [];
  for (const [firstWord, endWord] of [...written].sort(([a], [b]) => a - b)) {
    const [first, end] = [Math.floor(firstWord / 4), Math.ceil(endWord / 4)];
    const last = spans[spans.length - 1];
    if (last !== undefined && first <= last[1] + BRIDGED_TEXELS) last[1] = Math.max(last[1], end);
    else spans.push([first, end]);
  }
  return spans;
}
