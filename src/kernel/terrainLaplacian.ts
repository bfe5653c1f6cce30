import { type MeshTables, Triangle, TRIANGLE_WORDS } from "../mesh/meshTables.js";
import { Spot } from "../mesh/spot.js";
import { ANY_DISTANCE, takeCentroid, transfer } from "../mesh/walk.js";
import { CostLine } from "./costLine.js";
import { homeOf } from "./home.js";
import type { Laplacian, LinkEdge } from "./laplacian.js";
import type { TerrainPlan } from "./terrain.js";

/** A weak edge would seem longer than it is, and the choice of a way is to go by cost alone. */
const LEAST_WEIGHT = 0.25;
/** Each edge also loses about e^1.8 to the edges beside it. Damping of this much for a mean edge makes that 3% of it. */
const EDGE_DAMPING = 60;
/** A link counts as this many mean edges at least, and at most, which is dearer than any way round. ln P stays precise. */
const LinkLength = { least: 1e-3, most: 1e5 } as const;

/** Edits the matrix for areas and links: an edge's length becomes its cost, and a link is one more edge. */
export function applyTerrain(laplacian: Laplacian, mesh: MeshTables, terrain: TerrainPlan): Laplacian {
  const meanEdge = meanEdgeOf(laplacian, terrain);
  const lengths = laplacian.lengths.slice();
  for (const island of terrain.leastGroundCosts.keys()) takeCosts(laplacian, mesh, terrain, island, lengths);
  const weights = laplacian.weights.slice();
  for (let vertex = 0; vertex < laplacian.innerCount; vertex++) {
    if (!terrain.upstreams.has(laplacian.islands[vertex])) continue;
    for (let entry = laplacian.first[vertex]; entry < laplacian.first[vertex + 1]; entry++) {
      weights[entry] = Math.max(weights[entry], LEAST_WEIGHT);
    }
  }

  const found = new Spot();
  const vertexAt = (spot: Spot): number => {
    transfer(mesh.triangles, spot, Triangle.delaunay, found);
    return homeOf({ triangles: mesh.triangles, innerCount: laplacian.innerCount }, found);
  };
  const linksFrom = new Map<number, LinkEdge[]>();
  const linksTo = new Map<number, LinkEdge[]>();
  terrain.passages.forEach(({ entry, exit, cost, isOpen }, link) => {
    const length = Math.min(Math.max(cost, LinkLength.least * meanEdge), LinkLength.most * meanEdge);
    const edge = { from: vertexAt(entry), to: vertexAt(exit), length, link };
    if (!isOpen || edge.from === edge.to) return;
    linksFrom.set(edge.from, [...(linksFrom.get(edge.from) ?? []), edge]);
    linksTo.set(edge.to, [...(linksTo.get(edge.to) ?? []), edge]);
  });
  const leastCost = [...terrain.leastGroundCosts.values()].reduce((a, b) => Math.min(a, b), 1);
  const damping = EDGE_DAMPING / (meanEdge * leastCost);
  return { ...laplacian, lengths, weights, terrain: { upstreams: terrain.upstreams, linksFrom, linksTo, damping } };
}

function meanEdgeOf({ first, lengths, islands, innerCount }: Laplacian, terrain: TerrainPlan): number {
  let sum = 0;
  let count = 0;
  for (let vertex = 0; vertex < innerCount; vertex++) {
    if (!terrain.upstreams.has(islands[vertex])) continue;
    for (let entry = first[vertex]; entry < first[vertex + 1]; entry++, count++) sum += lengths[entry];
  }
  return sum / count;
}

/** Walks each inner edge of an island over the floor. Each walk also finds the floor under the vertex where it ends. */
function takeCosts(laplacian: Laplacian, mesh: MeshTables, terrain: TerrainPlan, island: number, costs: Float64Array) {
  const { first, neighbours, points, innerCount } = laplacian;
  const line = new CostLine(mesh.triangles, terrain.grounds);
  const [from, to] = [new Spot(), new Spot()];
  const measureTo = (vertex: number): void => {
    [to.x, to.z] = [points[2 * vertex], points[2 * vertex + 1]];
    line.measure(from, to, ANY_DISTANCE);
  };
  takeCentroid(mesh.triangles, terrain.floor.islands.indexOf(island), from);
  to.copy(from);
  to.triangle = mesh.triangles.ints[from.triangle * TRIANGLE_WORDS + Triangle.delaunay];
  const start = homeOf({ triangles: mesh.triangles, innerCount }, to);
  measureTo(start);
  const floorUnder = new Map([[start, line.triangle]]);
  for (const [vertex, triangle] of floorUnder) {
    [from.x, from.z, from.triangle] = [points[2 * vertex], points[2 * vertex + 1], triangle];
    for (let entry = first[vertex]; entry < first[vertex + 1]; entry++) {
      const neighbour = neighbours[entry];
      costs[entry] *= terrain.costOf(triangle);
      if (neighbour >= innerCount) continue;
      measureTo(neighbour);
      if (line.cost > 0 && line.cost < Infinity) costs[entry] = line.cost;
      if (!floorUnder.has(neighbour)) floorUnder.set(neighbour, line.triangle);
    }
  }
}
