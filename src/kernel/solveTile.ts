import { nextEdge, type Triangles } from "../mesh/floor.js";
import { logSum } from "./logSum.js";
import { NOTHING } from "./tables.js";
import { Role } from "./tiling.js";
import { WideSolver } from "./wideSolver.js";

/** A mesh with all that its kernel depends on. */
export interface WeightedMesh extends Triangles {
  readonly roles: Uint8Array;
  /** For each half-edge. An edge counts once, in the tile of its lower half-edge; one without a twin has half its weight. */
  readonly weights: Float64Array;
  readonly costs: Float64Array;
  /** κ. Each weight is multiplied by e^(−κ · cost), while the diagonal stays. */
  readonly damping: number;
  /** Whether the columns are pinholes in the floor, one at each inner vertex, in place of the wall vertices. */
  readonly hasPinholes: boolean;
}

/** The factors of one tile, laid out as `Tile` describes. */
export interface TileFactors {
  /** Vertices of the mesh, portals first, and a half-edge of the tile that starts at each. */
  readonly vertices: number[];
  readonly edges: number[];
  readonly portalCount: number;
  /** For each stored column, a half-edge that starts at its wall vertex. Empty for pinholes. */
  readonly wallEdges: number[];
  readonly exits: Float32Array;
  readonly columns: Float32Array;
  /** Its Schur complement on its portals, as a lower triangle by rows: ln of each weight, and the diagonal itself. */
  readonly schur: Float32Array;
}

/** @param numbers Scratch space with -1 for each vertex of the mesh, which it is left with. */
export function solveTile(mesh: WeightedMesh, triangles: readonly number[], numbers: Int32Array): TileFactors {
  const { members, edges, portalCount, vertexCount } = numberVertices(mesh, triangles, numbers);
  const { adjacent, logs, diagonal } = connect(mesh, triangles, numbers, members.length);
  for (const vertex of members) numbers[vertex] = -1;

  const innerCount = vertexCount - portalCount;
  const isInner = (member: number): boolean => member >= portalCount && member < vertexCount;
  const first = new Int32Array(innerCount + 1);
  const [neighbours, logWeights] = [[] as number[], [] as number[]];
  for (let row = 0; row < innerCount; row++) {
    adjacent[portalCount + row].forEach((other, i) => {
      if (isInner(other)) logWeights[neighbours.push(other - portalCount) - 1] = logs[portalCount + row][i];
    });
    first[row + 1] = neighbours.length;
  }
  const solver = new WideSolver({
    first,
    neighbours: new Int32Array(neighbours),
    logWeights: new Float64Array(logWeights),
    diagonal: diagonal.subarray(portalCount, vertexCount),
  });

  /** What reaches each portal, and then each inner vertex, from a source at one member. */
  const column = new Float64Array(vertexCount);
  const inside = column.subarray(portalCount);
  const solveFor = (source: number): void => {
    if (isInner(source)) solver.addSource(source - portalCount, 0);
    for (let i = 0; !isInner(source) && i < adjacent[source].length; i++) {
      if (isInner(adjacent[source][i])) solver.addSource(adjacent[source][i] - portalCount, logs[source][i]);
    }
    solver.solveInto(inside);
    for (let row = 0; row < innerCount; row++) if (inside[row] < NOTHING) inside[row] = NOTHING;
    for (let portal = 0; portal < portalCount; portal++) {
      let sum = NOTHING;
      for (let i = 0; i < adjacent[portal].length; i++) {
        const other = adjacent[portal][i];
        if (isInner(other)) sum = logSum(sum, logs[portal][i] + column[other]);
        else if (other === source) sum = logSum(sum, logs[portal][i]);
      }
      column[portal] = sum;
    }
  };

  const exits = new Float32Array(innerCount * portalCount);
  const schur = new Float32Array((portalCount * (portalCount + 1)) / 2);
  for (let portal = 0, at = 0; portal < portalCount; portal++) {
    solveFor(portal);
    for (let row = 0; row < innerCount; row++) exits[row * portalCount + portal] = inside[row];
    for (let other = 0; other < portal; other++) schur[at++] = column[other];
    let kept = diagonal[portal];
    adjacent[portal].forEach((other, i) => (kept -= isInner(other) ? Math.exp(logs[portal][i] + column[other]) : 0));
    schur[at++] = kept;
  }
  const sources: number[] = [];
  for (let member = portalCount; member < members.length; member++) {
    if (isInner(member) === mesh.hasPinholes && adjacent[member].length > 0) sources.push(member);
  }
  const columns = new Float32Array(sources.length * vertexCount);
  sources.forEach((source, index) => {
    solveFor(source);
    columns.set(column, index * vertexCount);
  });
  const wallEdges = mesh.hasPinholes ? [] : sources.map((source) => edges[source]);
  return { vertices: members.slice(0, vertexCount), edges, portalCount, wallEdges, exits, columns, schur };
}

/** Portals, then the other inner vertices, then walls. */
function numberVertices({ corners, roles }: WeightedMesh, triangles: readonly number[], numbers: Int32Array) {
  const byRole: number[][] = [[], [], []];
  for (const triangle of triangles) {
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      if (numbers[corners[edge]] < 0) numbers[corners[edge]] = byRole[roles[corners[edge]]].push(edge);
    }
  }
  const edges = byRole[Role.portal].concat(byRole[Role.inner], byRole[Role.wall]);
  const members = edges.map((edge) => corners[edge]);
  members.forEach((vertex, member) => (numbers[vertex] = member));
  const portalCount = byRole[Role.portal].length;
  return { members, edges, portalCount, vertexCount: portalCount + byRole[Role.inner].length };
}

function connect(mesh: WeightedMesh, triangles: readonly number[], numbers: Int32Array, count: number) {
  const { corners, twins, roles, weights, costs, damping } = mesh;
  const [adjacent, logs] = [[] as number[][], [] as number[][]];
  for (let member = 0; member < count; member++) {
    adjacent.push([]);
    logs.push([]);
  }
  const diagonal = new Float64Array(count);
  for (const triangle of triangles) {
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      const [from, to] = [corners[edge], corners[nextEdge(edge)]];
      if ((twins[edge] >= 0 && twins[edge] < edge) || (roles[from] === Role.wall && roles[to] === Role.wall)) continue;
      const log = Math.log(weights[edge]) - damping * costs[edge];
      adjacent[numbers[from]].push(numbers[to]);
      adjacent[numbers[to]].push(numbers[from]);
      logs[numbers[from]].push(log);
      logs[numbers[to]].push(log);
      diagonal[numbers[from]] += weights[edge];
      diagonal[numbers[to]] += weights[edge];
    }
  }
  return { adjacent, logs, diagonal };
}
