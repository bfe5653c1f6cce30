import { type FieldTables, Patch, PATCH_WORDS } from "../../kernel/tables.js";
import { Island, ISLAND_WORDS } from "../../mesh/meshTables.js";
import { canReach } from "../../steering/terrain.js";
import { demand } from "./damage.js";

/**
 * Checks that a patch has rows only where there is a way to its island, and that an island's last patch has them all.
 * So no link leads an agent to a place where KL cannot be read.
 */
export function checkPatchIslands(
  tables: FieldTables,
  islandOfVertex: Int32Array,
  islandOfPatch: Int32Array,
  lastPatches: Int32Array,
): void {
  const wordOf = (island: number, word: number): number => tables.islands.ints[island * ISLAND_WORDS + word];
  const leadsTo = (from: number, to: number): boolean =>
    from === to || canReach(tables, wordOf(from, Island.firstTriangle), wordOf(to, Island.firstTriangle));
  const innerCounts = new Int32Array(lastPatches.length);
  for (let vertex = 0; vertex < tables.innerCount; vertex++) innerCounts[islandOfVertex[vertex]]++;
  const linked = [...lastPatches.keys()].filter((island) => wordOf(island, Island.terrain) !== 0);

  islandOfPatch.forEach((island, patch) => {
    if (island < 0) return;
    let rowCount = 0;
    forEachRow(tables, patch, (vertex) => {
      demand(leadsTo(islandOfVertex[vertex], island), "patch", patch, "has a row with no way to its island");
      rowCount++;
    });
    if (lastPatches[island] !== patch || wordOf(island, Island.terrain) === 0) return;
    const wanted = linked.reduce((sum, source) => sum + (leadsTo(source, island) ? innerCounts[source] : 0), 0);
    demand(rowCount === wanted, "patch", patch, "lacks rows that have a way to its island");
  });
}

function forEachRow({ patches, rowMasks }: FieldTables, patch: number, visit: (vertex: number) => void): void {
  const firstVertex = patches.ints[patch * PATCH_WORDS + Patch.firstVertex];
  const span = patches.ints[patch * PATCH_WORDS + Patch.vertexSpan];
  const firstMask = patches.ints[patch * PATCH_WORDS + Patch.firstMask];
  for (let start = 0; start < span; start += 32) {
    for (let bits = firstMask < 0 ? -1 : rowMasks.ints[firstMask + (start >> 4)]; bits !== 0; bits &= bits - 1) {
      const offset = start + 31 - Math.clz32(bits & -bits);
      if (offset < span) visit(firstVertex + offset);
    }
  }
}
