import { type MeshTables, Triangle, TRIANGLE_WORDS } from "../mesh/meshTables.js";
import { Spot } from "../mesh/spot.js";
import { edgeAfter, edgeBefore, endOf, exitOf, meetEdge, REACHED, startOf, twinOf, walk } from "../mesh/walk.js";
import type { Course } from "./course.js";

/** The funnel holds at most this many portals, and one extension crosses at most as many. */
export const MOST_PORTALS = 32;
/** A corner is trusted once the walk is this many portals past it, since the walk may dip into a side room. */
export const PORTALS_PAST_CORNER = 2;
/** A corner is passed at this share of the width of the gap. */
export const CORNER_GAP = 0.002;
/** In a jam it is passed at this share of the width beyond so many radii, but the course turns by no more than this tangent. */
export const WIDE_GAP = 0.8;
export const NARROW_GAP = 4;
export const WIDEST_TURN = 0.5;
/** An agent that turns through θ at speed v swings out by 0.7 · v² (1 − cos θ) / a. This keeps that to half the gap. */
export const SWING_ROOM = 0.35;
/** One extension takes the walk to the other side of at most this many junctions. */
export const MOST_FLIPS = 4;

export const Side = { none: 0, left: 1, right: 2 } as const;

/**
 * Pulls a walk taut. It follows the walk through the outline, whose inner edges are *portals*, and keeps the cone of
 * directions from the eye that pass through them all. Where the cone shuts is the first corner that blocks the view.
 */
export class Funnel {
  /** The end of the walk so far, in the outline. */
  readonly tip = new Spot();
  isFull = false;

  private readonly eye = new Spot();
  private readonly probe = new Spot();
  private depth = 0;
  /** The depth at which the cone shut, and on which side the corner then was. */
  private shutAt = -1;
  private shutSide: number = Side.none;
  /** For each depth: the portal, and where the corners that bound the cone are in the triangle table. */
  private readonly portals = new Int32Array(MOST_PORTALS);
  private readonly lefts = new Int32Array(MOST_PORTALS);
  private readonly rights = new Int32Array(MOST_PORTALS);
  private readonly spare = new Int32Array(MOST_PORTALS);

  constructor(private readonly mesh: MeshTables) {}

  get hasCorner(): boolean {
    return this.shutAt >= 0;
  }

  get seesTip(): boolean {
    return !this.isFull && this.shutAt < 0 && this.sideThatHidesTip() === Side.none;
  }

  get isSettled(): boolean {
    return this.isFull || (this.shutAt >= 0 && this.depth > this.shutAt + PORTALS_PAST_CORNER);
  }

  /** Whether the walk has come to a spot, and is a straight line when pulled taut. */
  seesEnd(end: Spot): boolean {
    return this.tip.x === end.x && this.tip.z === end.z && this.seesTip;
  }

  open(eye: Spot): void {
    this.eye.copy(eye);
    this.tip.copy(eye);
    this.depth = 0;
    this.shutAt = -1;
    this.isFull = false;
  }

  /** Follows the line from the tip to a point, but stops in the target's triangle. Returns whether it got there. */
  extend(to: Spot, target: Spot): boolean {
    const hasArrived = this.follow(to, target);
    for (let flips = 0; flips < MOST_FLIPS && this.flipJunction();) flips++;
    return hasArrived;
  }

  /** Sets the course for the first corner, or towards the tip if that is in view. */
  aim(target: Spot, course: Course): void {
    const { tip, eye } = this;
    const level = this.shutAt >= 0 ? this.shutAt : this.depth - 1;
    const side = this.shutAt >= 0 ? this.shutSide : this.sideThatHidesTip();
    if (side === Side.none) {
      // The tip is only where the look ended, so the agent looks again from half way.
      course.x = (eye.x + tip.x) / 2;
      course.z = (eye.z + tip.z) / 2;
      course.runOut = Infinity;
    } else {
      this.aimPastCorner(level, side, course);
    }
    const restX = target.x - course.x;
    const restZ = target.z - course.z;
    const aheadX = tip.x - course.x;
    const aheadZ = tip.z - course.z;
    const rest = Math.sqrt(Math.max(restX * restX + restZ * restZ, aheadX * aheadX + aheadZ * aheadZ));
    course.runOut = Math.min(course.runOut, rest);
  }

