import type { Body } from "cannon-es";
import type { Point } from "../../mesh/geometry.js";

/** The y of the normal of the steepest ground that gives a foothold: 60°. */
const LEAST_UPNESS = 0.5;
/** Seconds in which the force drive would close a gap in velocity at its present rate. */
const RESPONSE_TIME = 0.05;

/** Pushes a body in the ground plane towards a velocity. */
export class Legs {
  readonly wanted: Point = { x: 0, y: 0, z: 0 };
  /** The gradient of the ground under foot. */
  private slopeX = 0;
  private slopeZ = 0;
  private bestScore = -Infinity;

  constructor(private readonly drive: "velocity" | "force") {}

  forgetGround(): void {
    this.slopeX = this.slopeZ = 0;
    this.bestScore = -Infinity;
  }

  /** Of several footholds it takes the one that rises most ahead, as at the foot of a ramp. At rest, the flattest. */
  touch(normal: Point, sign: number): void {
    if (sign * normal.y < LEAST_UPNESS) return;
    const slopeX = -normal.x / normal.y;
    const slopeZ = -normal.z / normal.y;
    const score = slopeX * this.wanted.x + slopeZ * this.wanted.z + 1e-6 * sign * normal.y;
    if (score <= this.bestScore) return;
    this.bestScore = score;
    this.slopeX = slopeX;
    this.slopeZ = slopeZ;
  }

  push(body: Body, maxAcceleration: number, dt: number): void {
    const { wanted } = this;
    const { velocity, force, mass } = body;
    const isForce = this.drive === "force";
    const response = isForce ? Math.max(RESPONSE_TIME, dt) : dt;
    // Damping comes after the drive, and takes this share of the speed each second.
    const drag = (1 - (1 - body.linearDamping) ** dt) / dt;
    const x = (wanted.x - velocity.x) / response + drag * wanted.x - (isForce ? 0 : force.x / mass);
    const z = (wanted.z - velocity.z) / response + drag * wanted.z - (isForce ? 0 : force.z / mass);
    // The bound lets a knock-back play out.
    const share = Math.min(1, maxAcceleration / Math.max(Math.sqrt(x * x + z * z), 1e-30));
    if (isForce) {
      force.x += mass * share * x;
      force.z += mass * share * z;
    } else {
      velocity.x += dt * share * x;
      velocity.z += dt * share * z;
    }
    // In place of friction, this cancels the sideways push of a slope that bears the body's weight.
    const weight = Math.max(-force.y, 0);
    force.x += weight * this.slopeX;
    force.z += weight * this.slopeZ;
  }
}
