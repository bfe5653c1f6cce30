import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Clip } from "../culled/plays.js";
import type { Poses } from "./rig.js";
import type { Skin } from "./skin.js";

/** Feet are looked for among the vertices in this lowest share of the model. */
const FEET_SHARE = 0.25;
const MOST_FEET_VERTICES = 1000;
/** Feet that cover less ground than this share of the model's height in a loop do not carry it. */
const LEAST_STRIDE_SHARE = 0.05;

export class Bounds {
  readonly minimum = new Vector3().setAll(Infinity);
  readonly maximum = new Vector3().setAll(-Infinity);

  add(x: number, y: number, z: number): void {
    this.minimum.minimizeInPlaceFromFloats(x, y, z);
    this.maximum.maximizeInPlaceFromFloats(x, y, z);
  }
}

export function boundsInRow(skins: readonly Skin[], { matrices, boneCount }: Poses, row: number): Bounds {
  const bounds = new Bounds();
  const point = [0, 0, 0];
  for (const skin of skins) {
    for (let vertex = 0; vertex < skin.vertexCount; vertex++) {
      skin.place(vertex, matrices, 16 * boneCount * row, point);
      bounds.add(point[0], point[1], point[2]);
    }
  }
  return bounds;
}

/** Holds every pose. A vertex lies among the places to which its bones would take it, so a box for each bone is enough. */
export function boundsInAllRows(skins: readonly Skin[], { matrices: m, boneCount }: Poses): Bounds {
  const boxes: (Bounds | undefined)[] = [];
  for (const { positions, bones, weights, influences } of skins) {
    for (let i = 0; i < bones.length; i++) {
      const at = 3 * Math.floor(i / influences);
      if (weights[i] > 0) (boxes[bones[i]] ??= new Bounds()).add(positions[at], positions[at + 1], positions[at + 2]);
    }
  }
  const bounds = new Bounds();
  for (let at = 0; at < m.length; at += 16) {
    const box = boxes[(at / 16) % boneCount];
    for (let corner = 0; box && corner < 8; corner++) {
      const { x } = corner & 1 ? box.maximum : box.minimum;
      const { y } = corner & 2 ? box.maximum : box.minimum;
      const { z } = corner & 4 ? box.maximum : box.minimum;
      bounds.add(
        x * m[at] + y * m[at + 4] + z * m[at + 8] + m[at + 12],
        x * m[at + 1] + y * m[at + 5] + z * m[at + 9] + m[at + 13],
        x * m[at + 2] + y * m[at + 6] + z * m[at + 10] + m[at + 14],
      );
    }
  }
  return bounds;
}

/** A loop that travels, as one with root motion does, is made to play on the spot. */
export function keepOnSpot(skins: readonly Skin[], poses: Poses, { firstRow, ticks }: Clip): void {
  const { matrices, boneCount } = poses;
  const [start, end] = [firstRow, firstRow + ticks].map((row) => boundsInRow(skins, poses, row));
  const travel = end.minimum.add(end.maximum).subtract(start.minimum).subtract(start.maximum).scale(0.5);
  for (let tick = 1; tick <= ticks; tick++) {
    for (let bone = 0, at = 16 * boneCount * (firstRow + tick); bone < boneCount; bone++, at += 16) {
      matrices[at + 12] -= (travel.x * tick) / ticks;
      matrices[at + 14] -= (travel.z * tick) / ticks;
    }
  }
}

/**
 * The ground that one loop covers, or null if the feet do not tell. The lowest vertex of a pose is planted, and so
 * moves as the ground does. The poses in which it is highest are left out, since a runner is then in the air.
 */
export function measureStride(skins: readonly Skin[], poses: Poses, { firstRow, ticks }: Clip): number | null {
  const { minimum, maximum } = boundsInRow(skins, poses, firstRow);
  const height = maximum.y - minimum.y;
  const point = [0, 0, 0];
  const place = ([skin, vertex]: [Skin, number], tick: number): number[] => {
    skin.place(vertex, poses.matrices, 16 * poses.boneCount * (firstRow + tick), point);
    return point;
  };
  const low = skins
    .flatMap((skin) => Array.from({ length: skin.vertexCount }, (_, vertex): [Skin, number] => [skin, vertex]))
    .filter((vertex) => place(vertex, 0)[1] <= minimum.y + FEET_SHARE * height);
  const feet = low.filter((_, i) => i % Math.ceil(low.length / MOST_FEET_VERTICES) === 0);
  const steps = Array.from({ length: ticks }, (_, tick) => {
    const heights = feet.map((vertex) => place(vertex, tick)[1] + place(vertex, tick + 1)[1]);
    const least = Math.min(...heights);
    const lowest = feet[heights.indexOf(least)];
    const [x, , z] = place(lowest, tick);
    const [nextX, , nextZ] = place(lowest, tick + 1);
    return { least, x: nextX - x, z: nextZ - z };
  });
  const planted = steps.sort((a, b) => a.least - b.least).slice(0, Math.ceil(ticks / 2));
  const stride = ticks * Math.hypot(median(planted.map(({ x }) => x)), median(planted.map(({ z }) => z)));
  return stride > LEAST_STRIDE_SHARE * height ? stride : null;
}

function median(values: number[]): number {
  return values.sort((a, b) => a - b)[values.length >> 1];
}
