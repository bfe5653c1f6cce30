import { Words } from "../mesh/words.js";
import { Frontals } from "./frontals.js";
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

  const frontals = new Frontals(fronts, hubs, floats.length, isSymmetric);
  let schurAt = 0;
  fronts.forEach(({ children }, front) => {
    frontals.open(front);
    if (front < tiles.length) schurAt = frontals.addTile(front, tiles[front], system.schurs, schurAt);
    else if (children.length === 0) frontals.addLink(front, links[front - tiles.length]);
    for (const child of children) frontals.addChild(front, child);
    frontals.eliminate(front);
  });
  floats.set(frontals.writeLabels(labels, arrivalShift).subarray(firstLabel), firstLabel);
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
