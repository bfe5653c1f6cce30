import type { NavGeometry } from "harmonav/core";
import { seededRandom } from "./random.js";

/** Along each axis: a wall, then a room in five strips. Doors and pillars take the second or fourth strip. */
const STRIPS = [1, 3, 1.5, 3, 1.5, 3];

/** A square of rooms, `side` along each edge, with a pillar in each room and a door in each inner wall. */
export function generateRooms(side: number): NavGeometry {
  const random = seededRandom(1);
  const pickStrip = (): number => (random() < 0.5 ? 2 : 4);
  const lines = [0];
  for (let i = 0; i < side * STRIPS.length; i++) lines.push(lines[i] + STRIPS[i % STRIPS.length]);
  const positions = lines.flatMap((z) => lines.flatMap((x) => [x, 0, z]));
  const indices: number[] = [];
  const addCell = (room: number, i: number, j: number): void => {
    const near = (Math.floor(room / side) * STRIPS.length + j) * lines.length + (room % side) * STRIPS.length + i;
    const far = near + lines.length;
    indices.push(near, far, near + 1, near + 1, far, far + 1);
  };
  for (let room = 0; room < side * side; room++) {
    const pillar = [pickStrip(), pickStrip()];
    for (let i = 1; i < STRIPS.length; i++) {
      for (let j = 1; j < STRIPS.length; j++) if (i !== pillar[0] || j !== pillar[1]) addCell(room, i, j);
    }
    if (room % side > 0) addCell(room, 0, pickStrip());
    if (room >= side) addCell(room, pickStrip(), 0);
  }
  return { positions, indices };
}
