import { Words } from "../mesh/words.js";
import { FAINT, logSum } from "./logSum.js";
import { type Front as FrontPlan, orderPortals } from "./orderPortals.js";
import { Front, FRONT_WORDS, NOTHING, Portal, PORTAL_WORDS } from "./tables.js";

/** The small system that joins the tiles. */
export interface PortalSystem {
  readonly portalCount: number;
  /** The portals of tile t run from `firstPortals[t]` up to the next tile's. */
  readonly portals: Int32Array;
  readonly firstPortals: Int32Array;
  /** The Schur complement of each tile, one after another. */
  readonly schurs: Float32Array;
  /** Each is one more edge, of weight 1 before its damping, that counts in its own direction only. */
  readonly links: readonly { from: number; to: number; logWeight: number; record: number }[];
  readonly isSymmetric: boolean;
}

/** Tile t has `Front` record t, and its `Portal` records start at `portalsAt + PORTAL_WORDS · firstPortals[t]`. */
export interface Joint {
  readonly words: Int32Array;
  readonly portalsAt: number;
  readonly arrivalShift: number;
}

/** A front's portals in the order of the hubs, and their matrix by rows: ln of each weight, and the diagonal itself. */
interface Frontal {
  readonly portals: number[];
  readonly matrix: Float64Array;
}

/**
 * Factors the system as L · D · U, and gives each portal its labels: its rows of U⁻¹ and of the transpose of L⁻¹, each
 * over the root of D. Every term is positive, so nothing cancels.
 */
export function solvePortals(system: PortalSystem): Joint {
  const { portals, firstPortals, links, portalCount, isSymmetric } = system;
  const tiles = Array.from(firstPortals.subarray(1), (end, tile) => portals.subarray(firstPortals[tile], end));
  const fronts = orderPortals([...tiles, ...links.map(({ from, to }) => [from, to])], portalCount);
  const { parents, depths, hubCounts, hubs } = numberHubs(fronts, portalCount);

  const portalsAt = fronts.length * FRONT_WORDS;
  const firstLabel = portalsAt + portals.length * PORTAL_WORDS;
  const labels = new Int32Array(portalCount);
  let end = firstLabel;
  // A tile's portals are read together, so their labels lie together.
  for (const portal of portals) {
    if (labels[portal] > 0) continue;
    labels[portal] = end;
    end += (hubs[portal] + 4) & ~3;
  }
  const arrivalShift = isSymmetric ? 0 : end - firstLabel;
  const { ints, floats } = new Words(end + arrivalShift);
  floats.fill(NOTHING, firstLabel);
  fronts.forEach((_, front) => {
    ints[front * FRONT_WORDS + Front.parent] = parents[front] < 0 ? -1 : parents[front] * FRONT_WORDS;
    ints[front * FRONT_WORDS + Front.depth] = depths[front];
    ints[front * FRONT_WORDS + Front.hubCount] = hubCounts[front];
  });
  const firstLinks = new Int32Array(portalCount).fill(-1);
  for (const { from, record } of links) firstLinks[from] = record;
  portals.forEach((portal, i) => {
    ints[portalsAt + i * PORTAL_WORDS + Portal.label] = labels[portal];
    ints[portalsAt + i * PORTAL_WORDS + Portal.labelLength] = hubs[portal] + 1;
    ints[portalsAt + i * PORTAL_WORDS + Portal.link] = firstLinks[portal];
  });

  const frontals = factorise(system, tiles, fronts, hubs);
  const sums = new Float64Array(hubCounts.reduce((most, count) => Math.max(most, count), 0));
  for (let front = fronts.length - 1; front >= 0; front--) {
    for (let row = fronts[front].open.length; row < frontals[front].portals.length; row++) {
      writeLabel(floats, labels, hubs, frontals[front], row, 0, sums);
      if (!isSymmetric) writeLabel(floats, labels, hubs, frontals[front], row, arrivalShift, sums);
    }
  }
  return { words: ints, portalsAt, arrivalShift };
}

/** A portal's `hub` is its place in every label that has it. The root's portals come first. */
function numberHubs(fronts: readonly FrontPlan[], portalCount: number) {
  const parents = new Int32Array(fronts.length).fill(-1);
  const depths = new Int32Array(fronts.length);
  const hubCounts = new Int32Array(fronts.length);
  const hubs = new Int32Array(portalCount);
  for (let front = fronts.length - 1; front >= 0; front--) {
    for (const portal of fronts[front].closed) hubs[portal] = hubCounts[front]++;
    for (const child of fronts[front].children) {
      parents[child] = front;
      depths[child] = depths[front] + 1;
      hubCounts[child] = hubCounts[front];
    }
  }
  return { parents, depths, hubCounts, hubs };
}

