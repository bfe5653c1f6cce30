import type { NavField } from "../../field/navField.js";
import { ALL_ISLANDS, findFooting, standOnFloor, toWorld } from "../../mesh/nearestFloor.js";
import { Spot } from "../../mesh/spot.js";
import { ANY_DISTANCE, REACHED, slide, takeHeight, walk } from "../../mesh/walk.js";

/** Places this many skins apart are the same. */
const SAME_PLACE = 4;

/** A place on a trail, and the field to which its triangle belongs. */
class Footprint extends Spot {
  field: NavField | null = null;
}

const probe = new Spot();

/**
 * The places that the GPU has reported for an agent and that its node has yet to pass. A node that walks this trail
 * stays on the floor, as a guess ahead or a straight line between late reports would not. After a re-bake, the node
 * ends the old part on the old floor, so a door that shuts between it and its agent neither stops it nor makes it jump.
 */
export class Trail {
  /** Where the node is. */
  readonly shown = new Spot();
  /** The node is `progress` past the first of these. Those from `count` on are spare. */
  private readonly spots = [new Footprint()];
  private count = 1;
  private progress = 0;

  constructor(private readonly crowd: { readonly field: NavField }) {}

  /** The way left to walk, in the ground plane. */
  get length(): number {
    let length = -this.progress;
    for (let i = 1; i < this.count; i++) length += gap(this.spots[i - 1], this.spots[i]);
    return length;
  }

  restartAt(spot: Spot): void {
    while (this.count > 1) this.spots[--this.count].field = null;
    this.shown.copy(spot);
    this.spots[0].copy(spot);
    this.spots[0].field = this.crowd.field;
    this.progress = 0;
  }

  /** @param spot On the crowd's present field. */
  extendTo(spot: Spot): void {
    const { field } = this.crowd;
    const last = this.spots[this.count - 1];
    if (last.field !== field) carryOver(last, field);
    if (last.field === field && last.x === spot.x && last.y === spot.y && last.z === spot.z) return;
    if (!isInSight(last, spot, field)) this.goRound(last, spot);
    this.append(field).copy(spot);
  }

  advance(distance: number): void {
    const { spots, shown } = this;
    this.progress += distance;
    while (this.count > 1 && this.progress >= gap(spots[0], spots[1])) {
      this.progress -= gap(spots[0], spots[1]);
      // A spare footprint must not keep an old field in memory.
      spots[0].field = null;
      spots.push(spots.shift()!);
      this.count--;
    }
    shown.copy(spots[0]);
    if (this.count === 1) this.progress = 0;
    if (this.progress === 0) return;
    const share = this.progress / gap(spots[0], spots[1]);
    probe.x = shown.x + share * (spots[1].x - shown.x);
    probe.z = shown.z + share * (spots[1].z - shown.z);
    slide(spots[0].field!.tables, shown, probe, ANY_DISTANCE);
  }

  /** The agent has turned a corner between two reports. */
  private goRound(from: Footprint, to: Spot): void {
    const field = from.field!;
    const { tables } = field;
    const { points } = field.findPath(toWorld(tables, from), toWorld(tables, to));
    for (let i = 1; i < points.length - 1; i++) standOnFloor(tables, points[i], this.append(field));
  }

  private append(field: NavField): Spot {
    const footprint = (this.spots[this.count++] ??= new Footprint());
    footprint.field = field;
    return footprint;
  }
}

/** Moves a footprint to a new field, unless its floor has gone. */
function carryOver(footprint: Footprint, field: NavField): void {
  findFooting(field.tables, ALL_ISLANDS, footprint, probe);
  if (Math.max(gap(footprint, probe), Math.abs(footprint.y - probe.y)) > SAME_PLACE * field.tables.skin) return;
  footprint.copy(probe);
  footprint.field = field;
}

function isInSight(from: Footprint, to: Spot, fieldOfTo: NavField): boolean {
  const { triangles, skin } = from.field!.tables;
  probe.copy(to);
  if (walk(triangles, from, probe, ANY_DISTANCE) !== REACHED) return false;
  if (from.field === fieldOfTo && probe.triangle === to.triangle) return true;
  // A spot on an edge may be found in either triangle, so differing triangles are told apart by height.
  takeHeight(triangles, probe);
  return Math.abs(probe.y - to.y) <= SAME_PLACE * skin;
}

function gap(a: Spot, b: Spot): number {
  return Math.sqrt((b.x - a.x) ** 2 + (b.z - a.z) ** 2);
}