  /** Has a course for a corner pass it wide. A crowd then fills the gap there, and does not press through in single file. */
  widen(course: Course): void {
    const { triangles } = this.mesh;
    const { floats } = triangles;
    const { eye, portals, probe } = this;
    const side = this.shutAt >= 0 ? this.shutSide : this.sideThatHidesTip();
    if (side === Side.none) return;
    const isLeft = side === Side.left;
    const corner = (isLeft ? this.lefts : this.rights)[this.shutAt >= 0 ? this.shutAt : this.depth - 1];
    let narrowest = Infinity;
    for (let i = 0; i < this.depth; i++) {
      const near = isLeft ? endOf(portals[i]) : startOf(portals[i]);
      const far = isLeft ? startOf(portals[i]) : endOf(portals[i]);
      if (floats[near] !== floats[corner] || floats[near + 1] !== floats[corner + 1]) continue;
      narrowest = Math.min(narrowest, (floats[far] - floats[near]) ** 2 + (floats[far + 1] - floats[near + 1]) ** 2);
    }
    const spare = Math.sqrt(narrowest) - NARROW_GAP * course.radius;
    if (spare <= 0 || course.radius === 0) return;
    const toX = course.x - eye.x;
    const toZ = course.z - eye.z;
    const tangent = Math.min((WIDE_GAP * spare) / Math.sqrt(toX * toX + toZ * toZ), WIDEST_TURN);
    probe.x = course.x + (isLeft ? tangent : -tangent) * toZ;
    probe.z = course.z - (isLeft ? tangent : -tangent) * toX;
    if (walk(triangles, eye, probe, MOST_PORTALS) !== REACHED) return;
    course.x = probe.x;
    course.z = probe.z;
  }

  private follow(to: Spot, target: Spot): boolean {
    const { triangles } = this.mesh;
    const { tip } = this;
    let entry = -1;
    for (let step = 0; step < 2 * MOST_PORTALS; step++) {
      const exit = exitOf(triangles, tip.triangle, entry, tip, to);
      entry = exit < 0 ? -1 : twinOf(triangles, exit);
      if (entry < 0) break;
      if (!this.cross(exit)) {
        this.isFull = true;
        meetEdge(triangles, exit, tip, to, tip);
        return false;
      }
      tip.triangle = entry >> 2;
      if (tip.triangle !== target.triangle) continue;
      tip.copy(target);
      return true;
    }
    tip.x = to.x;
    tip.z = to.z;
    return false;
  }

  /** Adds a portal, or takes back the last if this undoes it. Returns false if there is no room. */
  private cross(exit: number): boolean {
    if (this.depth > 0 && this.portals[this.depth - 1] === twinOf(this.mesh.triangles, exit)) {
      if (--this.depth === this.shutAt) this.shutAt = -1;
    } else if (this.depth === MOST_PORTALS) {
      return false;
    } else {
      this.pass(exit);
    }
    return true;
  }

  /** A junction blocks no view. If one is the corner, the portals go round its other side instead. */
  private flipJunction(): boolean {
    const { triangles } = this.mesh;
    const { portals, spare, depth } = this;
    const side = this.shutAt >= 0 ? this.shutSide : this.sideThatHidesTip();
    if (side === Side.none) return false;
    const isLeft = side === Side.left;
    const corner = (isLeft ? this.lefts : this.rights)[this.shutAt >= 0 ? this.shutAt : depth - 1];
    const word = corner % TRIANGLE_WORDS;
    if (triangles.ints[corner - word + Triangle.junctions + (word >> 1)] === 0) return false;

    let first = 0;
    while ((isLeft ? endOf(portals[first]) : startOf(portals[first])) !== corner) first++;
    let end = first + 1;
    while (end < depth && portals[end] === turn(twinOf(triangles, portals[end - 1]), !isLeft)) end++;
    const beyond = twinOf(triangles, portals[end - 1]) >> 2;
    let count = 0;
    for (let entry = portals[first]; entry >> 2 !== beyond;) {
      spare[count] = turn(entry, isLeft);
      entry = twinOf(triangles, spare[count++]);
      if (entry < 0 || first + count + depth - end >= MOST_PORTALS) return false;
    }
    for (let i = end; i < depth; i++) spare[count++] = portals[i];
    this.depth = first;
    this.shutAt = -1;
    for (let i = 0; i < count; i++) this.cross(spare[i]);
    return true;
  }

