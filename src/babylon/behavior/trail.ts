import type { NavField } from "../../field/navField.js";
import type { Point } from "../../mesh/geometry.js";
import type { MeshTables } from "../../mesh/meshTables.js";
import { findFooting, standOnFloor, toWorld } from "../../mesh/nearestFloor.js";
import { Spot } from "../../mesh/spot.js";
import { ANY_DISTANCE, REACHED, slide, takeHeight, walk } from "../../mesh/walk.js";

/** Places this many skins apart are the same. */
const SAME_PLACE = 4;

const probe = new Spot();

/**
 * The places that the GPU has reported for an agent and that its node has yet to pass. A node that walks this trail
 * stays on the floor, as a guess ahead or a straight line between late reports would not. Each place was in sight of the
 * one before. So after a re-bake the node ends the old part in straight lines, and a door that shuts between it and its
 * agent neither stops it nor makes it jump.
 */
export class Trail {
  /** Where the node is. */
  readonly shown = new Spot();
  /**
   * The node is `progress` past the first of these. Those from `count` on are spare. A triangle of -1 means that the
   * line to the next does not follow the present floor.
   */
  private readonly spots = [new Spot()];
  /** The floor to which the triangles belong. It may be void, and is only compared. */
  private tables: MeshTables | null = null;
  private count = 1;
  private progress = 0;

  constructor(private readonly ground: { readonly field: NavField }) {}

  /** The way left to walk, in the ground plane. */
  get length(): number {
    let length = -this.progress;
    for (let i = 1; i < this.count; i++) length += gap(this.spots[i - 1], this.spots[i]);
    return length;
  }

  restartAt(spot: Spot): void {
    this.count = 1;
    this.shown.copy(spot);
    this.spots[0].copy(spot);
    this.tables = this.ground.field.tables;
    this.progress = 0;
  }

  /**
   * @param spot On the present field.
   * @param mostWay How far the agent can have walked since the last spot.
   */
  extendTo(spot: Spot, mostWay = Infinity): void {
    const tables = this.followFloor();
    const last = this.spots[this.count - 1];
    if (last.triangle < 0) carryOver(last, tables);
    if (last.x === spot.x && last.y === spot.y && last.z === spot.z) return;
    if (last.triangle >= 0 && !isInSight(tables, last, spot)) this.goRound(last, spot, mostWay);
    this.append().copy(spot);
  }

  advance(distance: number): void {
    const { spots, shown } = this;
    const tables = this.followFloor();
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
    probe.y = shown.y + share * (spots[1].y - shown.y);
    probe.z = shown.z + share * (spots[1].z - shown.z);
    if (shown.triangle < 0) shown.copy(probe);
    else slide(tables, shown, probe, ANY_DISTANCE);
  }

  private followFloor(): MeshTables {
    const { tables } = this.ground.field;
    for (let i = 0; tables !== this.tables && i < this.count; i++) this.spots[i].triangle = -1;
    return (this.tables = tables);
  }

  /** The agent has turned a corner between two reports. If there is no such way, it passed before something shut it. */
  private goRound(from: Spot, to: Spot, mostWay: number): void {
    const { field } = this.ground;
    const { tables } = field;
    const { points, complete } = field.findPath(toWorld(tables, from), toWorld(tables, to));
    let length = 0;
    for (let i = 1; i < points.length; i++) length += gap(points[i - 1], points[i]);
    if (!complete || length > mostWay) from.triangle = -1;
    else for (let i = 1; i < points.length - 1; i++) standOnFloor(tables, points[i], this.append());
  }

  private append(): Spot {
    return (this.spots[this.count++] ??= new Spot());
  }
}

/** Finds a spot's triangle in a new floor, unless its floor has gone. */
function carryOver(spot: Spot, tables: MeshTables): void {
  findFooting(tables, tables.root, spot, probe);
  if (Math.max(gap(spot, probe), Math.abs(spot.y - probe.y)) <= SAME_PLACE * tables.skin) spot.copy(probe);
}

function isInSight({ triangles, skin }: MeshTables, from: Spot, to: Spot): boolean {
  probe.copy(to);
  if (walk(triangles, from, probe, ANY_DISTANCE) !== REACHED) return false;
  if (probe.triangle === to.triangle) return true;
  // A spot on an edge may be found in either triangle, so differing triangles are told apart by height.
  takeHeight(triangles, probe);
  return Math.abs(probe.y - to.y) <= SAME_PLACE * skin;
}

function gap(a: Point, b: Point): number {
  return Math.sqrt((b.x - a.x) ** 2 + (b.z - a.z) ** 2);
}
