import { Frontals } from "./frontals.js";
import { type LogRows, logRowsOf } from "./logRows.js";
import { type Front as FrontPlan, orderPortals } from "./orderPortals.js";
import { Front, FRONT_WORDS, Portal, PORTAL_WORDS } from "./tables.js";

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

/** The work of a solve is counted in sums of two logarithms. A front takes this many beside those of its rows. */
const FRONT_WORK = 500;

export function solvePortals(system: PortalSystem): Joint {
  const work = new PortalSolver(system, logRowsOf).solve();
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

/**
 * Factors the system as L · D · U, and gives each portal its labels: its rows of U⁻¹ and of the transpose of L⁻¹, each
 * over the root of D. Every term is positive, so nothing cancels.
 *
 * The system's Schur complements and the weights of its links may change between solves.
 */
export class PortalSolver {
  /** Where each tile's Schur complement starts. */
  readonly schurStarts = [0];
  /** 1 for each tile, and then each link, that has changed since the last solve. The fronts that join them follow. */
  readonly changed: Uint8Array;
  private readonly tiles: Int32Array[];
  private readonly fronts: FrontPlan[];
  private readonly hubCounts: Int32Array;
  private readonly labels: Int32Array;
  private readonly frontals: Frontals;
  /** The `Front` and `Portal` records, which come before the labels. */
  private readonly records: Int32Array;
  private readonly arrivalShift: number;
  private readonly length: number;

  constructor(
    readonly system: PortalSystem,
    rowsOf: (length: number) => LogRows,
  ) {
    const { portals, firstPortals, links, portalCount, isSymmetric } = system;
    const tiles = Array.from(firstPortals.subarray(1), (end, tile) => portals.subarray(firstPortals[tile], end));
    for (const { length } of tiles) this.schurStarts.push(this.schurStarts.at(-1)! + (length * (length + 1)) / 2);
    const fronts = orderPortals([...tiles, ...links.map(({ from, to }) => [from, to])], portalCount);
    const { parents, depths, hubCounts, hubs } = numberHubs(fronts, portalCount);

    const portalsAt = fronts.length * FRONT_WORDS;
    const ints = (this.records = new Int32Array(portalsAt + portals.length * PORTAL_WORDS));
    const labels = (this.labels = new Int32Array(portalCount));
    let end = ints.length;
    // A tile's portals are read together, so their labels lie together.
    for (const portal of portals) {
      if (labels[portal] > 0) continue;
      labels[portal] = end;
      end += (hubs[portal] + 4) & ~3;
    }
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

    this.tiles = tiles;
    this.fronts = fronts;
    this.hubCounts = hubCounts;
    this.changed = new Uint8Array(fronts.length).fill(1);
    this.arrivalShift = isSymmetric ? 0 : end - ints.length;
    this.length = end + this.arrivalShift;
    this.frontals = new Frontals(fronts, hubs, this.length, isSymmetric, rowsOf);
  }

  /** It yields the work of each small step. */
  *solve(): Generator<number, Joint> {
    const { system, tiles, fronts, frontals, changed, records, arrivalShift } = this;
    for (let front = 0; front < fronts.length; front++) {
      const { children, open, closed } = fronts[front];
      for (const child of children) changed[front] |= changed[child];
      if (!changed[front]) continue;
      frontals.open(front);
      if (front < tiles.length) frontals.addTile(front, tiles[front], system.schurs, this.schurStarts[front]);
      else if (children.length === 0) frontals.addLink(front, system.links[front - tiles.length]);
      for (const child of children) frontals.addChild(front, child);
      frontals.eliminate(front);
      yield FRONT_WORK + (closed.length / 2 + 4) * (open.length + closed.length) ** 2;
    }
    for (let front = fronts.length - 1; front >= 0; front--) {
      const { children, open, closed } = fronts[front];
      // A label draws on all the fronts above its own.
      for (const child of children) changed[child] |= changed[front];
      if (!changed[front] || closed.length === 0) continue;
      frontals.writeLabels(front, this.labels, arrivalShift);
      const count = closed.length * (arrivalShift > 0 ? 2 : 1);
      yield FRONT_WORK + (count * (open.length + closed.length / 2) * this.hubCounts[front]) / 2;
    }
    changed.fill(0);
    const words = new Int32Array(frontals.floats.buffer, frontals.floats.byteOffset, this.length).slice();
    words.set(records);
    return { words, portalsAt: fronts.length * FRONT_WORDS, arrivalShift };
  }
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
