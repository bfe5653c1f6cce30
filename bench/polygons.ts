import type { NavGeometry, Point } from "harmonav/core";

/** Welded vertices, and triangles that are counter-clockwise seen from above. It shares no code with the library. */
export interface TriangleMesh {
  vertices: Point[];
  triangles: number[][];
}

export function weld({ positions, indices }: NavGeometry): TriangleMesh {
  const vertices: Point[] = [];
  const numbers = new Map<string, number>();
  const vertexAt = (corner: number): number => {
    const [x, y, z] = [0, 1, 2].map((axis) => positions[3 * indices[corner] + axis]);
    const key = `${x},${y},${z}`;
    if (!numbers.has(key)) numbers.set(key, vertices.push({ x, y, z }) - 1);
    return numbers.get(key)!;
  };
  const triangles: number[][] = [];
  for (let corner = 0; corner < indices.length; corner += 3) {
    const [a, b, c] = [vertexAt(corner), vertexAt(corner + 1), vertexAt(corner + 2)];
    if (a === b || b === c || c === a) continue;
    triangles.push(turn(vertices[a], vertices[b], vertices[c]) >= 0 ? [a, b, c] : [a, c, b]);
  }
  return { vertices, triangles };
}

/** Twice the area in the ground plane, positive where a, b, c run counter-clockwise seen from above. */
export function turn(a: Point, b: Point, c: Point): number {
  return (b.z - a.z) * (c.x - a.x) - (b.x - a.x) * (c.z - a.z);
}

/** For each edge of each polygon, the polygon on its other side, or -1. */
export function findNeighbours(polygons: number[][]): number[][] {
  const edges = polygons.map((corners) => corners.map((from, i) => [from, corners[(i + 1) % corners.length]]));
  const owners = new Map(edges.flatMap((own, polygon) => own.map(([from, to]) => [`${from},${to}`, polygon] as const)));
  return edges.map((own) => own.map(([from, to]) => owners.get(`${to},${from}`) ?? -1));
}

/** The island of greatest area, on which every crowd starts. */
export interface Ground {
  area: number;
  /** Points spread evenly over it. */
  scatter(count: number, random: () => number): Point[];
}

export function findGround(geometry: NavGeometry): Ground {
  const { vertices, triangles } = weld(geometry);
  const cornersOf = (triangle: number) =>
    triangles[triangle].map((vertex) => vertices[vertex]) as [Point, Point, Point];
  const areaOf = (island: number[]): number => island.reduce((sum, triangle) => sum + turn(...cornersOf(triangle)), 0);
  const island = findIslands(triangles).reduce((best, next) => (areaOf(next) > areaOf(best) ? next : best));
  let area = 0;
  const areaUpTo = island.map((triangle) => (area += turn(...cornersOf(triangle)) / 2));
  const pickPoint = (random: () => number): Point => {
    const [a, b, c] = cornersOf(island[firstAbove(areaUpTo, random() * area)]);
    const [out, across] = [Math.sqrt(random()), random()];
    const mix = (axis: keyof Point): number => (1 - out) * a[axis] + out * ((1 - across) * b[axis] + across * c[axis]);
    return { x: mix("x"), y: mix("y"), z: mix("z") };
  };
  return { area, scatter: (count, random) => Array.from({ length: count }, () => pickPoint(random)) };
}

function firstAbove(ascending: number[], value: number): number {
  let [low, high] = [0, ascending.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (ascending[middle] > value) high = middle;
    else low = middle + 1;
  }
  return low;
}

function findIslands(triangles: number[][]): number[][] {
  const neighbours = findNeighbours(triangles);
  const unseen = new Set(triangles.keys());
  const islands: number[][] = [];
  for (const first of unseen) {
    unseen.delete(first);
    const island = [first];
    for (const triangle of island) island.push(...neighbours[triangle].filter((other) => unseen.delete(other)));
    islands.push(island);
  }
  return islands;
}
