import { JUMP_HEIGHT } from "../../../crowd/step/crossLinks.js";
import { clipPolygon, rangeAlong } from "../../../mesh/cut/clipPolygon.js";
import type { Point } from "../../../mesh/geometry.js";
import type { Body } from "../level/levelOptions.js";
import type { TriangleGrid } from "../triangleGrid.js";

/** An arc is tested as this many straight pieces. */
const PIECES = 8;

/** Tells whether a body can pass through the air of a level. Each test is exact, so no bar is too thin to count. */
export class Airway {
  private readonly polygon: number[] = [];

  constructor(
    private readonly level: TriangleGrid,
    private readonly body: Body,
  ) {}

  /** Whether it could walk straight there, if there were floor. So a railing stops a jump that would clear it. */
  isOpen(from: Point, to: Point): boolean {
    return !this.meets(from, to, this.body.radius, this.body.step);
  }

  /** Whether it can fly the arc of a link whose motion is "jump", with its feet all but clear of both ledges. */
  canJump(from: Point, to: Point): boolean {
    const { radius, step } = this.body;
    // An agent takes off up to its radius early, and its arc is then at its lowest over the ledge.
    return !this.meetsArc(from, to, 0, radius, step) && !this.meetsArc(from, to, radius, radius / 8, step / 2);
  }

  /** As `meets`, between the ends of a link, for one who takes off `early` before the first. */
  private meetsArc(from: Point, to: Point, early: number, halfWidth: number, bottom: number): boolean {
    const [dx, dy, dz] = [to.x - from.x, to.y - from.y, to.z - from.z];
    const arc = 4 * JUMP_HEIGHT * Math.hypot(dx, dy, dz);
    const lead = early / Math.hypot(dx, dz);
    const placeAt = (share: number): Point => {
      const flown = (lead + share) / (lead + 1);
      return { x: from.x + share * dx, y: from.y + flown * (dy + arc * (1 - flown)), z: from.z + share * dz };
    };
    for (let piece = 0; piece < PIECES; piece++) {
      if (this.meets(placeAt(piece / PIECES), placeAt((piece + 1) / PIECES), halfWidth, bottom)) return true;
    }
    return false;
  }

  /** Whether the level reaches into what an upright rectangle sweeps, from `bottom` above the line to the body's top. */
  private meets(from: Point, to: Point, halfWidth: number, bottom: number): boolean {
    const { positions, indices } = this.level.geometry;
    const { polygon, body } = this;
    const length = Math.hypot(to.x - from.x, to.z - from.z);
    const [x, rise, z] = [(to.x - from.x) / length, (to.y - from.y) / length, (to.z - from.z) / length];
    const sides = [-x, -z, 0, x, z, length, z, -x, halfWidth, -z, x, halfWidth];
    // The navmesh's heights are a little off, so the floor itself must not count where the step is small.
    const low = Math.max(bottom, body.height / 10);
    const box = {
      minX: Math.min(from.x, to.x) - halfWidth,
      maxX: Math.max(from.x, to.x) + halfWidth,
      minZ: Math.min(from.z, to.z) - halfWidth,
      maxZ: Math.max(from.z, to.z) + halfWidth,
    };
    return this.level.some(box, (triangle) => {
      for (let corner = 0; corner < 3; corner++) {
        const at = 3 * indices[3 * triangle + corner];
        const u = (polygon[3 * corner] = positions[at] - from.x);
        const v = (polygon[3 * corner + 2] = positions[at + 2] - from.z);
        polygon[3 * corner + 1] = positions[at + 1] - from.y - rise * (u * x + v * z);
      }
      const [lowest, highest] = rangeAlong(polygon, clipPolygon(polygon, 9, sides), 1);
      return highest > low && lowest < body.height;
    });
  }
}
