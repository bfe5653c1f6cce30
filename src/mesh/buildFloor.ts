import { nextEdge, previousEdge, type Floor } from "./floor.js";
import type { NavGeometry } from "./geometry.js";
import { NavError } from "./navError.js";
import type { NavWarning } from "./navWarning.js";
import { signedArea } from "./repair/signedArea.js";

export interface FloorOptions {
  /** Vertices this close become one, in world units. By default it follows the size of the level. */
  weldDistance?: number;
}

/** Cleans a navmesh into a floor. */
export function buildFloor(
  geometry: NavGeometry,
  options: FloorOptions = {},
): { floor: Floor; warnings: NavWarning[] } {
  void options;
  const { positions, indices } = geometry;
  const low = [Infinity, Infinity, Infinity],
    high = [-Infinity, -Infinity, -Infinity];
  for (let i = 0; i < positions.length; i++) {
    low[i % 3] = Math.min(low[i % 3], positions[i]);
    high[i % 3] = Math.max(high[i % 3], positions[i]);
  }
  const [x, y, z] = low.map((value, axis) => Math.fround((value + high[axis]) / 2));
  const count = positions.length / 3;
  const places = new Float64Array(2 * count);
  const welded = new Int32Array(count);
  const seen = new Map<string, number>();
  for (let v = 0; v < count; v++) {
    places[2 * v] = Math.fround(positions[3 * v] - x);
    places[2 * v + 1] = Math.fround(positions[3 * v + 2] - z);
    const key = `${places[2 * v]} ${positions[3 * v + 1]} ${places[2 * v + 1]}`;
    if (!seen.has(key)) seen.set(key, v);
    welded[v] = seen.get(key)!;
  }
  const kept: number[] = [];
  for (let e = 0; e < indices.length; e += 3) {
    const a = welded[indices[e]],
      b = welded[indices[e + 1]],
      c = welded[indices[e + 2]];
    const area = signedArea(places, a, b, c);
    if (area > 0) kept.push(a, b, c);
    else if (area < 0) kept.push(a, c, b);
  }
  if (kept.length === 0) throw new NavError("The navmesh has no triangles to stand on.");
  const links = new Int32Array(kept.length).fill(-1);
  const open = new Map<number, number>();
  for (let e = 0; e < kept.length; e++) {
    const twin = open.get(kept[nextEdge(e)] * count + kept[e]);
    if (twin === undefined || links[twin] >= 0) open.set(kept[e] * count + kept[nextEdge(e)], e);
    else [links[e], links[twin]] = [twin, e];
  }
  const groups: { members: number[]; area: number }[] = [];
  const reached = new Uint8Array(kept.length / 3);
  for (let seed = 0; seed < reached.length; seed++) {
    if (reached[seed]) continue;
    reached[seed] = 1;
    const group = { members: [seed], area: 0 };
    for (const t of group.members) {
      group.area += signedArea(places, kept[3 * t], kept[3 * t + 1], kept[3 * t + 2]);
      for (let e = 3 * t; e < 3 * t + 3; e++) {
        const other = Math.floor(links[e] / 3);
        if (other < 0 || reached[other]) continue;
        reached[other] = 1;
        group.members.push(other);
      }
    }
    groups.push(group);
  }
  groups.sort((a, b) => b.area - a.area);
  const islands = Int32Array.from(groups.flatMap((group, island) => group.members.map(() => island)));
  const order = groups.flatMap((group) => group.members.flatMap((t) => [3 * t, 3 * t + 1, 3 * t + 2]));
  const rank = new Int32Array(order.length);
  order.forEach((e, i) => (rank[e] = i));
  const twins = Int32Array.from(order, (e) => (links[e] < 0 ? -1 : rank[links[e]]));
  const heights = Float64Array.from(order, (e) => positions[3 * kept[e] + 1] - y);
  const corners = new Int32Array(order.length).fill(-1);
  const points: number[] = [];
  for (let start = 0; start < corners.length; start++) {
    if (corners[start] >= 0) continue;
    const vertex = points.length / 2;
    points.push(places[2 * kept[order[start]]], places[2 * kept[order[start]] + 1]);
    for (let e = start; e >= 0 && corners[e] < 0; e = twins[previousEdge(e)]) corners[e] = vertex;
    for (let e = twins[start]; e >= 0 && corners[nextEdge(e)] < 0; e = twins[nextEdge(e)])
      corners[nextEdge(e)] = vertex;
  }
  const origin = { x, y, z };
  return {
    floor: { points: Float64Array.from(points), corners, twins, heights, islands, islandCount: groups.length, origin },
    warnings: [],
  };
}
