import type { NavField } from "../field/navField.js";
import { standOnFloor, toWorld } from "../mesh/nearestFloor.js";
import { Spot } from "../mesh/spot.js";
import { ANY_DISTANCE, REACHED, slide, takeHeight, walk } from "../mesh/walk.js";

const probe = new Spot();

/**
 * The places that the GPU has reported for an agent and that its node has yet to pass. A node that walks this trail
 * stays on the floor, as a guess ahead or a straight line between late reports would not.
 */
export class Trail {
  /** Where the node is. */
  readonly shown = new Spot();
  /** The node is `progress` past the first of these. Those from `count` on are spare. */
  private readonly spots = [new Spot()];
  private count = 1;
  private progress = 0;

  constructor(private readonly field: NavField) {}

  /** The way left to walk, in the ground plane. */
  get length(): number {
    let length = -this.progress;
    for (let i = 1; i < this.count; i++) length += gap(this.spots[i - 1], this.spots[i]);
    return length;
  }

  restartAt(spot: Spot): void {
    this.shown.copy(spot);
    this.spots[0].copy(spot);
    this.count = 1;
    this.progress = 0;
  }

  extendTo(spot: Spot): void {
    const last = this.spots[this.count - 1];
    if (last.x === spot.x && last.y === spot.y && last.z === spot.z) return;
    probe.copy(spot);
    const isInSight = walk(this.field.tables.triangles, last, probe, ANY_DISTANCE) === REACHED;
    if (!isInSight || !this.isSameFloor(probe, spot)) this.goRound(last, spot);
    this.append().copy(spot);
  }

  advance(distance: number): void {
    const { spots, shown } = this;
    this.progress += distance;
    while (this.count > 1 && this.progress >= gap(spots[0], spots[1])) {
      this.progress -= gap(spots[0], spots[1]);
      spots.push(spots.shift()!);
      this.count--;
    }
    shown.copy(spots[0]);
    if (this.count === 1) this.progress = 0;
    if (this.progress === 0) return;
    const share = this.progress / gap(spots[0], spots[1]);
    probe.x = shown.x + share * (spots[1].x - shown.x);
    probe.z = shown.z + share * (spots[1].z - shown.z);
    slide(this.field.tables, shown, probe, ANY_DISTANCE);
  }

  /** A spot on an edge may be found in either triangle, so differing triangles are told apart by height. */
  private isSameFloor(found: Spot, reported: Spot): boolean {
    if (found.triangle === reported.triangle) return true;
    const { tables } = this.field;
    takeHeight(tables.triangles, found);
    return Math.abs(found.y - reported.y) <= 4 * tables.skin;
  }

  /** The agent has turned a corner between two reports. */
  private goRound(from: Spot, to: Spot): void {
    const { tables } = this.field;
    const { points } = this.field.findPath(toWorld(tables, from), toWorld(tables, to));
    for (let i = 1; i < points.length - 1; i++) standOnFloor(tables, points[i], this.append());
  }

  private append(): Spot {
    return (this.spots[this.count++] ??= new Spot());
  }
}

function gap(a: Spot, b: Spot): number {
  return Math.sqrt((b.x - a.x) ** 2 + (b.z - a.z) ** 2);
}
