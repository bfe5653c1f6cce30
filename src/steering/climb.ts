import { type FieldTables, Portal, Tile, Vertex, VERTEX_WORDS } from "../kernel/tables.js";
import { Link, LINK_WORDS } from "../kernel/terrainTables.js";
import { type KlReader, Sum } from "./kl.js";
import { costAt, firstSpoke, identityOf, nextSpoke, portalOf, spokeOf, tileOf, vertexAhead } from "./vertices.js";

/** What a step returns at the target's home, and where it does not apply. */
export const AT_HOME = -1;
export const NOT_NEAR = -2;
/** A trail rises at every step, to the nearest rim of a tile. This ends one that rounding has levelled. */
export const LONGEST_TRAIL = 256;

/**
 * A route between inner vertices that cannot stall. A single column of the kernel has no maximum but at its source,
 * so climbing the target's first tap ends there. The target's home climbs to the same place, along its *trail*, and
 * the route goes round that wall vertex and back down the trail. A home that taps itself needs no trail.
 */
export class Climb {
  /** The `Link` record by which the last `next` went, or -1. Where the home taps itself, what that step costs. */
  link = -1;
  cost = NaN;

  constructor(
    private readonly tables: FieldTables,
    private readonly kl: KlReader,
  ) {}

  /** The vertex that follows another on the route to `home`. */
  next(vertex: number, home: number): number {
    const { tables } = this;
    this.link = -1;
    this.kl.select(home, Sum.first);
    if (this.sourceOf(home) === home) {
      return identityOf(tables, vertex) === identityOf(tables, home) ? AT_HOME : this.cheapestNeighbour(vertex);
    }
    const near = this.nextNearHome(vertex, home);
    return near === NOT_NEAR ? this.highestNeighbour(vertex) : near;
  }

  /** The same, for a vertex on the trail or beside the first tap's wall vertex. */
  nextNearHome(vertex: number, home: number): number {
    const { tables } = this;
    this.kl.select(home, Sum.first);
    const wall = tables.triangles.ints[home * VERTEX_WORDS + Vertex.wall];
    const wanted = identityOf(tables, vertex);
    let before = AT_HOME;
    let onTrail = home;
    for (let left = LONGEST_TRAIL; left > 0; left--) {
      const here = identityOf(tables, onTrail);
      if (here === wanted) return before;
      if (wall < 0 && here === identityOf(tables, this.sourceOf(home))) break;
      const trailRank = wall < 0 ? -1 : this.rankRound(wall, here);
      if (trailRank >= 0) {
        const rank = this.rankRound(wall, wanted);
        return rank < 0 ? NOT_NEAR : this.vertexRound(wall, rank + (rank < trailRank ? 1 : -1));
      }
      before = onTrail;
      onTrail = this.highestNeighbour(onTrail);
    }
    return NOT_NEAR;
  }

  /** The vertex of a home's first tap, or -1 if that is a wall. */
  private sourceOf(home: number): number {
    const { triangles } = this.tables;
    const { ints } = triangles;
    if (ints[home * VERTEX_WORDS + Vertex.wall] >= 0) return -1;
    return ints[tileOf(triangles, home) + Tile.firstVertex] + (ints[home * VERTEX_WORDS + Vertex.columns] & 255);
  }

  /** The place of a vertex among the inner neighbours of a wall vertex, which form a chain, or -1. */
  private rankRound(wall: number, identity: number): number {
    const { triangles } = this.tables;
    const first = firstSpoke(triangles, wall);
    let rank = 0;
    for (let spoke = nextSpoke(triangles, first); spoke !== first; spoke = nextSpoke(triangles, spoke)) {
      const neighbour = vertexAhead(triangles, spoke);
      if (neighbour < 0) continue;
      if (identityOf(this.tables, neighbour) === identity) return rank;
      rank++;
    }
    return -1;
  }

  private vertexRound(wall: number, rank: number): number {
    const { triangles } = this.tables;
    let spoke = firstSpoke(triangles, wall);
    while (rank >= 0) if (vertexAhead(triangles, (spoke = nextSpoke(triangles, spoke))) >= 0) rank--;
    return vertexAhead(triangles, spoke);
  }

  /** Of the neighbours with less KL, the one whose edge or link and KL together cost least. */
  private cheapestNeighbour(vertex: number): number {
    const { kl, tables } = this;
    const { triangles, links, damping } = tables;
    kl.readInner(vertex);
    const here = kl.value;
    let least = Infinity;
    let best = AT_HOME;
    let isLower = false;
    const portal = portalOf(tables, vertex);
    let link = portal < 0 ? -1 : tables.joint.ints[portal + Portal.link];
    const first = spokeOf(triangles, vertex);
    // The links come first, and then the spokes.
    for (let spoke = first; spoke >= 0;) {
      const by = link;
      const neighbour = by < 0 ? vertexAhead(triangles, spoke) : links.ints[by * LINK_WORDS + Link.vertex];
      const cost = by < 0 ? triangles.floats[costAt(spoke)] : links.floats[by * LINK_WORDS + Link.length];
      if (by >= 0) link = links.ints[by * LINK_WORDS + Link.next];
      else if ((spoke = nextSpoke(triangles, spoke)) === first) spoke = -1;
      if (neighbour < 0) continue;
      kl.readInner(neighbour);
      // Only rounding can leave a vertex with no lower neighbour.
      const isBetter = kl.value < here === isLower ? kl.value + damping * cost < least : !isLower;
      if (!isBetter) continue;
      isLower = kl.value < here;
      least = kl.value + damping * cost;
      best = neighbour;
      this.link = by;
      this.cost = cost;
    }
    return best;
  }

  private highestNeighbour(vertex: number): number {
    const { kl } = this;
    const { triangles } = this.tables;
    const first = spokeOf(triangles, vertex);
    let least = Infinity;
    let best = vertex;
    let spoke = first;
    do {
      const neighbour = vertexAhead(triangles, spoke);
      spoke = nextSpoke(triangles, spoke);
      if (neighbour < 0) continue;
      kl.readInner(neighbour);
      if (kl.value >= least) continue;
      least = kl.value;
      best = neighbour;
    } while (spoke !== first);
    return best;
  }
}
