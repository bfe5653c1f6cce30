import { CreatePickingRay } from "@babylonjs/core/Culling/ray.core.js";
import { Plane } from "@babylonjs/core/Maths/math.plane.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { NavField } from "harmonav/core";
import type { Stage } from "./stage.js";

export type Floor = ReturnType<NavField["triangulation"]>;

/** Right and forward on the screen, by the key's place on the keyboard. */
const KEYS: Record<string, readonly [number, number] | undefined> = {
  KeyW: [0, 1],
  KeyA: [-1, 0],
  KeyS: [0, -1],
  KeyD: [1, 0],
  ArrowUp: [0, 1],
  ArrowLeft: [-1, 0],
  ArrowDown: [0, -1],
  ArrowRight: [1, 0],
};

/** What the keys and the mouse ask of the player. */
export class Controls {
  /** Whether anyone has steered yet. */
  used = false;
  private readonly held = new Set<string>();
  private pointer: { x: number; y: number } | null = null;
  private pressed = false;

  constructor(private readonly stage: Stage) {
    const canvas = stage.scene.getEngine().getRenderingCanvas()!;
    addEventListener("keydown", (event) => {
      if (!KEYS[event.code] || event.ctrlKey || event.metaKey) return;
      this.held.add(event.code);
      this.used = true;
    });
    addEventListener("keyup", (event) => this.held.delete(event.code));
    addEventListener("blur", () => this.held.clear());
    canvas.addEventListener("pointerdown", (event) => {
      if (event.button !== 0) return;
      this.pressed = this.used = true;
      this.pointer = { x: event.offsetX, y: event.offsetY };
    });
    canvas.addEventListener("pointermove", (event) => {
      if (this.pressed) this.pointer = { x: event.offsetX, y: event.offsetY };
    });
    for (const type of ["pointerup", "pointercancel"]) addEventListener(type, () => (this.pressed = false));
  }

  /** The level direction in which the keys point, as the camera sees it; zero where none is held. */
  keyDirection(): Vector3 {
    const { alpha } = this.stage.camera;
    const direction = Vector3.Zero();
    for (const code of this.held) {
      const [right, forward] = KEYS[code]!;
      direction.x -= forward * Math.cos(alpha) + right * Math.sin(alpha);
      direction.z -= forward * Math.sin(alpha) - right * Math.cos(alpha);
    }
    return direction.lengthSquared() > 0.5 ? direction.normalize() : direction.setAll(0);
  }

  /** The place last clicked or dragged over, once: on `floor`, or at `height` where the pointer misses it. */
  takeClick({ positions, indices }: Floor, height: number): Vector3 | null {
    if (!this.pointer) return null;
    const ray = CreatePickingRay(this.stage.scene, this.pointer.x, this.pointer.y, null, this.stage.camera);
    if (!this.pressed) this.pointer = null;
    const corners = [Vector3.Zero(), Vector3.Zero(), Vector3.Zero()] as const;
    let nearest = Infinity;
    for (let first = 0; first < indices.length; first += 3) {
      for (let i = 0; i < 3; i++) corners[i].fromArray(positions, 3 * indices[first + i]);
      nearest = Math.min(nearest, ray.intersectsTriangle(...corners)?.distance ?? Infinity);
    }
    const distance = nearest < Infinity ? nearest : ray.intersectsPlane(new Plane(0, 1, 0, -height));
    return distance === null ? null : ray.origin.add(ray.direction.scale(distance));
  }
}
