import { Tunable } from "../../crowd/tunable.js";
import type { SwarmMesh } from "./swarmMesh.js";

/** The side of a swarm's member that is seen. */
export abstract class DrawnMember extends Tunable {
  abstract readonly index: number;
  abstract readonly isRemoved: boolean;

  abstract remove(): void;

  /** @internal It throws if the member has been removed. */
  protected abstract get drawing(): SwarmMesh;

  /** @internal Call when the member's own scale changes, so that `pickAsync` finds it at its size. */
  protected abstract noteScale(scale: number): void;
}
