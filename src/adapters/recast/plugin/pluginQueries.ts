import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { QueryFilter } from "recast-navigation";
import type { NavField } from "../../../field/navField.js";
import { checkNotNegative, checkPoint, checkPositive, describe } from "../../../mesh/checks.js";
import type { Point } from "../../../mesh/geometry.js";
import { NavError } from "../../../mesh/navError.js";
import type { DetourData } from "./detourData.js";
import { PluginSettings } from "./pluginSettings.js";
import { pointAround } from "./pointAround.js";
import { smoothPath } from "./smoothPath.js";

/** The options of Babylon's plugin V2. Those that size Detour's buffers have no effect. */
export interface QueryOptions {
  /** How far from the navmesh the ends of a path may be. */
  halfExtents?: Point;
  /** By default `navMeshQuery.defaultFilter`. The first query with one that changes anything waits for a bake. */
  filter?: QueryFilter;
  /** The spacing of a smooth path's points. Default 0.5. */
  stepSize?: number;
  /** Where to cut a smooth path short. By default it is whole. */
  maxSmoothPathPoints?: number;
  maxPathPolys?: number;
  maxStraightPathPoints?: number;
  maxVisitedSize?: number;
  startRef?: number;
  slop?: number;
}

/** @internal */
export function toVector({ x, y, z }: Point, result = new Vector3()): Vector3 {
  return result.set(x, y, z);
}

/** The part of the plugin that answers questions about the navmesh. */
export abstract class PluginQueries extends PluginSettings {
  /** The baked navmesh, with the obstacles so far and no filter. `NavCrowd.CreateAsync` and `saveField` take it. */
  abstract get field(): NavField;
  protected abstract get detour(): DetourData;
  protected abstract filteredField(filter: QueryFilter): NavField;

  /** The nearest point of the navmesh, however far it is. */
  getClosestPoint(position: Point, options?: QueryOptions): Vector3 {
    return toVector(this.fieldFor(options).closestPoint(position));
  }

  getClosestPointToRef(position: Point, result: Vector3, options?: QueryOptions): void {
    toVector(this.fieldFor(options).closestPoint(position), result);
  }

  /** A random point that can be walked to, at most `maxRadius` away in the ground plane. */
  getRandomPointAround(position: Point, maxRadius: number, options?: QueryOptions): Vector3 {
    checkPoint("position", position);
    checkNotNegative("maxRadius", maxRadius);
    return toVector(pointAround(this.fieldFor(options), position, maxRadius, () => this.drawRandom()));
  }

  getRandomPointAroundToRef(position: Point, maxRadius: number, result: Vector3, options?: QueryOptions): void {
    result.copyFrom(this.getRandomPointAround(position, maxRadius, options));
  }

  /** Where a short move ends, when it slides along the walls. */
  moveAlong(position: Point, destination: Point, _startRef?: number, options?: QueryOptions): Vector3 {
    return toVector(this.fieldFor(options).moveAlong(position, destination));
  }

  moveAlongToRef(
    position: Point,
    destination: Point,
    result: Vector3,
    _startRef?: number,
    options?: QueryOptions,
  ): void {
    toVector(this.fieldFor(options).moveAlong(position, destination), result);
  }

  /** `moveAlong` by an offset. `polyRef` is Detour's polygon at the start. */
  moveAlongWithVelocity(
    position: Point,
    velocity: Point,
    options?: QueryOptions,
  ): { position: Point; polyRef: number; height: number } {
    checkPoint("velocity", velocity);
    const start = this.getClosestPoint(position, options);
    const end = this.fieldFor(options).moveAlong(start, toVector(velocity).addInPlace(start));
    return { position: end, polyRef: this.polygonNear(start, options), height: end.y };
  }

  /** The corners of an agent's way. It is empty if an end is further from the navmesh than the query extent. */
  computePath(start: Point, end: Point, options?: QueryOptions): Vector3[] {
    checkPoint("start", start);
    checkPoint("end", end);
    if (this.polygonNear(start, options) === 0 || this.polygonNear(end, options) === 0) return [];
    return this.fieldFor(options)
      .findPath(start, end)
      .points.map((point) => toVector(point));
  }

  /** The same way in short steps, which follow the floor's height. */
  computePathSmooth(start: Point, end: Point, options?: QueryOptions): Vector3[] {
    const { stepSize = 0.5, maxSmoothPathPoints } = options ?? {};
    checkPositive("stepSize", stepSize);
    if (maxSmoothPathPoints !== undefined) checkPositive("maxSmoothPathPoints", maxSmoothPathPoints);
    const corners = this.computePath(start, end, options);
    if (corners.length === 0) return [];
    return smoothPath(this.fieldFor(options), corners, stepSize, maxSmoothPathPoints ?? Infinity).map((point) =>
      toVector(point),
    );
  }

  /** Whether a wall lies between two points. `hitPoint` is on the line between them, not on the floor. */
  raycast(start: Point, end: Point): { hit: boolean; hitPoint?: Vector3 } {
    const { hit, point } = this.fieldFor().raycast(start, end);
    if (!hit) return { hit };
    const [dx, dz] = [end.x - start.x, end.z - start.z];
    const share = ((point.x - start.x) * dx + (point.z - start.z) * dz) / (dx * dx + dz * dz) || 0;
    return { hit, hitPoint: Vector3.Lerp(toVector(start), toVector(end), Math.min(Math.max(share, 0), 1)) };
  }

  private fieldFor(options?: QueryOptions): NavField {
    return this.filteredField(this.filterOf(options));
  }

  /** A filter from another copy of Recast points into another WebAssembly heap. */
  private filterOf(options: QueryOptions | undefined): QueryFilter {
    const filter = options?.filter ?? this.detour.navMeshQuery.defaultFilter;
    if (filter instanceof QueryFilter) return filter;
    throw new NavError(
      `filter must be a QueryFilter of the installed recast-navigation, but it is ${describe(filter)}.`,
    );
  }

  /** Detour's own verdict, so that a game that tests for an empty path sees no change. 0 is none. */
  private polygonNear(point: Point, options: QueryOptions | undefined): number {
    const halfExtents = options?.halfExtents ?? this.extent;
    checkPoint("halfExtents", halfExtents);
    return this.detour.navMeshQuery.findNearestPoly(point, { halfExtents, filter: this.filterOf(options) }).nearestRef;
  }
}
