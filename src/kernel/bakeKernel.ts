import type { IslandSize } from "../mesh/measures.js";
import type { MeshTables } from "../mesh/meshTables.js";
import { packedEdge } from "../mesh/packMeshes.js";
import { Words } from "../mesh/words.js";
import type { Laplacian } from "./laplacian.js";
import { entriesOf, type PatchPlan } from "./patchPlan.js";
import { solvePatch } from "./solvePatch.js";
import {
  type FieldTables,
  Neighbour,
  NEIGHBOUR_WORDS,
  Patch,
  PATCH_WORDS,
  Taps,
  TAPS_WORDS,
  Vertex,
  VERTEX_WORDS,
} from "./tables.js";
import type { TerrainTables } from "./terrainTables.js";
import { writeRegionTap, writeTaps } from "./taps.js";

export type KernelTables = Omit<FieldTables, keyof MeshTables | keyof TerrainTables>;

export interface KernelPlan {
  readonly laplacian: Laplacian;
  readonly patches: readonly PatchPlan[];
  readonly sizes: readonly IslandSize[];
  readonly directness: number;
  /** Where the Delaunay mesh starts in the triangle table. */
  readonly firstTriangle: number;
}

/** Solves every patch and fills the kernel's tables. It yields the share of the work that is done. */
export function* bakeKernel(kernelPlan: KernelPlan): Generator<number, KernelTables> {
  const { laplacian, patches: plans } = kernelPlan;
  const { innerCount } = laplacian;
  const levelCount = levelCountOf(plans);
  const { patches, rowMasks, entryCount } = packPatches(kernelPlan);
  const logKernel = new Float32Array(entryCount);
  const taps = new Words(innerCount * levelCount * TAPS_WORDS);
  for (let at = 0; at < taps.ints.length; at += TAPS_WORDS) taps.ints[at + Taps.patch] = -1;

  const rowOf = new Int32Array(laplacian.islands.length).fill(-1);
  let solved = 0;
  for (const [patch, plan] of plans.entries()) {
    const entries = logKernel.subarray(solved, solved + entriesOf(plan));
    plan.rows.forEach((vertex, row) => (rowOf[vertex] = row));
    const solving = solvePatch(laplacian, plan, patches.floats[patch * PATCH_WORDS + Patch.damping], rowOf, entries);
    while (!solving.next().done) yield (solved += plan.rows.length) / entryCount;
    plan.members.forEach((vertex, member) => {
      const at = (vertex * levelCount + plan.level) * TAPS_WORDS;
      const start = rowOf[vertex] * plan.columns.length;
      taps.ints[at + Taps.patch] = patch;
      if (plan.ownColumns !== undefined) writeRegionTap(taps, at, plan, plan.ownColumns[member]);
      else if (plan.columns[0][0] < innerCount) writeRegionTap(taps, at, plan, member);
      else writeTaps(taps, at, plan, entries.subarray(start, start + plan.columns.length));
    });
    for (const vertex of plan.rows) rowOf[vertex] = -1;
  }
  return { innerCount, levelCount, ...packVertices(kernelPlan), taps, patches, rowMasks, logKernel };
}

/** The words that `bakeKernel` takes for the vertices, and for each patch and its taps. */
export function kernelWordsOf(laplacian: Laplacian, plans: readonly PatchPlan[]): number {
  return (
    laplacian.islands.length * VERTEX_WORDS +
    innerEntriesOf(laplacian) * NEIGHBOUR_WORDS +
    laplacian.innerCount * levelCountOf(plans) * TAPS_WORDS +
    plans.reduce((sum, plan) => sum + PATCH_WORDS + maskWordsOf(plan) + entriesOf(plan), 0)
  );
}

function levelCountOf(plans: readonly PatchPlan[]): number {
  return plans.reduce((most, plan) => Math.max(most, plan.level + 1), 1);
}

