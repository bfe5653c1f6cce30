import type { WebGPUEngine } from "@babylonjs/core/Engines/webgpuEngine.js";
import { SpanPool } from "../bake/tables/spanPool.js";
import type { TableChange } from "../bake/tables/store.js";
import type { FieldTables } from "../kernel/tables.js";
import { NavError } from "../mesh/navError.js";
import type { Words } from "../mesh/words.js";
import { INDEX_TABLES, LAYER_TEXELS, layerRecord } from "./layerRecord.js";
import { rowTexels } from "./limits.js";
import { TableTexture } from "./tableTexture.js";

/** Spans with at most this many texels between them go in one write, since a write costs more than those bytes. */
const BRIDGED_TEXELS = 16;

/** The tables of a field as three textures: `triangles`, the joints of all layers, and an *index* of all the small ones. */
export class FieldTextures {
  readonly bindings: readonly TableTexture[];
  /** The first texel of each joint. */
  private readonly joints = new Map<Words, number>();
  private readonly jointTexels = new SpanPool();
  private readonly mostTexels: number;

  constructor(engine: WebGPUEngine, layers: readonly FieldTables[]) {
    this.mostTexels = rowTexels(engine) ** 2;
    this.bindings = Object.entries(measure(layers, this.mostTexels)).map(
      ([name, texels]) => new TableTexture(engine, `${name}Texture`, texels),
    );
    this.update({ layers, written: null });
  }

  /** Sends what differs from the tables before. If it throws, nothing has changed. */
  update({ layers, written }: Pick<TableChange, "layers" | "written">): void {
    const [triangles, , index] = this.bindings;
    const needed = measure(layers, this.mostTexels);
    const { ints } = layers[0].triangles;
    if (written === null) {
      triangles.writeAll(ints);
    } else {
      triangles.reserve(needed.triangles);
      for (const [first, end] of texelSpans(written)) triangles.write(ints.subarray(4 * first, 4 * end), first);
    }
    this.sendJoints(new Set(layers.map(({ joint }) => joint)), needed.joint);

    const joined = new Int32Array(4 * needed.index);
    let end = layers.length * LAYER_TEXELS;
    for (const tables of new Set(layers)) {
      const starts = INDEX_TABLES.map((name) => {
        joined.set(tables[name].ints, 4 * end);
        return (end += texelsOf(tables[name])) - texelsOf(tables[name]);
      });
      const record = layerRecord(tables, [this.joints.get(tables.joint)!, ...starts]);
      layers.forEach((each, layer) => each === tables && joined.set(record, 4 * layer * LAYER_TEXELS));
    }
    index.writeAll(joined);
  }

  dispose(): void {
    for (const texture of this.bindings) texture.dispose();
  }

  /** The joint of a layer that has not changed stays where it is, unless the gaps might not leave room for the rest. */
  private sendJoints(wanted: ReadonlySet<Words>, texels: number): void {
    const { joints, jointTexels } = this;
    const texture = this.bindings[1];
    const hasRoom = jointTexels.end + texels <= this.mostTexels;
    for (const [joint, start] of joints) {
      if (wanted.has(joint) && hasRoom) continue;
      jointTexels.release(start, texelsOf(joint));
      joints.delete(joint);
    }
    const fresh = [...wanted].filter((joint) => !joints.has(joint));
    for (const joint of fresh) joints.set(joint, jointTexels.take(texelsOf(joint)));
    if (fresh.length === wanted.size) texture.refit(jointTexels.end);
    else texture.reserve(jointTexels.end);
    for (const joint of fresh) texture.write(joint.ints, joints.get(joint)!);
  }
}

/** The texels that each texture needs. */
function measure(layers: readonly FieldTables[], most: number): Record<"triangles" | "joint" | "index", number> {
  const sumOf = (names: readonly ("joint" | (typeof INDEX_TABLES)[number])[]): number =>
    [...new Set(layers)].flatMap((tables) => names.map((name) => texelsOf(tables[name]))).reduce((a, b) => a + b);
  const needed = {
    triangles: texelsOf(layers[0].triangles),
    joint: sumOf(["joint"]),
    index: layers.length * LAYER_TEXELS + sumOf(INDEX_TABLES),
  };
  for (const [name, texels] of Object.entries(needed)) {
    if (texels <= most) continue;
    throw new NavError(
      `The field's table of ${name === "index" ? INDEX_TABLES.join(", ") : name} needs ${texels} texels, ` +
        `but a texture holds ${most}. Bake a simpler navmesh, or use backend: "cpu".`,
    );
  }
  return needed;
}

function texelsOf({ ints }: Words): number {
  return Math.ceil(ints.length / 4);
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
