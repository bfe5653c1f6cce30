import type { Point } from "../../../mesh/geometry.js";
import type { Body } from "../level/levelOptions.js";
import type { TriangleGrid } from "../triangleGrid.js";
import type { Airway } from "./airway.js";
import type { Leaps } from "./autoLinkOptions.js";
import type { TakeOff } from "./takeOffs.js";

/** A way through the air. It is sought from its higher end. */
export interface Leap {
  readonly from: TakeOff;
  readonly to: Point;
  readonly name: "drop" | "jump";
  readonly bidirectional: boolean;
}

/** What a search for landings reads. */
export interface Survey {
  readonly navMesh: TriangleGrid;
  readonly airway: Airway;
  readonly body: Body;
  readonly leaps: Leaps;
}

/** In radii: the step of the search outwards. */
export const STRIDE = 1 / 4;
/** For each unit of its height, how much further out a drop may land, so that its arc clears the ledge. */
const DRIFT = 1 / 2;

/** The nearest landing on each floor that lies straight out from a place: as in a trench, and beyond it. */
export function leapsFrom(from: TakeOff, { navMesh, airway, body, leaps }: Survey): Leap[] {
  const { radius, height, step } = body;
  const stride = STRIDE * radius;
  // The navmesh's heights are this rough, and a ledge of exactly the greatest height should count.
  const slack = height / 20;
  const mostFall = Math.max(leaps.dropHeight, leaps.jumpHeight) + slack;
  // Each end stands up to a radius from its edge.
  const reachOf = (gap: number): number => 2 * radius + gap + stride;
  const found: Leap[] = [];
  let above: Point = from;
  for (let out = stride; out <= reachOf(Math.max(leaps.jumpLength, DRIFT * mostFall)); out += stride) {
    const next = { x: from.x + out * from.outX, y: from.y, z: from.z + out * from.outZ };
    if (!airway.isOpen(above, next)) break;
    above = next;
    const to = { ...next, y: floorBelow(navMesh, next.x, from.y + Math.min(step, leaps.jumpHeight), next.z) };
    const fall = from.y - to.y;
    if (fall > mostFall || found.some((leap) => Math.abs(leap.to.y - to.y) <= step)) continue;
    const isBeside = fall > step && out <= reachOf(DRIFT * fall) && hasFloorBeside(from, to.y, navMesh, body);
    const isInReach = isBeside || (leaps.jumpLength > 0 && out <= reachOf(leaps.jumpLength));
    if (!isInReach || !airway.canJump(from, to)) continue;
    const bidirectional = fall <= leaps.jumpHeight + slack;
    found.push({ from, to, name: isBeside && !bidirectional ? "drop" : "jump", bidirectional });
    if (fall <= step) break;
  }
  return found;
}

/** Whether a floor of about this height begins at the foot of the ledge, with no gap to clear. */
function hasFloorBeside(from: TakeOff, y: number, navMesh: TriangleGrid, { radius, height }: Body): boolean {
  const out = (2 + STRIDE) * radius;
  return Math.abs(floorBelow(navMesh, from.x + out * from.outX, from.y, from.z + out * from.outZ) - y) < height / 2;
}

/** The height of the highest floor under a point, or -Infinity. */
function floorBelow(navMesh: TriangleGrid, x: number, y: number, z: number): number {
  const { positions } = navMesh.geometry;
  let highest = -Infinity;
  navMesh.some({ minX: x, maxX: x, minZ: z, maxZ: z }, (triangle) => {
    let [sum, weighted] = [0, 0];
    for (let corner = 0; corner < 3; corner++) {
      const b = 9 * triangle + 3 * ((corner + 1) % 3);
      const c = 9 * triangle + 3 * ((corner + 2) % 3);
      const weight = (positions[b] - x) * (positions[c + 2] - z) - (positions[b + 2] - z) * (positions[c] - x);
      if (weight < 0) return false;
      sum += weight;
      weighted += weight * positions[9 * triangle + 3 * corner + 1];
    }
    if (weighted / sum <= y) highest = Math.max(highest, weighted / sum);
    return false;
  });
  return highest;
}
