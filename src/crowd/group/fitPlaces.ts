import type { NavField } from "../../field/navField.js";
import type { Point } from "../../mesh/geometry.js";
import { type Frame, groundGap, type GroundVector } from "./frame.js";

/** What one member asks for. */
export interface Claim {
  readonly field: NavField;
  /** How far round its place it keeps to itself. */
  readonly room: number;
  readonly offset: GroundVector;
}

export interface Taken {
  readonly point: Point;
  readonly room: number;
}

/** Neighbours in a formation just touch, so rounding must not count as overlap. */
const SNUG = 0.99;
/** A step out of the target's sight counts as so many, so that its own room fills before the next. */
const HIDDEN_STEPS = 4;

/**
 * A place on the floor for each claim. One that is behind a wall or has no room moves to the free floor that is nearest
 * to the target. The largest choose first. One for whom no floor is left gets `frame.origin` itself.
 *
 * @param taken Who stands there already. The places are added to it.
 */
export function fitPlaces(claims: readonly Claim[], frame: Frame, spacing: number, taken: Taken[]): Point[] {
  const places: Point[] = [];
  const displaced: number[] = [];
  for (const i of [...claims.keys()].sort((a, b) => claims[b].room - claims[a].room)) {
    const { field, room, offset } = claims[i];
    const point = findOnSide(field, frame.origin, frame.toWorld(offset), spacing);
    if (point !== null && roomAt(point, taken, 0) >= SNUG * room) taken.push({ point: (places[i] = point), room });
    else displaced.push(i);
  }
  // On a lattice far finer than the largest body, it would take for ever to get past that.
  const step = [...claims, ...taken].reduce((most, { room }) => Math.max(most, room / 4), spacing / 2);
  const floods = new Map<NavField, Flood>();
  for (const i of displaced) {
    const { field } = claims[i];
    const room = Math.max(claims[i].room, spacing / 2);
    if (!floods.has(field)) floods.set(field, new Flood(field, frame, step));
    places[i] = floods.get(field)!.findRoom(SNUG * room, taken) ?? frame.origin;
    taken.push({ point: places[i], room });
  }
  return places;
}

/** The floor at a point, if the target sees it, or would but for something as slight as a pillar. */
function findOnSide(field: NavField, target: Point, wanted: Point, spacing: number): Point | null {
  const { hit, point } = field.raycast(target, wanted);
  if (!hit) return point;
  const floor = field.moveAlong(wanted, wanted);
  if (groundGap(floor, wanted) > (1 - SNUG) * spacing) return null;
  return field.walkingDistance(floor, target) <= groundGap(floor, target) + spacing / 2 ? floor : null;
}

function roomAt({ x, y, z }: Point, taken: readonly Taken[], first: number): number {
  let least = Infinity;
  for (let i = first; i < taken.length; i++) {
    const { point, room } = taken[i];
    least = Math.min(least, Math.sqrt((point.x - x) ** 2 + (point.y - y) ** 2 + (point.z - z) ** 2) - room);
  }
  return least;
}

interface Site {
  readonly point: Point;
  readonly range: number;
  /** What the first `checked` of those who have a place leave free round it. */
  room: number;
  checked: number;
}

/** Spreads over the floor from the target, along a lattice that is turned as the formation is. */
class Flood {
  private readonly sites: Site[] = [];
  private readonly front: Site[] = [];
  private readonly seen = new Set<string>();

  constructor(
    private readonly field: NavField,
    private readonly frame: Frame,
    private readonly step: number,
  ) {
    this.reach(field.moveAlong(frame.origin, frame.origin), 0);
  }

  /** The nearest site with so much room, or null if the floor has none. */
  findRoom(room: number, taken: readonly Taken[]): Point | null {
    for (let i = 0; i < this.sites.length || this.spread(); i++) {
      const site = this.sites[i];
      if (site.room < room) continue;
      site.room = Math.min(site.room, roomAt(site.point, taken, site.checked));
      site.checked = taken.length;
      if (site.room >= room) return site.point;
    }
    return null;
  }

  private spread(): boolean {
    const { field, frame, front, step } = this;
    if (front.length === 0) return false;
    const site = front.reduce((a, b) => (b.range < a.range ? b : a));
    front.splice(front.indexOf(site), 1);
    this.sites.push(site);
    const [x, z] = this.cellOf(site.point);
    for (const [toX, toZ] of [
      [x, z - 1],
      [x - 1, z],
      [x + 1, z],
      [x, z + 1],
    ]) {
      this.reach(field.moveAlong(site.point, frame.toWorld({ x: step * toX, z: step * toZ })), site.range);
    }
    return true;
  }

  private reach(point: Point, rangeBefore: number): void {
    const { field, frame, step, seen } = this;
    const key = `${this.cellOf(point)} ${Math.round((point.y - frame.origin.y) / (2 * step))}`;
    if (seen.has(key)) return;
    seen.add(key);
    // A site may lie on a wall, where the ray ends too.
    const isSeen = groundGap(field.raycast(frame.origin, point).point, point) < (1 - SNUG) * step;
    const range = isSeen ? groundGap(frame.origin, point) : rangeBefore + HIDDEN_STEPS * step;
    this.front.push({ point, range, room: Infinity, checked: 0 });
  }

  private cellOf(point: Point): number[] {
    const { x, z } = this.frame.toLocal(point);
    return [Math.round(x / this.step), Math.round(z / this.step)];
  }
}
