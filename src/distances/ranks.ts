import type { Island } from "./island.js";
import type { Measure } from "./measure.js";

/** A measure's rank for each vertex of the target's island, worked out when it is first needed. */
export class Ranks {
  /** 0 where not yet known. The few ranks that are 0 are worked out each time, which saves filling the array. */
  private readonly known: Float64Array;

  constructor(
    readonly island: Island,
    readonly measure: Measure,
    readonly target: number,
  ) {
    this.known = new Float64Array(island.vertices.length);
  }

  of(vertex: number): number {
    const row = this.island.rows[vertex];
    if (this.known[row] === 0) this.known[row] = this.measure.rankOf(row);
    return this.known[row];
  }

  isKnown(vertex: number): boolean {
    return this.known[this.island.rows[vertex]] !== 0;
  }

  /** The lowest neighbour that is below a vertex, or -1 at a local minimum. */
  lowestNeighbour(vertex: number): number {
    const { first, neighbours } = this.island.surface.laplacian;
    let lowest = -1;
    let least = this.of(vertex);
    for (let entry = first[vertex]; entry < first[vertex + 1]; entry++) {
      const rank = this.of(neighbours[entry]);
      if (rank >= least) continue;
      lowest = neighbours[entry];
      least = rank;
    }
    return lowest;
  }
}
