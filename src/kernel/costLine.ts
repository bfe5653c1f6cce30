import { Ground } from "../mesh/meshTables.js";
import { Spot } from "../mesh/spot.js";
import { exitOf, groundOf, meetEdge, twinOf } from "../mesh/walk.js";
import type { Words } from "../mesh/words.js";

const hit = new Spot();

/** Measures what straight lines over the floor cost: each part's length times the cost of its ground. */
export class CostLine {
  /** Of the last line. Infinity if a wall was in the way, or it was too long. */
  cost = NaN;
  /** The floor triangle in which it ended. */
  triangle = -1;

  constructor(private readonly triangles: Words) {}

  measure(from: Spot, to: Spot, mostSteps: number): void {
    const { triangles } = this;
    let { x, z } = from;
    let cost = 0;
    let entry = -1;
    this.triangle = from.triangle;
    this.cost = Infinity;
    for (let step = 0; step < mostSteps; step++) {
      const exit = exitOf(triangles, this.triangle, entry, from, to);
      if (exit < 0) hit.copy(to);
      else meetEdge(triangles, exit, from, to, hit);
      const ground = triangles.floats[groundOf(triangles, this.triangle) + Ground.cost];
      cost += ground * Math.sqrt((hit.x - x) ** 2 + (hit.z - z) ** 2);
      if (exit < 0) {
        this.cost = cost;
        return;
      }
      entry = twinOf(triangles, exit);
      if (entry < 0) return;
      this.triangle = entry >> 2;
      x = hit.x;
      z = hit.z;
    }
  }
}
