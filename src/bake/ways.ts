import { isInPrism } from "../mesh/features/prisms.js";
import { overlap, type Point } from "../mesh/geometry.js";
import type { Bake, Joining, Way, WayEnd } from "./bake.js";
import type { NavLink } from "./links.js";
import { anchorOf } from "./plan/anchors.js";
import { leavesOf } from "./plan/cellTree.js";
import { anchorKey } from "./plan/features.js";
import { featuresOf } from "./plan/jobs.js";

/** A link is damped by at least and at most this, which is more than any way round. ln P stays precise. */
const LinkDamping = { least: 0.06, most: 6e6 } as const;

/** How far the floor may be from a link's end. That round a right-angled corner is √2 clearances off, and more round a sharper. */
const Shift = { clearances: 2, resolutions: 256 } as const;

type Unjoined = Omit<Bake, keyof Joining>;

/**
 * Finds each way across each link. A way keeps its record for as long as its link is there, since agents name it. One
 * that is removed keeps it for one more bake, so that those who are on it can be set down.
 */
export function findWays(bake: Unjoined, earlier: readonly Way[], portalAt: (end: WayEnd) => number): Way[] {
  const fresh = new Map<string, Way>();
  bake.contents.links.forEach((link, source) => {
    const [from, to] = [link.from, link.to].map((end) => findEnd(bake, link, end));
    for (const isBack of link.bidirectional ? [false, true] : [false]) {
      let key = JSON.stringify([link.from, link.to, isBack]);
      while (fresh.has(key)) key += "'";
      const [entry, exit] = isBack ? [to, from] : [from, to];
      const ends = entry.end && exit.end && ([entry.end, exit.end] as const);
      const [a, b] = [entry.place, exit.place];
      const cost = link.cost ?? (link.motion === "teleport" ? 0 : Math.hypot(b.x - a.x, b.y - a.y, b.z - a.z));
      const { damping } = bake.style;
      const length = Math.min(Math.max(cost * damping, LinkDamping.least), LinkDamping.most) / damping;
      const isFree = link.enabled !== false && !entry.isCovered && !exit.isCovered;
      const isOpen = ends !== null && isFree && portalAt(ends[0]) !== portalAt(ends[1]);
      fresh.set(key, { key, link, isBack, source, ends, places: [a, b], isOpen, cost, length, next: -1 });
    }
  });

  const ways = earlier.map((old): Way | null => {
    const way = fresh.get(old.key);
    fresh.delete(old.key);
    if (way !== undefined) return way.ends === null ? { ...way, places: old.places } : way;
    return old.source < 0 ? null : { ...old, source: -1, ends: null, isOpen: false };
  });
  let free = 0;
  for (const way of fresh.values()) {
    while (ways[free]) free++;
    ways[free] = way;
  }
  while (ways.at(-1) === null) ways.pop();

  const records = ways.map((way, record) => way ?? earlier[record]);
  const lastFrom = new Map<number, number>();
  for (const record of openRecords(records)) {
    const portal = portalAt(records[record].ends![0]);
    records[record] = { ...records[record], next: lastFrom.get(portal) ?? -1 };
    lastFrom.set(portal, record);
  }
  return records;
}

/** In the order of the links, which unlike that of the records does not depend on when each came. */
export function openRecords(ways: readonly Way[]): number[] {
  const rankOf = (record: number): number => 2 * ways[record].source + Number(ways[record].isBack);
  return [...ways.keys()].filter((record) => ways[record].isOpen).sort((a, b) => rankOf(a) - rankOf(b));
}

function findEnd(
  bake: Unjoined,
  link: NavLink,
  given: Point,
): { end: WayEnd | null; place: Point; isCovered: boolean } {
  const { origin } = bake.recipe;
  const anchor = anchorOf(given, link, bake.contents.pieces, origin);
  const local = { x: given.x - origin.x, y: given.y - origin.y, z: given.z - origin.z };
  if (anchor === null) return { end: null, place: local, isCovered: false };
  const feature = bake.features.get(anchorKey(anchor))!;
  let end: WayEnd | null = null;
  let isCovered = false;
  for (const leaf of leavesOf(bake.tree, feature)) {
    const { block } = bake.cells.get(leaf)!;
    const mooring = block?.moorings[featuresOf(leaf, "anchor").findIndex((each) => each === feature)];
    if (mooring !== undefined && (end === null || mooring.gap < end.mooring.gap)) end = { block: block!, mooring };
    isCovered ||= leaf.features.some(
      ({ kind, prisms }) =>
        kind === "obstacle" && prisms.some((prism) => isInPrism(prism, anchor.x, anchor.y, anchor.z)),
    );
  }
  const { lattice, recipe } = bake;
  const isForbidden = leavesOf(bake.tree, feature).some(({ features }) =>
    features.some((each) => each.kind === "area" && each.cost === Infinity && overlap(each, feature)),
  );
  // Where a profile has lost the floor at an end, the nearest that is left may be anywhere.
  const mostShift = Shift.clearances * lattice.wallClearance + Shift.resolutions * lattice.resolution;
  isCovered ||= (recipe.isWidened || isForbidden) && end !== null && end.mooring.gap > mostShift ** 2;
  return { end, place: end?.mooring ?? anchor, isCovered };
}
