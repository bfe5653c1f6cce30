import type { Body, World } from "cannon-es";
import type { Agent } from "../../crowd/agent.js";
import { NavError } from "../../mesh/navError.js";

/** Steers a cannon-es body of low friction in the ground plane. Gravity stays with the physics. */
export class BodyDriver {
  private readonly world: World;
  private readonly point = { x: 0, y: 0, z: 0 };
  private readonly step: () => void;

  /** `heightOffset` is the height of the body's centre above its feet. */
  constructor(agent: Agent, body: Body, heightOffset = 0) {
    const { world, position, velocity } = body;
    if (!world) throw new NavError("Add the body to a world before driving it.");
    if (!Number.isFinite(heightOffset)) throw new NavError("heightOffset must be a finite number.");
    agent.steerOnly = true;
    this.world = world;
    this.step = (): void => {
      if (agent.isRemoved || body.world !== world) return this.dispose();
      const { point } = this;
      point.x = position.x;
      point.y = position.y - heightOffset;
      point.z = position.z;
      agent.setBodyPosition(point);
      agent.getDesiredVelocityToRef(point);
      const x = point.x - velocity.x;
      const z = point.z - velocity.z;
      const gap = Math.sqrt(x * x + z * z);
      if (gap === 0) return;
      // The bound lets a knock-back play out.
      const share = Math.min(1, (agent.maxAcceleration * world.dt) / gap);
      velocity.x += share * x;
      velocity.z += share * z;
      if (point.x !== 0 || point.z !== 0) body.wakeUp();
    };
    world.addEventListener("preStep", this.listener);
  }

  /** Stops driving. The agent stays `steerOnly`. */
  dispose(): void {
    this.isDisposed = true;
    // Removing a listener during a dispatch would upset the world's loop over them.
    queueMicrotask(() => this.world.removeEventListener("preStep", this.listener));
  }

  private isDisposed = false;
  private readonly listener = (): void => {
    if (!this.isDisposed) this.step();
  };
}