function factorise(system: PortalSystem, tiles: Int32Array[], fronts: FrontPlan[], hubs: Int32Array): Frontal[] {
  const { schurs, links, isSymmetric } = system;
  const rowOf = new Int32Array(system.portalCount);
  const frontals: Frontal[] = [];
  const pool = new Float64Array(fronts.reduce((sum, { open, closed }) => sum + (open.length + closed.length) ** 2, 0));
  let [used, schurAt] = [0, 0];
  fronts.forEach(({ children, open, closed }, front) => {
    const portals = open.sort((a, b) => hubs[a] - hubs[b]).concat(closed);
    const size = portals.length;
    const matrix = pool.subarray(used, (used += size * size)).fill(NOTHING);
    for (let row = 0; row < size; row++) matrix[(rowOf[portals[row]] = row) * (size + 1)] = 0;
    if (front < tiles.length) {
      schurAt = addTile(matrix, size, tiles[front], rowOf, schurs, schurAt);
    } else if (children.length === 0) {
      const { from, to, logWeight } = links[front - tiles.length];
      matrix[rowOf[from] * (size + 1)] += 1;
      matrix[rowOf[from] * size + rowOf[to]] = logWeight;
    }
    for (const child of children)
      addChild(matrix, size, frontals[child], fronts[child].open.length, rowOf, isSymmetric);
    for (let pivot = size - 1; pivot >= open.length; pivot--) eliminate(matrix, size, pivot, isSymmetric);
    frontals.push({ portals, matrix });
  });
  return frontals;
}

function addTile(
  matrix: Float64Array,
  size: number,
  portals: Int32Array,
  rowOf: Int32Array,
  schurs: Float32Array,
  at: number,
): number {
  for (let i = 0; i < portals.length; i++) {
    const row = rowOf[portals[i]];
    for (let j = 0; j < i; j++, at++) {
      const column = rowOf[portals[j]];
      // A tile can meet a portal on both of its sides, as round a cut that ends on open floor.
      if (column === row) matrix[row * (size + 1)] -= 2 * Math.exp(schurs[at]);
      else matrix[column * size + row] = matrix[row * size + column] = logSum(matrix[row * size + column], schurs[at]);
    }
    matrix[row * (size + 1)] += schurs[at++];
  }
  return at;
}

/** Of a symmetric matrix, only the lower triangle is kept up. The order of the hubs is the same in every front. */
function addChild(
  matrix: Float64Array,
  size: number,
  child: Frontal,
  count: number,
  rowOf: Int32Array,
  isSymmetric: boolean,
): void {
  const { portals, matrix: given } = child;
  for (let i = 0; i < count; i++) {
    const row = rowOf[portals[i]] * size;
    for (let j = 0, end = isSymmetric ? i + 1 : count; j < end; j++) {
      const at = row + rowOf[portals[j]];
      const value = given[i * portals.length + j];
      matrix[at] = i === j ? matrix[at] + value : logSum(matrix[at], value);
    }
  }
}

function eliminate(matrix: Float64Array, size: number, pivot: number, isSymmetric: boolean): void {
  const from = pivot * size;
  const logPivot = Math.log(matrix[from + pivot]);
  for (let row = 0; row < pivot; row++) {
    const at = row * size;
    const share = matrix[isSymmetric ? from + row : at + pivot] - logPivot;
    const lost = share + matrix[from + row];
    const kept = lost > -2 * FAINT ? matrix[at + row] - Math.exp(lost) : matrix[at + row];
    for (let column = 0, end = isSymmetric ? row : pivot; column < end; column++) {
      const term = share + matrix[from + column];
      if (term > matrix[at + column] - FAINT) matrix[at + column] = logSum(matrix[at + column], term);
    }
    matrix[at + row] = kept;
  }
}

/** A label is the sum of the labels of the portals that are eliminated later, weighted by its row or its column. */
function writeLabel(
  floats: Float32Array,
  labels: Int32Array,
  hubs: Int32Array,
  { portals, matrix }: Frontal,
  row: number,
  shift: number,
  sums: Float64Array,
): void {
  const size = portals.length;
  const own = hubs[portals[row]];
  const logPivot = Math.log(matrix[row * (size + 1)]);
  for (let hub = 0; hub < own; hub++) sums[hub] = NOTHING;
  sums[own] = -logPivot / 2;
  for (let other = row - 1; other >= 0; other--) {
    const share = matrix[shift === 0 ? row * size + other : other * size + row] - logPivot;
    const label = labels[portals[other]] + shift;
    const last = hubs[portals[other]];
    // If other portals lead to this one far better than the direct way does, so they do to all that lies beyond it.
    if (share + floats[label + last] <= sums[last] - FAINT) continue;
    for (let hub = 0; hub <= last; hub++) {
      const term = share + floats[label + hub];
      if (term > sums[hub] - FAINT) sums[hub] = logSum(sums[hub], term);
    }
  }
  for (let hub = 0, at = labels[portals[row]] + shift; hub <= own; hub++) floats[at + hub] = sums[hub];
}
