export type Point = [x: number, z: number];

/** Wall edges run from each point to its `next`, about `spacing` long, with the floor on their left. */
export interface Walls {
  points: Point[];
  next: number[];
  spacing: number;
}

const ROW_HEIGHT = Math.sqrt(3) / 2;
/** The least distance between seeded points, in spacings. */
const LEAST_GAP = 0.68;
const SMOOTHING_ROUNDS = 4;

/** Points at equal steps of about `spacing` along a line that ends where it starts. */
export function spreadPoints(loop: Point[], spacing: number): Point[] {
  const reach = [0];
  for (let i = 1; i < loop.length; i++) reach.push(reach[i - 1] + gap(loop[i - 1], loop[i]));
  const length = reach[loop.length - 1];
  const count = Math.round(length / spacing);
  let i = 0;
  return Array.from({ length: count }, (_, k) => {
    const along = (k * length) / count;
    while (reach[i + 1] <= along) i++;
    const share = (along - reach[i]) / (reach[i + 1] - reach[i]);
    const [[ax, az], [bx, bz]] = [loop[i], loop[i + 1]];
    return [ax + share * (bx - ax), az + share * (bz - az)];
  });
}

/** Fills the walls with a row of points beside them and a lattice beyond, then evens out the seam. */
export function evenMesh(walls: Walls): { points: Point[]; triangles: number[] } {
  const points = [...walls.points];
  const grid = new Grid(points, walls.spacing);
  for (const point of [...cornerPoints(walls), ...rowBeside(walls), ...latticeWithin(walls)]) {
    if (grid.near(point).some((other) => gap(point, points[other]) < LEAST_GAP * walls.spacing)) continue;
    grid.add(point, points.push(point) - 1);
  }
  const smoothed = smooth(points, triangulate(points, walls), walls.points.length);
  return { points: smoothed, triangles: triangulate(smoothed, walls) };
}

/** Delaunay by gift wrapping: from the walls inwards, each open edge takes the point that sees it widest. */
export function triangulate(exact: Point[], walls: Walls): number[] {
  // The nudge settles four points on one circle in the same way from every side.
  const points = exact.map(([x, z], i): Point => [x + 1e-8 * Math.sin(i * i), z + 1e-8 * Math.cos(3 * i * i)]);
  const grid = new Grid(points, 2 * walls.spacing);
  const key = (a: number, b: number): number => a * points.length + b;
  const open = new Set(walls.next.map((b, a) => key(a, b)));
  const triangles: number[] = [];
  for (const edge of open) {
    const [a, b] = [Math.floor(edge / points.length), edge % points.length];
    const c = widestView(points, a, b, grid.near(points[a]));
    triangles.push(a, b, c);
    open.delete(edge);
    if (!open.delete(key(b, c))) open.add(key(c, b));
    if (!open.delete(key(c, a))) open.add(key(a, c));
    if (c < 0 || triangles.length > 9 * points.length) throw new Error("The walls are too close for their spacing.");
  }
  return triangles;
}

function widestView(points: Point[], a: number, b: number, candidates: number[]): number {
  const [[ax, az], [bx, bz]] = [points[a], points[b]];
  let best = -1;
  let leastCotangent = Infinity;
  for (const c of candidates) {
    const x = points[c][0];
    const z = points[c][1];
    const cross = (ax - x) * (bz - z) - (az - z) * (bx - x);
    const cotangent = ((ax - x) * (bx - x) + (az - z) * (bz - z)) / cross;
    if (cross > 0 && cotangent < leastCotangent) [best, leastCotangent] = [c, cotangent];
  }
  return best;
}

/** Without these, a sharp corner would get one triangle and no inner neighbour. */
function cornerPoints({ points, next, spacing }: Walls): Point[] {
  return points.flatMap(([ax, az], i): Point[] => {
    const [[bx, bz], [cx, cz]] = [points[next[i]], points[next[next[i]]]];
    const isSharp = (bx - ax) * (cz - bz) - (bz - az) * (cx - bx) > 0.9 * spacing ** 2;
    return isSharp ? [[bx + 0.75 * (ax + cx - 2 * bx), bz + 0.75 * (az + cz - 2 * bz)]] : [];
  });
}

function rowBeside({ points, next }: Walls): Point[] {
  return points.map(([ax, az], i) => {
    const [bx, bz] = points[next[i]];
    return [(ax + bx) / 2 - ROW_HEIGHT * (bz - az), (az + bz) / 2 + ROW_HEIGHT * (bx - ax)];
  });
}

function latticeWithin({ points, next, spacing }: Walls): Point[] {
  const lattice: Point[] = [];
  for (let row = 0, z = -1; z < 1; row++, z += ROW_HEIGHT * spacing) {
    const crossings: number[] = [];
    points.forEach(([ax, az], i) => {
      const [bx, bz] = points[next[i]];
      if (az < z !== bz < z) crossings.push(ax + ((z - az) / (bz - az)) * (bx - ax));
    });
    for (let x = -1 + ((row % 2) * spacing) / 2; x < 1; x += spacing) {
      if (crossings.filter((crossing) => crossing < x).length % 2 === 1) lattice.push([x, z]);
    }
  }
  return lattice;
}

/** Moves each inner point to the mean of its neighbours. */
function smooth(points: Point[], triangles: number[], wallCount: number): Point[] {
  for (let round = 0; round < SMOOTHING_ROUNDS; round++) {
    const sums = points.map(() => ({ x: 0, z: 0, count: 0 }));
    triangles.forEach((vertex, corner) => {
      const [x, z] = points[triangles[corner % 3 === 2 ? corner - 2 : corner + 1]];
      sums[vertex].x += x;
      sums[vertex].z += z;
      sums[vertex].count++;
    });
    points = points.map((point, i) => (i < wallCount ? point : [sums[i].x / sums[i].count, sums[i].z / sums[i].count]));
  }
  return points;
}

function gap(a: Point, b: Point): number {
  return Math.hypot(a[0] - b[0], a[1] - b[1]);
}

class Grid {
  private readonly cells = new Map<number, number[]>();

  constructor(
    points: Point[],
    private readonly cellSize: number,
  ) {
    points.forEach((point, index) => this.add(point, index));
  }

  add(point: Point, index: number): void {
    const key = this.keyOf(point, 0, 0);
    this.cells.set(key, [...(this.cells.get(key) ?? []), index]);
  }

  /** Every point within a cell's size, and some beyond. */
  near(point: Point): number[] {
    const found: number[] = [];
    for (let dx = -1; dx <= 1; dx++) {
      for (let dz = -1; dz <= 1; dz++) found.push(...(this.cells.get(this.keyOf(point, dx, dz)) ?? []));
    }
    return found;
  }

  private keyOf(point: Point, dx: number, dz: number): number {
    return (Math.floor(point[0] / this.cellSize) + dx) * 0x4000 + Math.floor(point[1] / this.cellSize) + dz;
  }
}
