import type { Point } from "harmonav/core";
import { SHAPE_NAMES, type ShapeName } from "../shared/paperShapes.js";
import { enableDragging, type Ends } from "./dragging.js";
import { type Floor, keepOnFloor, nearestInnerVertex } from "./floor.js";
import { Panel } from "./panel.js";
import { COLOURS } from "./picture.js";
import type { Answer, Question } from "./worker.js";

const RESOLUTIONS = [175, 500, 2000, 5000, 10_000];

const shape = document.querySelector<HTMLSelectElement>("#shape")!;
const resolution = document.querySelector<HTMLSelectElement>("#resolution")!;
const mesh = document.querySelector<HTMLInputElement>("#mesh")!;
const board = document.querySelector("#panels")!;
const panels = [new Panel(board, "kl"), new Panel(board, "green")];
// Preparing a fine mesh takes seconds, which must not hold up the pointer.
const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });

const wanted: Ends = { source: { x: -0.7, y: 0, z: -0.55 }, target: { x: 0.65, y: 0, z: 0.35 } };
let floor: Floor | undefined;
let isWorking = false;
let hasNewQuestion = false;
let frame = 0;

function shownEnds(): Ends {
  return floor
    ? { source: keepOnFloor(floor, wanted.source), target: nearestInnerVertex(floor, wanted.target) }
    : wanted;
}

/** The worker has one question at a time, and then only the newest, so that a drag builds up no queue. */
function ask(): void {
  hasNewQuestion = isWorking;
  if (isWorking) return;
  isWorking = true;
  board.ariaBusy = "true";
  const keys = panels.map((panel) => panel.key);
  const question: Question = {
    shape: shape.value as ShapeName,
    vertexCount: Number(resolution.value),
    keys,
    ...wanted,
  };
  worker.postMessage(question);
}

function receive(answer: Answer): void {
  floor = answer.floor ?? floor;
  panels.forEach((panel, i) => panel.show(answer.views[i]));
  redraw();
  isWorking = false;
  board.ariaBusy = "false";
  if (!hasNewQuestion) return;
  // Reading a style restarts the delay of the "Preparing" sign.
  void getComputedStyle(document.querySelector("#progress")!).visibility;
  ask();
}

function redraw(): void {
  frame ||= requestAnimationFrame(() => {
    frame = 0;
    for (const panel of panels) if (floor) panel.draw(floor, shownEnds(), mesh.checked);
  });
}

function moveEnd(end: keyof Ends, to: Point): void {
  wanted[end] = to;
  ask();
  redraw();
}

for (const name of SHAPE_NAMES) shape.add(new Option(name, name, false, name === "holes"));
for (const count of RESOLUTIONS) {
  resolution.add(new Option(`about ${count.toLocaleString("en")}`, String(count), false, count === 2000));
}
for (const mark of document.querySelectorAll<HTMLElement>("#key i")) {
  mark.style.background = COLOURS[mark.classList[1] as keyof typeof COLOURS];
}
for (const panel of panels) enableDragging(panel.canvas, shownEnds, moveEnd);
for (const menu of [shape, resolution, ...panels.map((panel) => panel.select)]) menu.onchange = ask;
mesh.onchange = () => {
  for (const panel of panels) panel.invalidate();
  redraw();
};
new ResizeObserver(redraw).observe(board);
worker.onmessage = ({ data }: MessageEvent<Answer>) => receive(data);
worker.onerror = ({ message }) =>
  receive({ views: panels.map(() => new Error(message ?? "The worker did not load.")) });
ask();
