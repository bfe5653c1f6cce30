import { CreatePickingRay, type Ray } from "@babylonjs/core/Culling/ray.core.js";
import { Plane } from "@babylonjs/core/Maths/math.plane.js";
import type { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Stage } from "./stage.js";

/** For scenery that animates itself. Calls `update` before each frame, with the seconds since the last. */
export function onFrame({ scene }: Stage, update: (dt: number) => void): void {
  scene.onBeforeRenderObservable.add(() => update(scene.getEngine().getDeltaTime() / 1000));
}

/** Hands over the ray through each click of the left button. */
export function onClick({ scene, camera }: Stage, receive: (ray: Ray) => void): void {
  const canvas = scene.getEngine().getRenderingCanvas()!;
  canvas.addEventListener("pointerdown", (event) => {
    if (event.button === 0) receive(CreatePickingRay(scene, event.offsetX, event.offsetY, null, camera));
  });
}

/** Hands over the place of each click on the plane y = 0. */
export function onGroundClick(stage: Stage, receive: (point: Vector3) => void): void {
  onClick(stage, (ray) => {
    const distance = ray.intersectsPlane(new Plane(0, 1, 0, 0));
    if (distance !== null) receive(ray.origin.add(ray.direction.scale(distance)));
  });
}

/** `code` is the key's place on the keyboard, such as "KeyR". */
export function onKey(code: string, press: () => void): void {
  addEventListener("keydown", (event) => {
    if (event.code === code && !event.repeat && !event.ctrlKey && !event.metaKey) press();
  });
}
