import type { Bake } from "../../bake/bake.js";
import { SKIN } from "../../bake/cell/bakeCell.js";
import { carveCell } from "../../bake/cell/carveCell.js";
import { clipPatches, leavesOf } from "../../bake/plan/cellTree.js";
import type { Feature } from "../../bake/plan/features.js";
import { carveJobOf } from "../../bake/plan/jobs.js";
import type { Piece } from "../../bake/plan/piece.js";
import type { Floor } from "../../mesh/floor.js";
import { enclosing, grown, overlap, type Rect } from "../../mesh/geometry.js";
import { type MeshTables, TRIANGLE_WORDS } from "../../mesh/meshTables.js";
import { layOutFloor, packFloor } from "../../mesh/packMeshes.js";
import { Words } from "../../mesh/words.js";
import { packBlockersWithin } from "./blockers.js";

/** How far the floor goes on beyond the obstacles that come, so that a way out ends before it does. */
const MARGIN_SKINS = 256;

/**
 * The world between two fields: the obstacles that go have gone, and those that come only block. A crate that moves on
 * into a dead end covers an agent whose one way out leads over where the crate has been, which is floor in neither field.
 */
export class Interim {
  private carved: MeshTables | null | undefined;

  /** Null unless an obstacle that goes touches one that comes. Elsewhere the old floor has every way out. */
  static between(before: Bake, after: Bake): Interim | null {
    if (before.recipe.clearance !== after.recipe.clearance) return null;
    const going = obstaclesOnlyIn(before, after);
    if (going.length === 0) return null;
    const coming = obstaclesOnlyIn(after, before);
    const skin = SKIN * after.lattice.resolution;
    const reaches = coming.map((feature) => grown(feature, MARGIN_SKINS * skin));
    const rects = findClusters(reaches, going);
    const prisms = coming.flatMap((feature) => (rects.some((rect) => overlap(rect, feature)) ? feature.prisms : []));
    const blockers = packBlockersWithin(enclosing(after.contents.pieces), skin, prisms);
    return blockers && new Interim(before, after, rects, blockers);
  }

  private constructor(
    private readonly before: Bake,
    private readonly after: Bake,
    private readonly rects: readonly Rect[],
    readonly blockers: Words,
  ) {}

  /** The floor under and round the blockers, or null if there is none. It is carved when it is first asked for. */
  get floor(): MeshTables | null {
    if (this.carved !== undefined) return this.carved;
    const floors = this.rects.flatMap((rect) => this.carve(rect)).filter(({ islands }) => islands.length > 0);
    if (floors.length === 0) return (this.carved = null);
    const floor = sideBySide(floors);
    const layout = layOutFloor(floor, [floor.islands.length]);
    const triangles = new Words((layout.firstTriangle + floor.islands.length) * TRIANGLE_WORDS);
    packFloor(triangles, layout);
    return (this.carved = { origin: floor.origin, skin: SKIN * this.after.lattice.resolution, triangles, root: 0 });
  }

  private carve(given: Rect): Floor[] {
    const { tree, lattice, contents, recipe } = this.after;
    const rect = fitInto(given, tree.rect, lattice.resolution);
    const triangles = new Map<Piece, Set<number>>();
    const standing = new Set<Feature>();
    for (const leaf of leavesOf(tree, rect)) {
      for (const patch of clipPatches(leaf.patches, rect, lattice)) {
        triangles.set(patch.piece, new Set([...(triangles.get(patch.piece) ?? []), ...patch.triangles]));
      }
      for (const feature of leaf.features) {
        const stands = feature.kind === "obstacle" && this.before.features.has(feature.key);
        if (stands && overlap(feature, rect)) standing.add(feature);
      }
    }
    if (triangles.size === 0) return [];
    const patches = Array.from(triangles, ([piece, set]) => ({ piece, triangles: Int32Array.from(set).sort() }));
    const ranks = { pieces: contents.pieces, areas: [] };
    return [carveCell(carveJobOf({ rect, patches, features: [...standing] }, ranks, lattice, recipe.origin)).floor];
  }
}

function obstaclesOnlyIn(bake: Bake, other: Bake): Feature[] {
  return [...bake.features.values()].filter(({ kind, key }) => kind === "obstacle" && !other.features.has(key));
}

/** Rectangles that are apart, and that hold each of `rects` which meets a seed or one that they hold. */
function findClusters(rects: readonly Rect[], seeds: readonly Rect[]): Rect[] {
  const loose = new Set(rects);
  const clusters = new Set<Rect>();
  for (const first of loose) {
    if (!seeds.some((seed) => overlap(seed, first))) continue;
    let cluster = first;
    for (let hasGrown = true; hasGrown;) {
      hasGrown = false;
      for (const set of [loose, clusters]) {
        for (const rect of set) {
          if (!overlap(rect, cluster)) continue;
          cluster = enclosing([cluster, rect]);
          hasGrown = set.delete(rect);
        }
      }
    }
    clusters.add(cluster);
  }
  return [...clusters];
}

/** A cut's frame must lie on steps of float32. */
function fitInto(rect: Rect, bounds: Rect, resolution: number): Rect {
  const fit = (value: number, low: number, high: number): number =>
    Math.min(Math.max(Math.round(value / resolution) * resolution, low), high);
  return {
    minX: fit(rect.minX, bounds.minX, bounds.maxX),
    maxX: fit(rect.maxX, bounds.minX, bounds.maxX),
    minZ: fit(rect.minZ, bounds.minZ, bounds.maxZ),
    maxZ: fit(rect.maxZ, bounds.minZ, bounds.maxZ),
  };
}

function sideBySide(floors: readonly Floor[]): Floor {
  const [points, corners, twins, heights, islands]: number[][] = [[], [], [], [], []];
  let islandCount = 0;
  for (const floor of floors) {
    const [firstVertex, firstEdge] = [points.length / 2, corners.length];
    for (const value of floor.points) points.push(value);
    for (const vertex of floor.corners) corners.push(firstVertex + vertex);
    for (const twin of floor.twins) twins.push(twin < 0 ? -1 : firstEdge + twin);
    for (const height of floor.heights) heights.push(height);
    for (const island of floor.islands) islands.push(islandCount + island);
    islandCount += floor.islandCount;
  }
  return {
    origin: floors[0].origin,
    points: Float64Array.from(points),
    corners: Int32Array.from(corners),
    twins: Int32Array.from(twins),
    heights: Float64Array.from(heights),
    islands: Int32Array.from(islands),
    islandCount,
  };
}
