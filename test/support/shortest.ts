import type { Point } from "harmonav/core";
import { planDistance } from "./floorOracle.js";
import type { Level } from "./levels.js";

/** Exact shortest lengths on a flat level whose triangles share their corners, by a search of its visibility graph. */
export function shortestOracle({ positions, indices }: Level) {
  const place = (i: number) => ({ x: positions[3 * i], y: 0, z: positions[3 * i + 2] });
  const name = ({ x, z }: Point) => `${x},${z}`;
  const turn = (a: Point, b: Point, c: Point) => (b.x - a.x) * (c.z - a.z) - (b.z - a.z) * (c.x - a.x);
  const edges = new Map<string, Point[]>();
  for (let i = 0; i < indices.length; i += 3) {
    const corners = indices.slice(i, i + 3).map(place);
    if (turn(corners[0], corners[1], corners[2]) < 0) corners.reverse();
    corners.forEach((a, k) => edges.set(`${name(a)} ${name(corners[(k + 1) % 3])}`, [a, corners[(k + 1) % 3]]));
  }
  const walls = [...edges.values()].filter(([a, b]) => !edges.has(`${name(b)} ${name(a)}`));
  // A shortest way bends only at reflex corners. Each is moved a hair onto the floor, so no line runs along a wall.
  const nodes = walls.flatMap(([a, b]) => {
    const c = walls.find(([start]) => name(start) === name(b))![1];
    if (turn(a, b, c) >= -1e-12) return [];
    const [ab, cb] = [planDistance(a, b), planDistance(c, b)];
    const hair = 1e-6 * (1 + ((b.x * 7 + b.z * 13) % 1));
    return {
      x: b.x + hair * ((b.x - a.x) / ab + (b.x - c.x) / cb),
      y: 0,
      z: b.z + hair * ((b.z - a.z) / ab + (b.z - c.z) / cb),
    };
  });
  const sight = (p: Point, q: Point) =>
    walls.some(([a, b]) => turn(p, q, a) * turn(p, q, b) <= 0 && turn(a, b, p) * turn(a, b, q) < 0)
      ? Infinity
      : planDistance(p, q);
  const lengths = nodes.map((p) => nodes.map((q) => sight(p, q)));
  nodes.forEach((_, via) => {
    for (const row of lengths)
      for (let to = 0; to < row.length; to++) row[to] = Math.min(row[to], row[via] + lengths[via][to]);
  });
  return (from: Point, to: Point) => {
    const ends = nodes.map((node) => sight(node, to));
    return nodes.reduce(
      (best, node, i) => {
        const start = sight(from, node);
        return start >= best ? best : Math.min(best, ...ends.map((end, j) => start + lengths[i][j] + end));
      },
      sight(from, to),
    );
  };
}
