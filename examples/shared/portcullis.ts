import { BoundingSphere } from "@babylonjs/core/Culling/boundingSphere.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Door } from "harmonav";
import { TRIM } from "./masonry.js";
import { onClick, onFrame, onKey } from "./stageEvents.js";
import { Shapes } from "./shapes.js";
import type { Stage } from "./stage.js";

const HEIGHT = 2.6;
const BARS = "#e0313f";

/** Draws a door as a portcullis 3 m wide, with a switch on the panel. A click on either, or a key, calls `toggle`. */
export function showPortcullis(
  stage: Stage,
  door: Door,
  { at, rotation }: { at: Vector3; rotation: number },
  toggle: () => void,
): void {
  const frame = stage.add(buildFrame().toMesh("door frame", stage.scene));
  frame.position.copyFrom(at);
  frame.rotation.y = rotation;
  const bars = stage.add(buildBars().toMesh("bars", stage.scene));
  bars.parent = frame;
  bars.position.y = HEIGHT;

  const box = addSwitch(door.name ?? "Door", toggle);
  const outline = BoundingSphere.CreateFromCenterAndRadius(at.add(new Vector3(0, HEIGHT / 2, 0)), 2);
  onClick(stage, (ray) => {
    if (ray.intersectsSphere(outline)) toggle();
  });
  onFrame(stage, (dt) => {
    box.checked = door.isOpen;
    bars.scaling.y += ((door.isOpen ? 0.06 : 1) - bars.scaling.y) * (1 - Math.exp(-14 * dt));
  });
}

function buildFrame(): Shapes {
  const shapes = new Shapes();
  for (const x of [-1.75, 1.75]) shapes.box([x, 0, 0], [0.5, HEIGHT, 0.8], TRIM);
  shapes.box([0, HEIGHT, 0], [4.2, 0.4, 0.9], "#2f7f93");
  shapes.box([0, 0, 0], [3, 0.06, 0.8], "#ffc93c");
  return shapes;
}

/** They hang from the origin, so that scaling draws them up. */
function buildBars(): Shapes {
  const shapes = new Shapes();
  for (let bar = -3; bar <= 3; bar++) shapes.box([bar * 0.42, -HEIGHT, 0], [0.2, HEIGHT, 0.16], BARS);
  for (const y of [-0.6, -1.4, -2.2]) shapes.box([0, y, 0], [3, 0.2, 0.22], BARS);
  return shapes;
}

function addSwitch(name: string, toggle: () => void): HTMLInputElement {
  const panel = document.querySelector("#status")!;
  const digit = String(panel.querySelectorAll("input").length + 1);
  const box = Object.assign(document.createElement("input"), { type: "checkbox", onchange: toggle });
  const key = Object.assign(document.createElement("kbd"), { textContent: digit });
  panel.appendChild(document.createElement("label")).append(box, " ", key, ` ${name} open`);
  onKey(`Digit${digit}`, toggle);
  return box;
}
