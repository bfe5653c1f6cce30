import type { Bake } from "../bake/bake.js";
import type { NavLink } from "../bake/links.js";
import { warnOfNames } from "../bake/plan/profileView.js";
import type { ProfileOptions } from "../bake/profiles.js";
import { fieldBytes } from "../bake/tables/sizes.js";
import { Store, type TableChange } from "../bake/tables/store.js";
import { boxOfIsland, type FieldTables, islandOf } from "../kernel/tables.js";
import { checkBoolean, checkOptions, checkPoint, describe } from "../mesh/checks.js";
import type { NavArea } from "../mesh/features/areas.js";
import type { NavObstacle } from "../mesh/features/shapes.js";
import type { Point } from "../mesh/geometry.js";
import { Triangle, TRIANGLE_WORDS } from "../mesh/meshTables.js";
import { NavError } from "../mesh/navError.js";
import type { NavWarning } from "../mesh/navWarning.js";
import { EUCLIDEAN, floorTriangles, nearestFloor, standOnFloor, toLocal, toWorld } from "../mesh/nearestFloor.js";
import { randomSpot } from "../mesh/randomSpot.js";
import { Spot } from "../mesh/spot.js";
import { ANY_DISTANCE, endOf, meetEdge, slide, startOf, takeHeight, walk } from "../mesh/walk.js";
import { Gauge } from "../steering/gauge.js";
import { odometerOf } from "../steering/odometer.js";
import { findPath, type NavPath, type PathOptions } from "./findPath.js";
import { followGround } from "./followGround.js";

export interface NavRaycast {
  /** Whether a wall is in the way. */
  hit: boolean;
  /** Where the ray ends, on the floor: at the wall, or else at the end point's x and z. */
  point: Point;
  /** The wall's unit normal, which points onto the floor, or null if nothing was hit. */
  normal: Point | null;
}

/**
 * A baked navmesh, from `bakeField`. Any number of crowds may share one.
 *
 * A query first stands each of its points on the floor: the one straight below or above it where there is one, and
 * otherwise the nearest.
 */
export class NavField {
  /** What was repaired in the navmesh, and the names in profiles that match nothing. */
  readonly warnings: readonly NavWarning[];
  /** The obstacles that it was baked with, including those that are disabled. */
  readonly obstacles: readonly NavObstacle[];
  readonly areas: readonly NavArea[];
  readonly links: readonly NavLink[];
  readonly profiles: readonly ProfileOptions[];
  /** @internal The bake's, and so the default of its obstacles. */
  readonly clearance: number;
  /** @internal */
  readonly bake: Bake;
  /** @internal Where its tables are or last were. Until it has had any, that of the field that it comes from. */
  store: Store | null;
  /** @internal For the field of a profile: the whole field, in whose store it lies, and its layer there. */
  readonly owner: { readonly field: NavField; readonly layer: number } | null;
  private readonly layerFields: NavField[] = [];
  private wasLaidOut = false;
  private gauge: Gauge | null = null;
  private readonly from = new Spot();
  private readonly to = new Spot();

  /** @internal */
  constructor(bake: Bake, elder: Store | null = null, owner: NavField["owner"] = null) {
    const { pieces, obstacles, areas, links, profiles } = bake.contents;
    this.bake = bake;
    this.store = elder;
    this.owner = owner;
    this.warnings = owner?.field.warnings ?? [
      ...pieces.flatMap(({ warnings }) => warnings),
      ...warnOfNames(bake.contents),
    ];
    this.profiles = Object.freeze(profiles.filter((profile) => profile !== null));
    this.obstacles = obstacles;
    this.areas = Object.freeze(areas.map(({ area }) => area));
    this.links = links;
    this.clearance = bake.recipe.clearance;
  }

  /**
   * @internal Do not keep them: unless a crowd steps on them, a later field may take over their memory. This field then
   * lays itself out again, in memory of its own.
   */
  get tables(): FieldTables {
    return this.owner === null ? this.layers[0] : this.owner.field.layers[this.owner.layer];
  }

  /** @internal The same, for each layer. */
  get layers(): readonly FieldTables[] {
    if (!this.wasLaidOut || !this.store!.holds(this.bake)) this.layOutIn(this.wasLaidOut ? null : this.store, 0);
    return this.store!.layers;
  }

  /** The size of all the tables that the field holds, with those of its profiles. */
  get byteLength(): number {
    return fieldBytes(this.bake);
  }

  /** How many parts the navmesh has, with no way between them. */
  get islandCount(): number {
    return this.bake.islandCount;
  }

  /**
   * The field as one kind of agent has it, for queries.
   *
   * @param profile Its name, or one of `profiles`.
   */
  forProfile(profile: string | ProfileOptions): NavField {
    const { profiles } = this.bake.contents;
    const index = profiles.findIndex((each) => (typeof profile === "string" ? each?.name : (each ?? {})) === profile);
    if (index >= 0) return this.fieldOfLayer(index + 1);
    throw new NavError(`This field has no profile ${describe(profile)}. Give a name, or one of field.profiles.`);
  }

  /** The path that an agent would take. */
  findPath(from: Point, to: Point, options: PathOptions = {}): NavPath {
    checkOptions("The path's options", options);
    const { followGround: followsGround = false } = options;
    checkBoolean("followGround", followsGround);
    this.stand("from", from, this.from);
    this.stand("to", to, this.to);
    const path = findPath(this.tables, odometerOf(this.tables).tracer, this.from, this.to);
    return followsGround ? followGround(this.tables, path) : path;
  }

