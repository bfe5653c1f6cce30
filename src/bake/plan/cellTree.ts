import { grown, overlap, type Rect } from "../../mesh/geometry.js";
import { CLEARANCE_REACH, type Feature } from "./features.js";
import { clipPatch, type Patch, type Piece, wholePatch } from "./piece.js";

/**
 * The ground plane is halved, along x and z in turn, until each *cell* holds few corners. A cell is the unit of a
 * re-bake. The rule looks at nothing but the world as it is, so the same world has the same cells however it was built.
 */
export type CellTree = Leaf | Branch;

export interface Leaf {
  readonly rect: Rect;
  /** Its corners. Lesser vertices count in part. */
  readonly weight: number;
  readonly patches: readonly Patch[];
  readonly features: readonly Feature[];
}

interface Branch {
  readonly rect: Rect;
  readonly weight: number;
  readonly halves: readonly [CellTree, CellTree];
}

/** What all the cells of one tree share. */
export interface Lattice {
  /** A power of 2 that no coordinate of the floor exceeds. */
  readonly reach: number;
  /** One step of float32 just beyond that. */
  readonly resolution: number;
  readonly wallClearance: number;
  /** A cell that weighs more is halved. */
  readonly mostWeight: number;
}

export interface TreeChange {
  readonly addedPieces: readonly Piece[];
  readonly removedPieces: readonly Piece[];
  readonly added: readonly Feature[];
  readonly removed: readonly Feature[];
}

/** What a vertex weighs that only shapes the ground, and a corner of an area, round which the mesh is finer. */
const GROUND_WEIGHT = 1 / 4;
const AREA_WEIGHT = 4;
/** The smallest cell is still hundreds of steps of float32 wide. */
const MOST_DEPTH = 32;
/** In weld distances: a cell also sees the triangles this near, since joining may move them into it. */
const WELD_REACH = 8;

/** A cell in thirds of the root's side. Lines then fall on thirds of a power of 2, where the walls of few levels lie. */
interface Place {
  readonly depth: number;
  readonly lows: readonly [number, number];
  readonly highs: readonly [number, number];
}

const ROOT: Place = { depth: 0, lows: [-1, -1], highs: [2, 2] };

export function latticeOf(pieces: readonly Piece[], wallClearance: number, mostWeight: number): Lattice {
  const most = pieces.reduce((most, { minX, maxX, minZ, maxZ }) => Math.max(most, -minX, maxX, -minZ, maxZ), 0);
  const reach = 2 ** Math.ceil(Math.log2(most));
  return { reach, resolution: reach * 2 ** -23, wallClearance, mostWeight };
}

/** The tree after a change. It shares every node that the change does not reach with the old tree, which stays as it is. */
export function changeTree(tree: CellTree | null, change: TreeChange, lattice: Lattice): CellTree {
  const empty: Leaf = { rect: rectOf(ROOT, lattice), weight: 0, patches: [], features: [] };
  return update(tree ?? empty, ROOT, change.addedPieces.map(wholePatch), change, lattice);
}

/** The leaves that have triangles and meet a rectangle, or all of them. */
export function leavesOf(tree: CellTree, within?: Rect, leaves: Leaf[] = []): Leaf[] {
  if (within !== undefined && !overlap(tree.rect, within)) return leaves;
  if ("halves" in tree) for (const half of tree.halves) leavesOf(half, within, leaves);
  else if (tree.patches.length > 0) leaves.push(tree);
  return leaves;
}

function update(node: CellTree, place: Place, given: readonly Patch[], change: TreeChange, lattice: Lattice): CellTree {
  const { rect } = node;
  const patches = clipPatches(given, rect, lattice);
  const removedPieces = change.removedPieces.filter((piece) => overlap(piece, windowOf(rect, piece, lattice)));
  const [added, removed] = [change.added, change.removed].map((list) => list.filter((each) => overlap(each, rect)));
  if (patches.length + removedPieces.length + added.length + removed.length === 0) return node;
  if ("halves" in node) {
    const nearby = { ...change, removedPieces, added, removed };
    const [low, high] = node.halves.map((half, side) => update(half, halfOf(place, side), patches, nearby, lattice));
    const branch: Branch = { rect, weight: low.weight + high.weight, halves: [low, high] };
    const isBare = (half: CellTree): boolean => !("halves" in half) && half.patches.length === 0;
    return branch.weight > lattice.mostWeight && !branch.halves.every(isBare) ? branch : merge(branch);
  }
  const kept = node.patches.filter(({ piece }) => !removedPieces.includes(piece));
  if (kept.length === node.patches.length && patches.length + added.length + removed.length === 0) return node;
  const gone = new Set(removed);
  return grow(place, [...kept, ...patches], [...node.features.filter((each) => !gone.has(each)), ...added], lattice);
}

