import type { TableChange } from "../../bake/tables/store.js";
import type { Spot } from "../../mesh/spot.js";
import { Footing } from "./footing.js";

/** The *places* of a change are the rectangles outside which every triangle is as it was, and has kept its number. */
export const Place = { x: 0, z: 1, halfX: 2, halfZ: 3 } as const;
export const PLACE_WORDS = 4;

export const EVERYWHERE = Float32Array.of(0, 0, 1e30, 1e30);

export function placesOf({ layers, written, rects }: TableChange): Float32Array {
  if (written === null) return EVERYWHERE;
  const margin = Footing.skins * layers[0].skin;
  return Float32Array.from(
    rects.flatMap(({ minX, maxX, minZ, maxZ }) => [
      (minX + maxX) / 2,
      (minZ + maxZ) / 2,
      (maxX - minX) / 2 + margin,
      (maxZ - minZ) / 2 + margin,
    ]),
  );
}

export function isInPlaces(places: Float32Array, spot: Spot): boolean {
  return mayMeetPlaces(places, spot, spot, 0);
}

/**
 * Whether a way between two spots, of at most a length, can meet any of the places. All such ways lie in an ellipse, which
 * is compared with each place along the axes of both. That is exact for the straight line, which a length of 0 stands for.
 */
export function mayMeetPlaces(places: Float32Array, from: Spot, to: Spot, length: number): boolean {
  const gap = Math.sqrt((to.x - from.x) ** 2 + (to.z - from.z) ** 2);
  const alongX = gap > 0 ? (to.x - from.x) / gap : 1;
  const alongZ = gap > 0 ? (to.z - from.z) / gap : 0;
  const major = Math.max(length, gap) / 2;
  const minor = Math.sqrt(major * major - (gap * gap) / 4);
  const reachX = Math.sqrt((major * alongX) ** 2 + (minor * alongZ) ** 2);
  const reachZ = Math.sqrt((major * alongZ) ** 2 + (minor * alongX) ** 2);
  for (let at = 0; at < places.length; at += PLACE_WORDS) {
    const x = places[at + Place.x] - (from.x + to.x) / 2;
    const z = places[at + Place.z] - (from.z + to.z) / 2;
    const halfX = places[at + Place.halfX];
    const halfZ = places[at + Place.halfZ];
    if (Math.abs(x) > reachX + halfX || Math.abs(z) > reachZ + halfZ) continue;
    if (Math.abs(x * alongX + z * alongZ) > major + halfX * Math.abs(alongX) + halfZ * Math.abs(alongZ)) continue;
    if (Math.abs(z * alongX - x * alongZ) <= minor + halfX * Math.abs(alongZ) + halfZ * Math.abs(alongX)) return true;
  }
  return false;
}
