import { performance } from "node:perf_hooks";
import type { Crowd, NavGeometry, Obstacle } from "harmonav/core";
import type { Core } from "../crowds/crowdLibrary.js";
import { findGround } from "../polygons.js";
import { seededRandom } from "../random.js";
import { type Change, isUnderBox, type Site, type Timing } from "./changes.js";

/** Each change carries these over to the new field. */
const AGENTS = 100;

/** A crowd on a field of its own, since a field may remember an earlier re-bake. */
export class HarmonavSite implements Site {
  private readonly crowd: Crowd;
  private readonly boxes: Obstacle[] = [];

  constructor(
    core: Core,
    navMesh: NavGeometry,
    private readonly method: "rebake" | "rebakeAsync",
  ) {
    this.crowd = new core.Crowd(core.bakeField(navMesh));
    for (const place of findGround(navMesh).scatter(AGENTS, seededRandom(2))) this.crowd.addAgent(place);
  }

  add(change: Change): Promise<Timing> {
    return this.time(change, () => this.place(change));
  }

  /** Adds many boxes in one re-bake. */
  addAtOnce(changes: Change[]): void {
    for (const change of changes) this.place(change);
    this.crowd.rebake();
  }

  remove(change: Change): Promise<Timing> {
    return this.time(change, () => this.boxes.pop()!.remove());
  }

  isCut(change: Change): boolean {
    return !isUnderBox(this.crowd.field.closestPoint(change.center), change);
  }

  dispose(): void {
    this.crowd.dispose();
  }

  private place({ center, size }: Change): void {
    this.boxes.push(this.crowd.addObstacle({ type: "box", center, size }));
  }

  private async time({ from, to }: Change, act: () => void): Promise<Timing> {
    // The event loop's count of idle time starts from a turn of its own.
    await new Promise((resolve) => setTimeout(resolve));
    const before = performance.eventLoopUtilization();
    act();
    await this.crowd[this.method]();
    this.crowd.field.findPath(from, to);
    const { active, idle } = performance.eventLoopUtilization(before);
    return { wait: active + idle, busy: active };
  }
}
