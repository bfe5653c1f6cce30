import type { Point } from "harmonav/core";
import type { ShapeName } from "../shared/paperShapes.js";
import type { DistanceKey } from "./catalogue.js";
import { type Floor, keepOnFloor } from "./floor.js";
import { Study, type View } from "./study.js";

export interface Question {
  shape: ShapeName;
  vertexCount: number;
  keys: DistanceKey[];
  source: Point;
  target: Point;
}

export interface Answer {
  /** Sent only when it has changed. */
  floor?: Floor;
  views: (View | Error)[];
}

let study: Study | undefined;

function answer({ shape, vertexCount, keys, source, target }: Question): Answer {
  const isKept = study?.shape === shape && study.vertexCount === vertexCount;
  const current = (study = study && isKept ? study : new Study(shape, vertexCount));
  const views = keys.map((key) => {
    try {
      return current.view(key, keepOnFloor(current.floor, source), target);
    } catch (error) {
      // One distance may be refused while the other panel still has something to show.
      return error as Error;
    }
  });
  return { floor: isKept ? undefined : current.floor, views };
}

onmessage = ({ data }: MessageEvent<Question>) => postMessage(answer(data));
