import type { Point } from "../../mesh/geometry.js";

/** The y of the normal of the steepest ground that gives a foothold: 60°. */
const LEAST_UPNESS = 0.5;
/** Seconds in which the force drive would close a gap in velocity at its present rate. */
const RESPONSE_TIME = 0.05;

/** Works out how to push a body in the ground plane towards a velocity. */
export class Legs {
  readonly wanted: Point = { x: 0, y: 0, z: 0 };
  /** The acceleration that `push` has chosen. */
  readonly thrust: Point = { x: 0, y: 0, z: 0 };
  /** The gradient of the ground under foot. Times a body's weight, it cancels the slope's sideways push, as friction would. */
  slopeX = 0;
  slopeZ = 0;
  private bestScore = -Infinity;

  constructor(readonly drive: "velocity" | "force") {}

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

  /**
   * @param load The acceleration that other forces will add in this step.
   * @param drag The share of its speed that damping takes from the body each second, after the drive.
   */
  push(velocity: Point, load: Point, drag: number, maxAcceleration: number, dt: number): void {
    const { wanted, thrust } = this;
    const isForce = this.drive === "force";
    const response = isForce ? Math.max(RESPONSE_TIME, dt) : dt;
    const x = (wanted.x - velocity.x) / response + drag * wanted.x - (isForce ? 0 : load.x);
    const z = (wanted.z - velocity.z) / response + drag * wanted.z - (isForce ? 0 : load.z);
    // The bound lets a knock-back play out.
    const share = Math.min(1, maxAcceleration / Math.max(Math.sqrt(x * x + z * z), 1e-30));
    thrust.x = share * x;
    thrust.z = share * z;
  }
}