  /**
   * About the `length` of that path, in world units, or Infinity if there is no way. It allocates no path, and is
   * cheapest when many questions share their `to`.
   */
  walkingDistance(from: Point, to: Point): number {
    this.stand("from", from, this.from);
    this.stand("to", to, this.to);
    const odometer = odometerOf(this.tables);
    odometer.measure(this.from, this.to);
    return odometer.length;
  }

  /** The KL distance, which has no unit: 0 at the target, rising with the length of the way, and Infinity if there is none. */
  distance(from: Point, to: Point): number {
    this.stand("from", from, this.from);
    this.stand("to", to, this.to);
    if (this.gauge?.tables !== this.tables) this.gauge = new Gauge(this.tables);
    return this.gauge.distance(this.from, this.to);
  }

  /** The point of the navmesh that is nearest in space. */
  closestPoint(point: Point): Point {
    checkPoint("point", point);
    toLocal(this.tables, point, this.from);
    nearestFloor(this.tables, this.tables.root, EUCLIDEAN, this.from, this.to);
    return toWorld(this.tables, this.to);
  }

  /**
   * A point of the navmesh, evenly by area.
   *
   * @param random Gives numbers from 0 to 1. Pass a seeded one for results that repeat.
   * @param onIslandOf Keeps to the places that can be reached from this point.
   */
  randomPoint(random: () => number = Math.random, onIslandOf?: Point): Point {
    if (typeof random !== "function") throw new NavError(`random must be a function, but it is ${describe(random)}.`);
    let { root } = this.tables;
    if (onIslandOf !== undefined) {
      this.stand("onIslandOf", onIslandOf, this.from);
      root = boxOfIsland(this.tables, islandOf(this.tables, this.from.triangle));
    }
    randomSpot(this.tables, root, random, this.to);
    return toWorld(this.tables, this.to);
  }

  /** Follows the floor in a straight line from one point towards the x and z of another, as far as the first wall. */
  raycast(from: Point, to: Point): NavRaycast {
    const { triangles } = this.tables;
    this.standAndFace(from, to);
    const wall = walk(triangles, this.from, this.to, ANY_DISTANCE);
    let normal: Point | null = null;
    if (wall >= 0) {
      meetEdge(triangles, wall, this.from, this.to, this.to);
      const x = triangles.floats[startOf(wall) + 1] - triangles.floats[endOf(wall) + 1];
      const z = triangles.floats[endOf(wall)] - triangles.floats[startOf(wall)];
      normal = { x: x / Math.hypot(x, z), y: 0, z: z / Math.hypot(x, z) };
    }
    takeHeight(triangles, this.to);
    return { hit: wall >= 0, point: toWorld(this.tables, this.to), normal };
  }

  /** Where a short move from one point towards the x and z of another ends, when it slides along the walls. */
  moveAlong(from: Point, to: Point): Point {
    this.standAndFace(from, to);
    slide(this.tables, this.from, this.to, ANY_DISTANCE);
    return toWorld(this.tables, this.from);
  }

  /** The cleaned navmesh in world space, for drawing. Each triangle has its own three vertices. */
  triangulation(): { positions: Float32Array; indices: Uint32Array } {
    const { triangles, origin } = this.tables;
    const floor = floorTriangles(this.tables);
    const positions = new Float32Array(9 * floor.length);
    for (let corner = 0; corner < 3 * floor.length; corner++) {
      const at = floor[Math.floor(corner / 3)] * TRIANGLE_WORDS;
      positions[3 * corner] = triangles.floats[at + 2 * (corner % 3)] + origin.x;
      positions[3 * corner + 1] = triangles.floats[at + Triangle.heights + (corner % 3)] + origin.y;
      positions[3 * corner + 2] = triangles.floats[at + 2 * (corner % 3) + 1] + origin.z;
    }
    return { positions, indices: new Uint32Array(3 * floor.length).map((_, corner) => corner) };
  }

  /**
   * @internal Takes over a store that has no users but the caller's, or else makes one. Returns null if that store holds
   * its tables already.
   */
  layOutIn(given: Store | null, ownUsers: number): TableChange | null {
    const { bake } = this;
    const isHeld = given?.holds(bake) ?? false;
    const store = isHeld || (given?.users === ownUsers && given.suits(bake)) ? given! : new Store();
    const change = isHeld ? null : store.layOut(bake);
    this.store = store;
    this.wasLaidOut = true;
    return change;
  }

  /** @internal */
  fieldOfLayer(layer: number): NavField {
    const bake = this.bake.profiled[layer - 1];
    return bake ? (this.layerFields[layer] ??= new NavField(bake, null, { field: this, layer })) : this;
  }

  private stand(name: string, point: Point, spot: Spot): void {
    checkPoint(name, point);
    standOnFloor(this.tables, point, spot);
  }

  private standAndFace(from: Point, to: Point): void {
    this.stand("from", from, this.from);
    checkPoint("to", to);
    toLocal(this.tables, to, this.to);
  }
}

/** @internal A profile's field is a view of the whole, and cannot be changed or saved by itself. */
export function checkWhole({ owner }: NavField, user: string): void {
  if (owner === null) return;
  throw new NavError(`${user} needs the whole field, but it got that of a profile, which only answers queries.`);
}

/** @internal A field whose tables are ready, so that its first use does not wait for them. */
export function laidOut(bake: Bake): NavField {
  const field = new NavField(bake);
  field.layOutIn(null, 0);
  return field;
}
