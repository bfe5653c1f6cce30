import type { Scene } from "@babylonjs/core/scene.js";
import type { Crowd } from "../../crowd/crowd.js";
import type { Targets } from "../targets.js";
import type { InstancesFactory } from "./swarmMesh.js";

type NavSwarm = import("./navSwarm.js").NavSwarm;

/** The swarms of one crowd, and what they share. */
export class Swarms {
  readonly all = new Set<NavSwarm>();

  /** @param gpuInstances Null if the crowd starts on the CPU. */
  constructor(
    readonly scene: Scene,
    readonly core: Crowd,
    readonly targets: Targets,
    readonly gpuInstances: InstancesFactory | null,
  ) {
    core.onSlotArrival = (slot, leg) => {
      for (const swarm of this.all) swarm.announceArrival(slot, leg);
    };
  }

  beforeUpdate(): void {
    const { roster } = this.core;
    roster.heardOfMembers = 0;
    for (const swarm of this.all) roster.heardOfMembers |= Number(swarm.onReachTargetObservable.hasObservers());
  }

  afterStep(elapsed: number): void {
    for (const { drawing } of this.all) drawing.update(elapsed);
  }

  /** Call for a frame in which the crowd is not stepped. */
  showChanges(): void {
    for (const { drawing } of this.all) drawing.showChanges();
  }

  /** Babylon restores a buffer of thin instances empty, and a paused crowd would not fill it again. */
  afterRestore(): void {
    for (const { drawing } of this.all) drawing.update(0);
  }

  afterMoveToCpu(): void {
    for (const { drawing } of this.all) drawing.replaceInstances();
  }

  dispose(): void {
    for (const swarm of this.all) swarm.dispose();
  }
}