  private pass(portal: number): void {
    const depth = this.depth++;
    this.portals[depth] = portal;
    if (this.shutAt >= 0) return;
    const newLeft = endOf(portal);
    const newRight = startOf(portal);
    let left = depth > 0 ? this.lefts[depth - 1] : newLeft;
    let right = depth > 0 ? this.rights[depth - 1] : newRight;
    if (depth > 0 && this.isLeftOf(newRight, right)) {
      if (this.isLeftOf(newRight, left)) this.shut(depth, Side.left);
      else right = newRight;
    } else if (depth > 0 && this.isLeftOf(left, newLeft)) {
      if (this.isLeftOf(right, newLeft)) this.shut(depth, Side.right);
      else left = newLeft;
    }
    this.lefts[depth] = left;
    this.rights[depth] = right;
  }

  private shut(depth: number, side: number): void {
    this.shutAt = depth;
    this.shutSide = side;
  }

  /** Whether, seen from the eye, one corner in the triangle table is strictly to the left of another. */
  private isLeftOf(corner: number, other: number): boolean {
    const { floats } = this.mesh.triangles;
    const { x, z } = this.eye;
    return (floats[other] - x) * (floats[corner + 1] - z) > (floats[other + 1] - z) * (floats[corner] - x);
  }

  private sideThatHidesTip(): number {
    if (this.depth === 0) return Side.none;
    const { floats } = this.mesh.triangles;
    const { eye, tip } = this;
    const left = this.lefts[this.depth - 1];
    const right = this.rights[this.depth - 1];
    const pastLeft = (floats[left] - eye.x) * (tip.z - eye.z) > (floats[left + 1] - eye.z) * (tip.x - eye.x);
    const pastRight = (floats[right] - eye.x) * (tip.z - eye.z) < (floats[right + 1] - eye.z) * (tip.x - eye.x);
    return pastLeft ? Side.left : pastRight ? Side.right : Side.none;
  }

  private aimPastCorner(level: number, side: number, course: Course): void {
    const { floats } = this.mesh.triangles;
    const { eye, tip } = this;
    const corner = side === Side.left ? this.lefts[level] : this.rights[level];
    const opposite = side === Side.left ? this.rights[level] : this.lefts[level];
    const toX = floats[corner] - eye.x;
    const toZ = floats[corner + 1] - eye.z;
    const distance = Math.max(Math.sqrt(toX * toX + toZ * toZ), 1e-30);
    const portalX = floats[endOf(this.portals[level])] - floats[startOf(this.portals[level])];
    const portalZ = floats[endOf(this.portals[level]) + 1] - floats[startOf(this.portals[level]) + 1];
    const room = Math.sqrt(portalX * portalX + portalZ * portalZ);

    let gap = CORNER_GAP * room + 2 * this.mesh.skin;
    const oppositeX = floats[opposite] - eye.x;
    const oppositeZ = floats[opposite + 1] - eye.z;
    const oppositeAhead = (oppositeX * toX + oppositeZ * toZ) / distance;
    // A corner on the other side, that comes first, must be passed as well.
    if (oppositeAhead > 0 && oppositeAhead < distance) {
      gap = Math.min(gap, Math.abs(oppositeX * toZ - oppositeZ * toX) / (2 * oppositeAhead));
    }
    const turn = (side === Side.left ? -gap : gap) / distance;
    course.x = floats[corner] - turn * toZ;
    course.z = floats[corner + 1] + turn * toX;

    const onX = tip.x - floats[corner];
    const onZ = tip.z - floats[corner + 1];
    const cosine = (onX * toX + onZ * toZ) / Math.max(distance * Math.sqrt(onX * onX + onZ * onZ), 1e-30);
    course.runOut = (SWING_ROOM * room) / Math.max(1 - cosine, 1e-6);
  }
}

function turn(edge: number, isOnward: boolean): number {
  return isOnward ? edgeAfter(edge) : edgeBefore(edge);
}