function spanOf({ rows }: PatchPlan): number {
  return rows[rows.length - 1] - rows[0] + 1;
}

function maskWordsOf(plan: PatchPlan): number {
  return spanOf(plan) === plan.rows.length ? 0 : 2 * Math.ceil(spanOf(plan) / 32);
}

function packPatches(kernelPlan: KernelPlan): { patches: Words; rowMasks: Words; entryCount: number } {
  const { laplacian, patches: plans, sizes, directness } = kernelPlan;
  const patches = new Words(plans.length * PATCH_WORDS);
  const rowMasks = new Words(plans.reduce((sum, plan) => sum + maskWordsOf(plan), 0));
  let entryCount = 0;
  let firstMask = 0;
  plans.forEach((plan, patch) => {
    const at = patch * PATCH_WORDS;
    const island = laplacian.islands[plan.members[0]];
    const { width } = sizes[island];
    patches.ints[at + Patch.firstVertex] = plan.rows[0];
    patches.ints[at + Patch.vertexSpan] = spanOf(plan);
    patches.ints[at + Patch.firstMask] = maskWordsOf(plan) > 0 ? firstMask : -1;
    patches.ints[at + Patch.columnCount] = plan.columns.length;
    patches.ints[at + Patch.firstEntry] = entryCount;
    patches.floats[at + Patch.damping] = laplacian.terrain?.upstreams.has(island)
      ? laplacian.terrain.damping
      : directness / width;
    patches.floats[at + Patch.width] = width;
    entryCount += entriesOf(plan);
    if (maskWordsOf(plan) === 0) return;
    plan.rows.forEach((vertex, row) => {
      const word = firstMask + 2 * ((vertex - plan.rows[0]) >> 5);
      if (rowMasks.ints[word] === 0) rowMasks.ints[word + 1] = row;
      rowMasks.ints[word] |= 1 << ((vertex - plan.rows[0]) & 31);
    });
    firstMask += maskWordsOf(plan);
  });
  return { patches, rowMasks, entryCount };
}

function innerEntriesOf({ neighbours, innerCount, terrain }: Laplacian): number {
  const linkCount = [...(terrain?.linksFrom.values() ?? [])].flat().length;
  return neighbours.reduce((count, vertex) => count + (vertex < innerCount ? 1 : 0), linkCount);
}

function packVertices({ laplacian, firstTriangle }: KernelPlan): { vertices: Words; neighbours: Words } {
  const vertexCount = laplacian.islands.length;
  const vertices = new Words(vertexCount * VERTEX_WORDS);
  const neighbours = new Words(innerEntriesOf(laplacian) * NEIGHBOUR_WORDS);
  let count = 0;
  const addNeighbour = (vertex: number, length: number, edge: number): void => {
    const record = count++ * NEIGHBOUR_WORDS;
    neighbours.ints[record + Neighbour.vertex] = vertex;
    neighbours.floats[record + Neighbour.length] = length;
    neighbours.ints[record + Neighbour.edge] = edge;
  };
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    const at = vertex * VERTEX_WORDS;
    vertices.floats[at + Vertex.x] = laplacian.points[2 * vertex];
    vertices.floats[at + Vertex.z] = laplacian.points[2 * vertex + 1];
    vertices.ints[at + Vertex.firstNeighbour] = count;
    for (let entry = laplacian.first[vertex]; entry < laplacian.first[vertex + 1]; entry++) {
      if (laplacian.neighbours[entry] >= laplacian.innerCount) continue;
      addNeighbour(
        laplacian.neighbours[entry],
        laplacian.lengths[entry],
        packedEdge(laplacian.edges[entry], firstTriangle),
      );
    }
    for (const { to, length, link } of laplacian.terrain?.linksFrom.get(vertex) ?? []) addNeighbour(to, length, ~link);
    vertices.ints[at + Vertex.neighbourCount] = count - vertices.ints[at + Vertex.firstNeighbour];
  }
  return { vertices, neighbours };
}
