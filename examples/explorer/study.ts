import type { Point } from "harmonav/core";
import { createDomain, type DistanceField, type Domain } from "harmonav/distances";
import { paperShape, type ShapeName } from "../shared/paperShapes.js";
import { type Bands, bandsOf } from "./bands.js";
import { type DistanceKey, DISTANCES } from "./catalogue.js";
import { type Floor, floorOf, gap, nearestInnerVertex } from "./floor.js";

export interface Trace {
  points: Point[];
  complete: boolean;
}

/** What a picture shows of one distance to one target. */
export interface View {
  key: DistanceKey;
  target: Point;
  bands: Bands;
  minima: Point[];
  triangle: Trace;
  edge: Trace;
}

/** One shape at one resolution. It keeps each distance's last field, so that a moving source costs only its traces. */
export class Study {
  readonly domain: Domain;
  readonly floor: Floor;
  private readonly fields = new Map<DistanceKey, { field: DistanceField; bands: Bands; minima: Point[] }>();

  constructor(
    readonly shape: ShapeName,
    readonly vertexCount: number,
  ) {
    this.domain = createDomain(paperShape(shape, vertexCount), { refine: false });
    this.floor = floorOf(this.domain);
  }

  /** The target moves to the nearest inner vertex, where the paper defines its distances. */
  view(key: DistanceKey, source: Point, nearTarget: Point): View {
    const target = nearestInnerVertex(this.floor, nearTarget);
    let kept = this.fields.get(key);
    if (!kept || gap(kept.field.target, target) > 1e-6) {
      const { distance, sparse, peaksAtTarget } = DISTANCES[key];
      const field = this.domain.distanceTo(target, distance, sparse ? { sparse } : {});
      kept = { field, bands: bandsOf(this.floor, field.values(), peaksAtTarget), minima: field.localMinima() };
      this.fields.set(key, kept);
    }
    const { field, bands, minima } = kept;
    const trace = (way: "triangle" | "edge"): Trace => {
      const points = field.trace(source, way);
      return { points: [...points], complete: points.complete };
    };
    return { key, target, bands, minima, triangle: trace("triangle"), edge: trace("edge") };
  }
}
