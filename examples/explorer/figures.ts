import { bakeField, type Point } from "harmonav/core";
import { paperShape } from "../shared/paperShapes.js";
import { bandsOf } from "./bands.js";
import { type DistanceKey, DISTANCES } from "./catalogue.js";
import { gap, lengthOf, nearestInnerVertex, placeOf } from "./floor.js";
import { BAND_COLOURS, COLOURS, Picture } from "./picture.js";
import { Study } from "./study.js";

const WIDTH = 840;
const CAPTION_HEIGHT = 30;

export interface Figure {
  width: number;
  rgba: Uint8Array;
}

/** Draws one square of a figure, and returns its caption. */
type Plate = (picture: Picture) => string;

const at = (x: number, z: number): Point => ({ x, y: 0, z });

/** The pictures of docs/method.md, by name. build/drawFigures.ts saves them. */
export function drawFigures(): Record<string, Figure> {
  const holes = new Study("holes", 3000);
  return {
    kernel: figure(kernelPlates(holes)),
    green: figure(greenPlates()),
    minima: figure(minimaPlates()),
    crowd: figure(crowdPlates(holes)),
  };
}

function figure(plates: Plate[]): Figure {
  const side = WIDTH / plates.length;
  const canvas = Object.assign(document.createElement("canvas"), { width: WIDTH, height: side + CAPTION_HEIGHT });
  const context = canvas.getContext("2d")!;
  context.fillStyle = COLOURS.paper;
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.font = '14px "Open Sans", sans-serif';
  context.textAlign = "center";
  for (const plate of plates) {
    const caption = plate(new Picture(context, side));
    context.fillStyle = "#f6f1e6";
    context.fillText(caption, side / 2, side + 15);
    context.translate(side, 0);
  }
  return { width: WIDTH, rgba: new Uint8Array(context.getImageData(0, 0, WIDTH, canvas.height).data) };
}

function kernelPlates({ domain, floor }: Study): Plate[] {
  const { innerCount, vertexCount } = domain;
  const places = Array.from({ length: vertexCount }, (_, vertex) => placeOf(floor, vertex));
  const vertexAt = (point: Point): number => {
    const gaps = places.map((place) => gap(place, point));
    return gaps.indexOf(Math.min(...gaps));
  };
  const logKernel = domain.denseLogKernel();
  const kernel = (vertex: number, wall: number): number =>
    vertex < innerCount
      ? Math.exp(logKernel[vertex * (vertexCount - innerCount) + wall - innerCount])
      : Number(vertex === wall);

  const column: Plate = (picture) => {
    const wall = vertexAt(at(0, -1));
    const values = places.map((_, vertex) => kernel(vertex, wall));
    picture.bands(bandsOf(floor, values, true));
    picture.dot(places[wall], COLOURS.target, 5);
    return "The column of one wall vertex";
  };
  const row =
    (point: Point, caption: string): Plate =>
    (picture) => {
      const vertex = vertexAt(point);
      picture.plain(floor);
      for (let wall = innerCount; wall < vertexCount; wall++) {
        picture.disc(places[wall], BAND_COLOURS[0], 26 * Math.sqrt(kernel(vertex, wall)));
      }
      picture.dot(places[vertex], COLOURS.source, 5);
      return caption;
    };
  return [column, row(at(0, 0), "The row of one inner vertex"), row(at(-0.68, 0.15), "The row of another")];
}

function greenPlates(): Plate[] {
  const study = new Study("concave", 3000);
  const sources = [at(-0.6, -0.5), at(0.1, -0.92), at(0.36, -0.1), at(0.93, 0.1), at(-0.68, 0.5)];
  return (["kl", "green"] as const).map((key) => (picture) => {
    const views = sources.map((source) => study.view(key, source, at(0.1, 0.7)));
    picture.bands(views[0].bands);
    for (const { triangle } of views) picture.path(triangle.points, COLOURS.triangle, 2);
    for (const source of sources) picture.dot(source, COLOURS.source, 5);
    picture.dot(views[0].target, COLOURS.target, 5);
    return DISTANCES[key].title;
  });
}

function minimaPlates(): Plate[] {
  const study = new Study("holes", 500);
  const plate =
    (key: DistanceKey, source: Point, target: Point): Plate =>
    (picture) => {
      const view = study.view(key, source, target);
      picture.bands(view.bands);
      picture.findings(view);
      picture.dot(source, COLOURS.source, 5);
      picture.dot(view.target, COLOURS.target, 5);
      return `${DISTANCES[key].title}: ${view.triangle.complete ? "arrives" : "stuck"}`;
    };
  const [source, target] = [at(-0.93, 0.27), at(0.55, 0.74)];
  return [
    plate("resistance", at(0.83, -0.71), at(-0.4, 0.64)),
    plate("tv", source, target),
    plate("kl", source, target),
  ];
}

function crowdPlates(study: Study): Plate[] {
  const geometry = paperShape(study.shape, study.vertexCount);
  const source = at(0.01, -0.85);
  const target = nearestInnerVertex(study.floor, at(-0.83, -0.09));
  const plate =
    (name: string, path: Point[]): Plate =>
    (picture) => {
      picture.plain(study.floor);
      picture.path(path, COLOURS.triangle, 2.5);
      picture.dot(source, COLOURS.source, 5);
      picture.dot(target, COLOURS.target, 5);
      return `${name}: length ${lengthOf(path).toFixed(2)}`;
    };
  return [
    plate("The paper", study.view("kl", source, target).triangle.points),
    plate("Corners cut", bakeField(geometry, { directness: 0 }).findPath(source, target).points),
    plate("Damped as well", bakeField(geometry).findPath(source, target).points),
  ];
}
