import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { checkFinite, checkNotNegative, checkPoint } from "../../../mesh/checks.js";
import type { Point } from "../../../mesh/geometry.js";

/** The part of the plugin that needs no navmesh, and outlasts each one. */
export abstract class PluginSettings {
  protected readonly extent = new Vector3(1, 1, 1);
  private seed = 1;
  private timeStep = 1 / 60;
  private maximumSubStepCount = 10;
  private speed = 1;

  /** Scales the time by which each frame advances the crowds. 0 pauses them. */
  get timeFactor(): number {
    return this.speed;
  }

  set timeFactor(value: number) {
    checkFinite("timeFactor", value);
    this.speed = Math.max(value, 0);
  }

  /** The length in seconds of the steps into which an update is cut, or 0 not to cut it. */
  setTimeStep(newTimeStep = 1 / 60): void {
    checkNotNegative("The time step", newTimeStep);
    this.timeStep = newTimeStep;
  }

  getTimeStep(): number {
    return this.timeStep;
  }

  /** The most steps in one update, or 0 for no limit. */
  setMaximumSubStepCount(newStepCount = 10): void {
    checkNotNegative("The maximum sub-step count", newStepCount);
    this.maximumSubStepCount = newStepCount;
  }

  getMaximumSubStepCount(): number {
    return this.maximumSubStepCount;
  }

  setDefaultQueryExtent(extent: Point): void {
    checkPoint("extent", extent);
    this.extent.set(extent.x, extent.y, extent.z);
  }

  getDefaultQueryExtent(): Vector3 {
    return this.extent.clone();
  }

  getDefaultQueryExtentToRef(result: Vector3): void {
    result.copyFrom(this.extent);
  }

  getRandomSeed(): number {
    return this.seed;
  }

  setRandomSeed(seed: number): void {
    checkFinite("seed", seed);
    this.seed = seed | 0;
  }

  /** A counter, scrambled by MurmurHash3's finaliser. */
  protected drawRandom(): number {
    this.seed = (this.seed + 0x9e3779b9) | 0;
    let bits = Math.imul(this.seed ^ (this.seed >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  }
}
