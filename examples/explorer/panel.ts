import { type DistanceKey, DISTANCES } from "./catalogue.js";
import type { Ends } from "./dragging.js";
import { type Floor, lengthOf } from "./floor.js";
import { BAND_COLOURS, COLOURS, Picture } from "./picture.js";
import type { Trace, View } from "./study.js";

/** One distance: its menu, picture, legend and notes. */
export class Panel {
  readonly select: HTMLSelectElement;
  readonly canvas: HTMLCanvasElement;
  private readonly root: Element;
  private view?: View;
  /** The picture without the two ends, which move more often than the rest. */
  private readonly backdrop = document.createElement("canvas");
  private isBackdropStale = true;

  constructor(parent: Element, key: DistanceKey) {
    const template = document.querySelector<HTMLTemplateElement>("#panel")!;
    this.root = parent.appendChild(document.importNode(template.content.firstElementChild!, true));
    this.select = this.root.querySelector("select")!;
    this.canvas = this.root.querySelector("canvas")!;
    for (const [value, { title }] of Object.entries(DISTANCES)) this.select.add(new Option(title, value));
    this.select.value = key;
    const stops = BAND_COLOURS.map((colour, i, { length }) => `${colour} 0 ${(100 * (i + 1)) / length}%`);
    this.part("ramp").style.background = `linear-gradient(to right, ${stops.join()})`;
  }

  get key(): DistanceKey {
    return this.select.value as DistanceKey;
  }

  show(result: View | Error): void {
    const view = (this.view = result instanceof Error ? undefined : result);
    this.invalidate();
    this.part("formula").textContent = view ? DISTANCES[view.key].formula : "";
    this.part("ticks").replaceChildren(...(view?.bands.ticks ?? []).map(tickLabel));
    this.part("summary").textContent = view ? summaryOf(view) : "";
    this.part("note").textContent = result instanceof Error ? result.message : noteOn(result);
  }

  invalidate(): void {
    this.isBackdropStale = true;
  }

  draw(floor: Floor, ends: Ends, showsMesh: boolean): void {
    const pixels = Math.max(1, Math.round(this.canvas.clientWidth * devicePixelRatio));
    if (this.isBackdropStale || this.backdrop.width !== pixels) {
      const picture = blankPicture(this.backdrop, pixels);
      if (this.view) picture.bands(this.view.bands);
      else picture.plain(floor);
      if (showsMesh) picture.mesh(floor);
      if (this.view) picture.findings(this.view);
      this.isBackdropStale = false;
    }
    const picture = blankPicture(this.canvas, pixels);
    this.canvas.getContext("2d")!.drawImage(this.backdrop, 0, 0, pixels / devicePixelRatio, pixels / devicePixelRatio);
    picture.dot(ends.target, COLOURS.target, 7);
    picture.dot(ends.source, COLOURS.source, 7);
  }

  private part(name: string): HTMLElement {
    return this.root.querySelector(`.${name}`)!;
  }
}

function blankPicture(canvas: HTMLCanvasElement, pixels: number): Picture {
  // Setting the size clears the canvas and its transform.
  canvas.width = canvas.height = pixels;
  const context = canvas.getContext("2d")!;
  context.scale(devicePixelRatio, devicePixelRatio);
  return new Picture(context, pixels / devicePixelRatio);
}

function tickLabel(value: number): HTMLElement {
  const size = Math.abs(value);
  const text = size === 0 ? "0" : size < 0.001 || size >= 1000 ? value.toExponential(1) : value.toPrecision(3);
  const label = document.createElement("span");
  label.textContent = text.replace("Infinity", "∞").replaceAll("-", "−");
  return label;
}

function summaryOf({ triangle, edge, minima }: View): string {
  const length = ({ points }: Trace): string => lengthOf(points).toFixed(2);
  const spurious = `${minima.length || "No"} spurious ${minima.length === 1 ? "minimum" : "minima"}`;
  return `Length ${length(triangle)} by triangles, ${length(edge)} by edges. ${spurious}.`;
}

function noteOn({ triangle, edge }: View): string {
  if (triangle.complete && edge.complete) return "";
  if (!triangle.complete && !edge.complete) return "Both paths are stuck short of the target, at the red ring.";
  return `The path ${edge.complete ? "through triangles" : "along edges"} is stuck, at the red ring.`;
}
