import type { Point } from "harmonav/core";
import { gap } from "./floor.js";
import { EXTENT } from "./picture.js";

export interface Ends {
  source: Point;
  target: Point;
}

/** In CSS pixels: wide enough for a fingertip. */
const GRIP_RADIUS = 28;
const KEY_STEP = 0.04;
const ARROWS: Record<string, [number, number] | undefined> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

/** Lets a mouse, fingers or the arrow keys move the two ends. `shown` gives where they are drawn. */
export function enableDragging(
  canvas: HTMLCanvasElement,
  shown: () => Ends,
  move: (end: keyof Ends, to: Point) => void,
): void {
  const held = new Map<number, keyof Ends>();
  const pointOf = ({ offsetX, offsetY }: PointerEvent): Point => ({
    x: EXTENT * ((2 * offsetX) / canvas.clientWidth - 1),
    y: 0,
    z: EXTENT * (1 - (2 * offsetY) / canvas.clientHeight),
  });
  const endAt = (point: Point): keyof Ends | undefined => {
    const ends = shown();
    const nearer = gap(ends.source, point) <= gap(ends.target, point) ? "source" : "target";
    return gap(ends[nearer], point) <= (2 * EXTENT * GRIP_RADIUS) / canvas.clientWidth ? nearer : undefined;
  };

  canvas.onpointerdown = (event) => {
    const end = endAt(pointOf(event));
    if (!end || event.button !== 0) return;
    held.set(event.pointerId, end);
    canvas.setPointerCapture(event.pointerId);
  };
  // A finger scrolls the page unless it holds an end.
  canvas.addEventListener("touchstart", (event) => held.size > 0 && event.preventDefault(), { passive: false });
  canvas.onpointermove = (event) => {
    const end = held.get(event.pointerId);
    if (end) move(end, pointOf(event));
    canvas.style.cursor = end ? "grabbing" : endAt(pointOf(event)) ? "grab" : "";
  };
  canvas.onpointerup = canvas.onpointercancel = (event) => held.delete(event.pointerId);
  canvas.onkeydown = (event) => {
    const arrow = ARROWS[event.key];
    if (!arrow) return;
    event.preventDefault();
    const end = event.shiftKey ? "target" : "source";
    const from = shown()[end];
    // An end snaps to the mesh, so the step grows until it gets somewhere: to the next vertex, or over a wall.
    for (let step = KEY_STEP; step < 1 && gap(shown()[end], from) < KEY_STEP / 2; step += KEY_STEP) {
      move(end, { x: from.x + step * arrow[0], y: 0, z: from.z + step * arrow[1] });
    }
  };
}
