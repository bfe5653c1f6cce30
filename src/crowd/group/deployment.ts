import type { NavField } from "../../field/navField.js";
import { checkPoint } from "../../mesh/checks.js";
import type { Point } from "../../mesh/geometry.js";
import type { Agent } from "../agent.js";
import { type Claim, fitPlaces } from "./fitPlaces.js";
import type { Formation } from "./formation.js";
import { directionOf, Frame, groundGap, type GroundVector } from "./frame.js";
import { planMarch } from "./march.js";
import { matchByHalves, untangle } from "./matchPlaces.js";

/** Places are fitted again this many seconds after the target has stopped. */
const REST_SECONDS = 0.25;
/** A formation that does not fit shrinks by this factor at a time, down to this share of its size. */
const CLOSER = 0.8;
const LEAST_SCALE = 0.01;

/** One member's part in a formation. */
export class Post {
  /** The member's live target. */
  readonly place: Point = { x: 0, y: 0, z: 0 };
  /** Where the place is in the formation's frame, since it was fitted for this field and radius. */
  fitted: GroundVector;
  field: NavField;
  radius = NaN;

  constructor(
    readonly agent: Agent,
    public offset: GroundVector,
  ) {
    this.fitted = offset;
    this.field = agent.field;
  }
}

/** Keeps the places of a formation on the floor round a target that may move. */
export class Deployment {
  frame: Frame;
  /** Where the target was at the last fit, and for how long it has stood elsewhere. */
  private fittedAt: Point;
  private restSeconds = 0;
  /** How far the formation reaches from the target. */
  private readonly extent: number;

  /** @param leader The target, if it is an agent. */
  constructor(
    public posts: Post[],
    private readonly formation: Formation,
    private readonly facing: GroundVector | null,
    private readonly leader: Agent | null,
    target: Point,
  ) {
    this.extent = formation.offsets.reduce((most, { x, z }) => Math.max(most, Math.hypot(x, z)), formation.spacing);
    this.frame = this.deploy(target);
    this.fittedAt = this.frame.origin;
  }

  /** A target that has moved less than this has only been jostled. */
  get slack(): number {
    return this.formation.spacing / 4;
  }

  /** Between fits, the places only slide along with the target. */
  follow(target: Point, elapsed: number): void {
    checkPoint("The group's target", target);
    const { origin: before, facing } = this.frame;
    const origin = this.standOnFloor(target);
    const moved = Math.hypot(origin.x - before.x, origin.y - before.y, origin.z - before.z);
    if (moved > 2 * this.extent) return void this.deploy(target);
    this.restSeconds = moved > 0 ? 0 : this.restSeconds + elapsed;
    if (moved > 0) {
      // It turns like a trailer, so that its flanks need hardly be faster than the target.
      const tail = { x: before.x - this.extent * facing.x, z: before.z - this.extent * facing.z };
      this.frame = new Frame(origin, this.facing ?? directionOf(tail, origin) ?? facing);
    }
    const isFar = groundGap(origin, this.fittedAt) >= this.formation.spacing;
    const hasStopped = this.frame.origin !== this.fittedAt && this.restSeconds >= REST_SECONDS;
    if (isFar || hasStopped || this.posts.some(isOutdated)) {
      this.fit(this.posts.map(({ agent }) => agent.position));
    } else if (moved > 0) {
      for (const { place, fitted, field } of this.posts) {
        Object.assign(place, field.moveAlong(place, this.frame.toWorld(fitted)));
      }
    }
  }

  private standOnFloor(target: Point): Point {
    const { field, crowd } = this.posts[0].agent;
    return (this.posts.every(({ agent }) => agent.field === field) ? field : crowd.field).moveAlong(target, target);
  }

  private deploy(target: Point): Frame {
    const { posts } = this;
    const origin = this.standOnFloor(target);
    const { arrival, starts } = planMarch(
      posts.map(({ agent }) => agent),
      origin,
      this.formation.spacing,
    );
    const frame = (this.frame = new Frame(origin, this.facing ?? arrival));
    const offsets = posts.map(({ offset }) => offset);
    matchByHalves(
      starts.map((start) => frame.toLocal(start)),
      offsets,
    ).forEach((index, i) => (posts[i].offset = offsets[index]));
    this.fit(starts);
    return frame;
  }

  /** Where the floor has too little room, the formation closes ranks, until the bodies touch. */
  private findPlaces(scale: number): { claims: Claim[]; places: Point[] } {
    const { posts, frame, leader } = this;
    const spacing = scale * this.formation.spacing;
    const claims = posts.map(({ agent: { field, radius }, offset: { x, z } }) => ({
      field,
      room: Math.max(radius, scale * this.formation.leastRoom),
      offset: { x: scale * x, z: scale * z },
    }));
    const taken = leader === null || leader.isRemoved ? [] : [{ point: frame.origin, room: leader.radius }];
    const places = fitPlaces(claims, frame, spacing, taken);
    const hasGaps = scale > LEAST_SCALE && posts.some(({ agent }) => 2 * agent.radius < spacing);
    return hasGaps && places.includes(frame.origin) ? this.findPlaces(CLOSER * scale) : { claims, places };
  }

  /** Members whose places would do for each other may then swap them. */
  private fit(starts: readonly GroundVector[]): void {
    const { posts, frame } = this;
    const offsets = posts.map(({ offset }) => offset);
    const { claims, places } = this.findPlaces(1);
    const kinds = new Map<number, number[]>();
    claims.forEach(({ field, room }, i) => {
      const first = claims.findIndex((other) => other.field === field && other.room === room);
      if (first === i) kinds.set(i, []);
      kinds.get(first)!.push(i);
    });
    for (const alike of kinds.values()) {
      const matching = [...alike];
      untangle(
        alike.map((i) => starts[i]),
        places,
        matching,
      );
      matching.forEach((index, i) => {
        const post = posts[alike[i]];
        Object.assign(post.place, places[index]);
        post.offset = offsets[index];
        post.fitted = frame.toLocal(post.place);
        post.field = post.agent.field;
        post.radius = post.agent.radius;
      });
    }
    this.fittedAt = frame.origin;
  }
}

function isOutdated({ agent, field, radius }: Post): boolean {
  return agent.field !== field || agent.radius !== radius;
}
