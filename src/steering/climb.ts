import { type FieldTables, Neighbour, NEIGHBOUR_WORDS, Patch, Taps, Vertex, VERTEX_WORDS } from "../kernel/tables.js";
import { type KlReader, recordOf } from "./kl.js";

/** What a step returns at the target's home, and where it does not apply. */
export const AT_HOME = -1;
export const NOT_NEAR = -2;

/**
 * A route between inner vertices that cannot stall. A single column of the kernel has no maximum but beside its wall,
 * so climbing the target's first tap ends there. The target's home climbs to the same wall vertex, along its *trail*,
 * and the route goes round that vertex and back down the trail. Where there are areas or links, the column is that of
 * the home itself, and needs no trail.
 */
export class Climb {
  /** The `Link` record by which the last `next` went, or -1. Where the column is the home's own, its `Neighbour` record too. */
  link = -1;
  record = -1;

  constructor(
    private readonly tables: FieldTables,
    private readonly kl: KlReader,
  ) {}

  /** The vertex that follows another on the route to `home`. */
  next(vertex: number, home: number): number {
    this.link = -1;
    this.kl.select(home, 0);
    if (this.tables.taps.ints[this.kl.tapsAt + Taps.wall] === home) {
      return vertex === home ? AT_HOME : this.cheapestNeighbour(vertex, home);
    }
    const near = this.nextNearHome(vertex, home);
    if (near !== NOT_NEAR) return near;
    this.kl.selectFinest(home, vertex);
    return this.highestNeighbour(vertex);
  }

  /** The same, for a vertex on the trail or beside the first tap's wall vertex. */
  nextNearHome(vertex: number, home: number): number {
    const { tables, kl } = this;
    kl.select(home, 0);
    const wall = tables.taps.ints[kl.tapsAt + Taps.wall];
    let before = AT_HOME;
    let onTrail = home;
    let trailSpoke = -1;
    // Each step is higher than the last, so the trail is shorter than the patch.
    for (let left = tables.patches.ints[kl.patchAt + Patch.vertexSpan]; left > 0; left--) {
      if (onTrail === vertex) return before;
      trailSpoke = recordOf(tables, wall, onTrail);
      if (trailSpoke >= 0) break;
      before = onTrail;
      onTrail = this.highestNeighbour(onTrail);
    }
    const spoke = recordOf(tables, wall, vertex);
    if (spoke < 0 || trailSpoke < 0) return NOT_NEAR;
    return tables.neighbours.ints[(spoke + (spoke < trailSpoke ? 1 : -1)) * NEIGHBOUR_WORDS + Neighbour.vertex];
  }

  /** Of the neighbours with less KL, the one whose edge and KL together cost least. */
  private cheapestNeighbour(vertex: number, home: number): number {
    const { kl } = this;
    const { vertices, neighbours } = this.tables;
    kl.selectFinest(home, vertex);
    kl.readInner(vertex);
    const here = kl.value;
    const first = vertices.ints[vertex * VERTEX_WORDS + Vertex.firstNeighbour];
    const end = first + vertices.ints[vertex * VERTEX_WORDS + Vertex.neighbourCount];
    let least = Infinity;
    for (let record = first; record < end; record++) {
      kl.readInner(neighbours.ints[record * NEIGHBOUR_WORDS + Neighbour.vertex]);
      const value = kl.value + kl.damping * neighbours.floats[record * NEIGHBOUR_WORDS + Neighbour.length];
      if (kl.value >= here || value >= least) continue;
      least = value;
      this.record = record;
    }
    // Only a falsified file has such a minimum.
    if (least === Infinity) return AT_HOME;
    this.link = Math.max(~neighbours.ints[this.record * NEIGHBOUR_WORDS + Neighbour.edge], -1);
    return neighbours.ints[this.record * NEIGHBOUR_WORDS + Neighbour.vertex];
  }

  private highestNeighbour(vertex: number): number {
    const { vertices, neighbours, taps, logKernel } = this.tables;
    const column = taps.ints[this.kl.tapsAt + Taps.columns];
    const first = vertices.ints[vertex * VERTEX_WORDS + Vertex.firstNeighbour];
    const end = first + vertices.ints[vertex * VERTEX_WORDS + Vertex.neighbourCount];
    let highest = -Infinity;
    let best = vertex;
    for (let record = first; record < end; record++) {
      const neighbour = neighbours.ints[record * NEIGHBOUR_WORDS + Neighbour.vertex];
      const row = this.kl.rowOf(neighbour);
      if (row < 0 || logKernel[row + column] <= highest) continue;
      highest = logKernel[row + column];
      best = neighbour;
    }
    return best;
  }
}
