import type { FieldTables } from "../kernel/tables.js";
import { checkBoolean, checkOptions, checkPoint, describe } from "../mesh/checks.js";
import type { NavObstacle } from "../mesh/features/shapes.js";
import { uncutBytes, type UncutFloor } from "../mesh/features/uncutFloor.js";
import type { Point } from "../mesh/geometry.js";
import { ISLAND_WORDS, Triangle, TRIANGLE_WORDS } from "../mesh/meshTables.js";
import { NavError } from "../mesh/navError.js";
import type { NavWarning } from "../mesh/navWarning.js";
import { ALL_ISLANDS, EUCLIDEAN, nearestFloor, standOnFloor, toLocal, toWorld } from "../mesh/nearestFloor.js";
import { randomSpot } from "../mesh/randomSpot.js";
import { Spot } from "../mesh/spot.js";
import { ANY_DISTANCE, endOf, islandOf, meetEdge, slide, startOf, takeHeight, walk } from "../mesh/walk.js";
import { Words } from "../mesh/words.js";
import { Gauge } from "../steering/gauge.js";
import { findPath, type NavPath, type PathOptions } from "./findPath.js";
import { followGround } from "./followGround.js";
import type { NavLink } from "../bake/links.js";
import { Pilot } from "../steering/pilot.js";

export interface NavRaycast {
  /** Whether a wall is in the way. */
  hit: boolean;
  /** Where the ray ends, on the floor: at the wall, or else at the end point's x and z. */
  point: Point;
  /** The wall's unit normal, which points onto the floor, or null if nothing was hit. */
  normal: Point | null;
}

/** What a field holds beside its tables, which is all that a re-bake needs. */
export interface Recipe {
  readonly warnings: readonly NavWarning[];
  readonly obstacles: readonly NavObstacle[];
  readonly links: readonly NavLink[];
  readonly directness: number;
  /** In bytes. */
  readonly budget: number;
  readonly clearance: number;
  /** Null if no obstacle has cut the floor, which the tables then hold whole. */
  readonly uncut: UncutFloor | null;
}

/** @internal */
export function tableBytes(tables: FieldTables): number {
  const sizeOf = (table: unknown): number => (table instanceof Words ? table.ints.byteLength : 0);
  return Object.values(tables).reduce<number>((sum, table) => sum + sizeOf(table), tables.logKernel.byteLength);
}

/**
 * A baked navmesh, from `bakeField`. Any number of crowds may share one.
 *
 * A query first stands each of its points on the floor: the one straight below or above it where there is one, and
 * otherwise the nearest.
 */
export class NavField {
  /** What was repaired in the navmesh. */
  readonly warnings: readonly NavWarning[];
  /** The obstacles that it was baked with, including those that are disabled. */
  readonly obstacles: readonly NavObstacle[];
  readonly links: readonly NavLink[];
  /** @internal The bake's, and so the default of its obstacles. */
  readonly clearance: number;
  /** @internal */
  readonly tables: FieldTables;
  /** @internal */
  readonly recipe: Recipe;
  private readonly pilot: Pilot;
  private readonly gauge: Gauge;
  private readonly from = new Spot();
  private readonly to = new Spot();

  /** @internal */
  constructor(tables: FieldTables, recipe: Recipe) {
    this.tables = tables;
    this.recipe = recipe;
    this.warnings = recipe.warnings;
    this.obstacles = recipe.obstacles;
    this.links = recipe.links;
    this.clearance = recipe.clearance;
    this.pilot = new Pilot(tables);
    this.gauge = new Gauge(tables);
  }

  /** The size of all the tables that the field holds. */
  get byteLength(): number {
    const { uncut } = this.recipe;
    return tableBytes(this.tables) + (uncut ? uncutBytes(uncut) : 0);
  }

  /** How many parts the navmesh has, with no way between them. */
  get islandCount(): number {
    return this.tables.islands.ints.length / ISLAND_WORDS;
  }

  /** The path that an agent would take. */
  findPath(from: Point, to: Point, options: PathOptions = {}): NavPath {
    checkOptions("The path's options", options);
    const { followGround: followsGround = false } = options;
    checkBoolean("followGround", followsGround);
    this.stand("from", from, this.from);
    this.stand("to", to, this.to);
    const path = findPath(this.tables, this.pilot, this.from, this.to);
    return followsGround ? followGround(this.tables, path) : path;
  }

  /** The KL distance, which has no unit: 0 at the target, rising with the length of the way, and Infinity if there is none. */
  distance(from: Point, to: Point): number {
    this.stand("from", from, this.from);
    this.stand("to", to, this.to);
    return this.gauge.distance(this.from, this.to);
  }

  /** The point of the navmesh that is nearest in space. */
  closestPoint(point: Point): Point {
    checkPoint("point", point);
    toLocal(this.tables, point, this.from);
    nearestFloor(this.tables, ALL_ISLANDS, EUCLIDEAN, this.from, this.to);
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
    let island = -1;
    if (onIslandOf !== undefined) {
      this.stand("onIslandOf", onIslandOf, this.from);
      island = islandOf(this.tables.triangles, this.from.triangle);
    }
    randomSpot(this.tables, island, random, this.to);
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
    const { triangles, floorCount, origin } = this.tables;
    const positions = new Float32Array(9 * floorCount);
    for (let corner = 0; corner < 3 * floorCount; corner++) {
      const at = Math.floor(corner / 3) * TRIANGLE_WORDS;
      positions[3 * corner] = triangles.floats[at + 2 * (corner % 3)] + origin.x;
      positions[3 * corner + 1] = triangles.floats[at + Triangle.heights + (corner % 3)] + origin.y;
      positions[3 * corner + 2] = triangles.floats[at + 2 * (corner % 3) + 1] + origin.z;
    }
    return { positions, indices: new Uint32Array(3 * floorCount).map((_, corner) => corner) };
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