function grow(place: Place, patches: readonly Patch[], features: readonly Feature[], lattice: Lattice): CellTree {
  const rect = rectOf(place, lattice);
  const canSplit = patches.length > 0 && place.depth < MOST_DEPTH;
  const weight = weigh(rect, patches, features, canSplit ? lattice.mostWeight : Infinity);
  if (!canSplit || weight <= lattice.mostWeight) return { rect, weight, patches, features };
  const [low, high] = [0, 1].map((side) => {
    const half = halfOf(place, side);
    const within = rectOf(half, lattice);
    return grow(
      half,
      clipPatches(patches, within, lattice),
      features.filter((each) => overlap(each, within)),
      lattice,
    );
  });
  return { rect, weight: low.weight + high.weight, halves: [low, high] };
}

function merge(branch: Branch): Leaf {
  const triangles = new Map<Piece, Set<number>>();
  const features = new Set<Feature>();
  const visit = (node: CellTree): void => {
    if ("halves" in node) return node.halves.forEach(visit);
    for (const feature of node.features) features.add(feature);
    for (const patch of node.patches) {
      triangles.set(patch.piece, new Set([...(triangles.get(patch.piece) ?? []), ...patch.triangles]));
    }
  };
  visit(branch);
  const patches = Array.from(triangles, ([piece, set]) => ({ piece, triangles: Int32Array.from(set).sort() }));
  return { rect: branch.rect, weight: branch.weight, patches, features: [...features] };
}

/** Places above one another count once, since no halving would part them. It stops counting once it is past `most`. */
function weigh(rect: Rect, patches: readonly Patch[], features: readonly Feature[], most: number): number {
  const seen = new Set<number>();
  let weight = 0;
  const count = (x: number, z: number, share: number): void => {
    if (x < rect.minX || x >= rect.maxX || z < rect.minZ || z >= rect.maxZ) return;
    const before = seen.size;
    if (seen.add(x + (Math.PI + share) * z).size > before) weight += share;
  };
  for (const { piece, triangles } of patches) {
    for (let i = 0; i < 3 * triangles.length && weight <= most; i++) {
      const vertex = piece.corners[3 * triangles[Math.floor(i / 3)] + (i % 3)];
      count(piece.points[2 * vertex], piece.points[2 * vertex + 1], piece.isCorner[vertex] ? 1 : GROUND_WEIGHT);
    }
  }
  for (const feature of features) {
    if (weight > most) break;
    if (feature.kind === "anchor") count(feature.point.x, feature.point.z, 1);
    const share = feature.kind === "area" ? AREA_WEIGHT : 1;
    for (const { corners } of feature.prisms) {
      for (let at = 0; at < corners.length; at += 2) count(corners[at], corners[at + 1], share);
    }
  }
  return weight;
}

export function clipPatches(patches: readonly Patch[], rect: Rect, lattice: Lattice): Patch[] {
  return patches
    .map((patch) => clipPatch(patch, windowOf(rect, patch.piece, lattice)))
    .filter(({ triangles }) => triangles.length > 0);
}

/** All of a piece that can have an effect within a cell. */
function windowOf(rect: Rect, { tolerances }: Piece, { wallClearance, resolution }: Lattice): Rect {
  return grown(rect, CLEARANCE_REACH * wallClearance + WELD_REACH * Math.max(tolerances.weldDistance, 2 * resolution));
}

function halfOf({ depth, lows, highs }: Place, side: number): Place {
  const middle = (lows[depth % 2] + highs[depth % 2]) / 2;
  const moved = (ends: readonly [number, number]): [number, number] =>
    depth % 2 ? [ends[0], middle] : [middle, ends[1]];
  return { depth: depth + 1, lows: side === 0 ? lows : moved(lows), highs: side === 0 ? moved(highs) : highs };
}

function rectOf({ lows, highs }: Place, { reach, resolution }: Lattice): Rect {
  const lineAt = (thirds: number): number => Math.round((thirds * 4 * reach) / 3 / resolution) * resolution;
  return { minX: lineAt(lows[0]), maxX: lineAt(highs[0]), minZ: lineAt(lows[1]), maxZ: lineAt(highs[1]) };
}
