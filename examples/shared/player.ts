import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Point } from "harmonav/core";
import { createThief } from "./characters.js";
import type { Controls, Floor } from "./controls.js";
import type { Level } from "./level.js";
import { seededRandom } from "./random.js";
import type { Stage } from "./stage.js";

/** Metres a second. */
const SPEED = 8;
/** The share of a turn that is left after a second is exp(-TURN_RATE). */
const TURN_RATE = 14;

/** The character whom the keys and the mouse move along the floor. Until someone steers, it runs about by itself. */
export class Player {
  readonly mesh: Mesh;
  private readonly floor: Floor;
  private readonly random = seededRandom(5);
  private route: Point[] = [];

  constructor(
    stage: Stage,
    private readonly level: Pick<Level, "field" | "scale" | "start">,
    private readonly controls: Controls,
  ) {
    this.mesh = createThief(stage, level.scale);
    this.mesh.position.set(level.start.x, level.start.y, level.start.z);
    this.floor = level.field.triangulation();
  }

  update(dt: number): void {
    const { position } = this.mesh;
    const before = position.clone();
    const stride = SPEED * this.level.scale * dt;
    const direction = this.controls.keyDirection();
    const click = this.controls.takeClick(this.floor, position.y);

    if (click) this.walkTo(click);
    else if (this.route.length === 0 && !this.controls.used) this.walkTo(this.farPlace());

    if (direction.lengthSquared() > 0) {
      this.route = [];
      this.slideTo(direction.scaleInPlace(stride).addInPlace(position));
    } else this.followRoute(stride);
    this.turnAlong(position.subtract(before), dt);
  }

  walkTo(goal: Point): void {
    this.route = this.level.field.findPath(this.mesh.position, goal).points.slice(1);
  }

  private farPlace(): Point {
    const { field, start } = this.level;
    const places = Array.from({ length: 3 }, () => field.randomPoint(this.random, start));
    const distances = places.map((place) => field.distance(this.mesh.position, place));
    return places[distances.indexOf(Math.max(...distances))];
  }

  private followRoute(stride: number): void {
    const { position } = this.mesh;
    while (this.route.length > 0) {
      const { x, y, z } = this.route[0];
      const gap = Math.hypot(x - position.x, z - position.z);
      if (gap > stride) return this.slideTo(Vector3.Lerp(position, new Vector3(x, y, z), stride / gap));
      position.set(x, y, z);
      stride -= gap;
      this.route.shift();
    }
  }

  private slideTo(goal: Point): void {
    const { x, y, z } = this.level.field.moveAlong(this.mesh.position, goal);
    this.mesh.position.set(x, y, z);
  }

  private turnAlong({ x, z }: Vector3, dt: number): void {
    if (x === 0 && z === 0) return;
    const turn = Math.atan2(x, z) - this.mesh.rotation.y;
    this.mesh.rotation.y += Math.atan2(Math.sin(turn), Math.cos(turn)) * (1 - Math.exp(-TURN_RATE * dt));
  }
}
