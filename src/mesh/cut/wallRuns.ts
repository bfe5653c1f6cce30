import { nextEdge, type Triangles } from "../floor.js";
import { distance, distanceToSegment } from "./plane.js";

/** Each closed wall, as its straight runs in order. A run is half-edges that stay within `tolerance` of one segment. */
export function* wallLoops(floor: Triangles, tolerance: number): Generator<number[][]> {
  const { twins } = floor;
  const seen = new Uint8Array(twins.length);
  for (let first = 0; first < twins.length; first++) {
    if (twins[first] >= 0 || seen[first]) continue;
    const loop = [];
    for (let wall = first; !seen[wall]; wall = nextWall(twins, wall)) {
      seen[wall] = 1;
      loop.push(wall);
    }
    yield splitIntoRuns(floor, startAtCorner(floor, loop), tolerance);
  }
}

function nextWall(twins: Int32Array, wall: number): number {
  let edge = nextEdge(wall);
  while (twins[edge] >= 0) edge = nextEdge(twins[edge]);
  return edge;
}

/** The vertex farthest from any other is a corner. */
function startAtCorner({ points, corners }: Triangles, loop: number[]): number[] {
  const reach = (i: number): number => distance(points, corners[loop[0]], corners[loop[i]]);
  const start = loop.reduce((farthest, _, i) => (reach(i) > reach(farthest) ? i : farthest), 0);
  return loop.slice(start).concat(loop.slice(0, start));
}

/** Douglas–Peucker, except that a stretch is first parted wherever one vertex alone shows a bend. */
function splitIntoRuns({ points, corners }: Triangles, loop: number[], tolerance: number): number[][] {
  const vertex = (i: number): number => corners[loop[i % loop.length]];
  const bend = (from: number, to: number, i: number): number =>
    distanceToSegment(points, vertex(from), vertex(to), vertex(i));
  const ends = [loop.length];
  for (let i = loop.length - 1; i > 0; i--) if (bend(i - 1, i + 1, i) > 2 * tolerance) ends.push(i);
  const runs = [];
  for (let from = 0; ends.length > 0;) {
    const to = ends[ends.length - 1];
    let worst = from + 1;
    for (let i = from + 2; i < to; i++) if (bend(from, to, i) > bend(from, to, worst)) worst = i;
    if (worst < to && bend(from, to, worst) > tolerance) ends.push(worst);
    else runs.push(loop.slice(from, (from = ends.pop()!)));
  }
  return runs;
}
