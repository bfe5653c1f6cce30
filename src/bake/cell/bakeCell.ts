import { solveTile } from "../../kernel/solveTile.js";
import { cutIntoTiles, Role } from "../../kernel/tiling.js";
import type { Prism } from "../../mesh/features/prisms.js";
import { nextEdge, type Triangles } from "../../mesh/floor.js";
import type { Point } from "../../mesh/geometry.js";
import { areaOf, distanceBetween } from "../../mesh/measures.js";
import { Ground, GROUND_WORDS, Triangle, TRIANGLE_WORDS } from "../../mesh/meshTables.js";
import { findFooting, footingGap } from "../../mesh/nearestFloor.js";
import { buildOutline } from "../../mesh/outline.js";
import { type FloorLayout, layOutFloor, packedEdge, packFloor, packOver } from "../../mesh/packMeshes.js";
import { Spot } from "../../mesh/spot.js";
import { transfer } from "../../mesh/walk.js";
import { Words } from "../../mesh/words.js";
import type { Style } from "../plan/style.js";
import type { Block, Part } from "./block.js";
import { addBorderVertices } from "./borderVertices.js";
import type { Carved, GroundedFloor } from "./carveCell.js";
import { conform } from "./conform.js";
import { findFrontages } from "./frontages.js";
import { type CellMesh, junctionsOf, meshCell } from "./meshCell.js";
import { packTiles } from "./packTiles.js";
import { radiusIn, type Span } from "./seams.js";
import { measureEdges, priceEdges, weighEdges } from "./weighEdges.js";

export interface CellJob {
  /** It has some floor. */
  readonly carved: Carved;
  readonly spans: readonly Span[];
  readonly anchors: readonly Point[];
  readonly obstacles: readonly (readonly Prism[])[];
  readonly style: Style;
  readonly resolution: number;
}

/** In steps of float32. */
export const SKIN = 4;

/** Meshes one cell, solves its tiles, and packs it all. Nothing outside the job has any effect. */
export function bakeCell({ carved, spans, anchors, obstacles, style, resolution }: CellJob): Block {
  const skin = SKIN * resolution;
  const { chains, ...grounded } = conform(carved, spans, resolution);
  const { floor } = grounded;
  const ends = chains.map((chain) => [chain[0], chain[chain.length - 1]]);
  const outline = buildOutline(floor, skin, ends.flat());
  const layout = layOutFloor(floor, endsOfParts(floor.islands));
  const firstOutline = layout.firstTriangle + floor.islands.length;
  const firstDelaunay = firstOutline + outline.islands.length;
  let table = new Words(firstDelaunay * TRIANGLE_WORDS);
  packFloor(table, layout);
  const outlinePlaces = packOver(table, layout, outline, firstOutline, Triangle.outline);
  markJunctions(table, outline, outlinePlaces, junctionsOf(spans, chains));

  const packed = { table, places: layout.places, outline, firstOutline };
  const mesh = meshCell({
    outline,
    spans,
    chains,
    style,
    skin,
    partCount: floor.islandCount,
    area: carved.rim.area,
    radius: radiusIn(carved.rim.size, style),
    addBorders: (editable, spacings) => addBorderVertices(editable, grounded, packed, spacings),
  });
  const { delaunay, roles } = mesh;
  const triangleEnd = firstDelaunay + delaunay.islands.length;
  table = packGrounds(table, triangleEnd * TRIANGLE_WORDS, layout, grounded.grounds);
  const places = packOver(table, layout, delaunay, firstDelaunay, Triangle.delaunay);

  const measures = measureParts(grounded, chains);
  const costs = measureEdges(mesh);
  measures.forEach(({ isUneven }, part) => {
    if (isUneven) priceEdges(mesh, costs, table, layout.trees[part].first, firstDelaunay);
  });
  const moorings = anchors.map((anchor) => moor(anchor, table, layout, mesh, firstDelaunay, skin));
  for (const { vertex } of moorings) roles[vertex] = Role.portal;

  const tiles = cutIntoTiles(delaunay, roles);
  const weights = weighEdges(delaunay, style);
  const weighted = { roles, weights, costs, damping: style.damping, hasPinholes: style.hasTerrain, ...delaunay };
  const numbers = new Int32Array(roles.length).fill(-1);
  const factors = tiles.map((triangles) => solveTile(weighted, triangles, numbers));
  const { words, records, portalOf, recordOf, ...kernel } = packTiles(table, weighted, places, tiles, factors);

  const parts = measures.map((measure, part): Part => {
    const tile = tiles.findIndex(([triangle]) => delaunay.islands[triangle] === part);
    return { tile, box: layout.trees[part].root, ...measure };
  });
  layout.places.forEach((place, triangle) => {
    words[place * TRIANGLE_WORDS + Triangle.slot] = parts[floor.islands[triangle]].tile;
  });
  const alongs = [
    rimEdgesOf(floor, layout.places, chains),
    rimEdgesOf(outline, outlinePlaces, ends),
    rimEdgesOf(delaunay, places, mesh.chains),
  ];
  return {
    words,
    base: 0,
    firstSlot: 0,
    parts,
    ...kernel,
    layout: {
      boxCount: layout.boxCount,
      firstFloor: layout.firstTriangle,
      firstOutline,
      firstDelaunay,
      triangleEnd,
      ...records,
    },
    borders: mesh.chains.map((chain, span) => ({
      edges: alongs.map((edges) => edges[span]),
      portals: chain.map((vertex) => portalOf[vertex]),
    })),
    moorings: moorings.map((each) => ({ ...each, vertex: recordOf[each.vertex], portal: portalOf[each.vertex] })),
    frontages: findFrontages(floor, chains, obstacles, skin),
  };
}

function endsOfParts(islands: Int32Array): number[] {
  const ends: number[] = [];
  for (let triangle = 0; triangle < islands.length; triangle++) ends[islands[triangle]] = triangle + 1;
  return ends;
}

function markJunctions({ ints }: Words, { corners }: Triangles, places: Int32Array, junctions: number[]): void {
  for (let edge = 0; junctions.length > 0 && edge < corners.length; edge++) {
    if (junctions.includes(corners[edge]))
      ints[places[Math.floor(edge / 3)] * TRIANGLE_WORDS + Triangle.junctions + (edge % 3)] = 1;
  }
}

/** Returns a longer table, with one `Ground` record for each kind of ground from word `at` on. */
function packGrounds(given: Words, at: number, { places }: FloorLayout, grounds: Float32Array): Words {
  const kinds: number[] = [];
  for (let triangle = 0; triangle < places.length; triangle++) {
    const cost = grounds[GROUND_WORDS * triangle + Ground.cost];
    const speedFactor = grounds[GROUND_WORDS * triangle + Ground.speedFactor];
    let kind = 0;
    while (
      kind < kinds.length &&
      (kinds[kind + Ground.cost] !== cost || kinds[kind + Ground.speedFactor] !== speedFactor)
    ) {
      kind += GROUND_WORDS;
    }
    kinds[kind + Ground.cost] = cost;
    kinds[kind + Ground.speedFactor] = speedFactor;
    given.ints[places[triangle] * TRIANGLE_WORDS + Triangle.ground] = at + kind;
  }
  const table = new Words(at + kinds.length);
  table.ints.set(given.ints);
  table.floats.set(kinds, at);
  return table;
}

function measureParts({ floor, grounds }: GroundedFloor, chains: readonly number[][]): Omit<Part, "box" | "tile">[] {
  const { points, corners, twins, islands } = floor;
  const parts = Array.from({ length: floor.islandCount }, () => {
    return { area: 0, wallLength: 0, leastCost: Infinity, isUneven: false, hasGrounds: false };
  });
  const onSpans = new Set(chains.flatMap((chain) => chain.slice(0, -1)));
  for (let triangle = 0; triangle < islands.length; triangle++) {
    const part = parts[islands[triangle]];
    const cost = grounds[GROUND_WORDS * triangle + Ground.cost];
    part.area += areaOf(floor, triangle);
    part.leastCost = Math.min(part.leastCost, cost);
    part.isUneven ||= cost !== 1;
    part.hasGrounds ||= cost !== 1 || grounds[GROUND_WORDS * triangle + Ground.speedFactor] !== 1;
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      if (twins[edge] < 0 && !onSpans.has(corners[edge]))
        part.wallLength += distanceBetween(points, corners[edge], corners[nextEdge(edge)]);
    }
  }
  return parts;
}

/** Stands an anchor on the cell's floor. `vertex` is the nearest inner corner of the Delaunay triangle there. */
function moor(
  anchor: Point,
  table: Words,
  layout: FloorLayout,
  { delaunay, roles }: CellMesh,
  firstDelaunay: number,
  skin: number,
) {
  const [query, spot] = [Object.assign(new Spot(), anchor), new Spot()];
  const footings = layout.trees.map(({ root }, part) => {
    findFooting({ origin: layout.floor.origin, skin, triangles: table, root }, root, query, spot);
    return { ...spot, part, gap: footingGap(query, spot) };
  });
  const footing = footings.reduce((nearest, each) => (each.gap < nearest.gap ? each : nearest));
  transfer(table, Object.assign(query, footing), Triangle.delaunay, spot);
  const first = 3 * (spot.triangle - firstDelaunay);
  const rangeOf = (vertex: number): number =>
    roles[vertex] === Role.wall
      ? Infinity
      : Math.hypot(delaunay.points[2 * vertex] - spot.x, delaunay.points[2 * vertex + 1] - spot.z);
  const vertex = delaunay.corners.subarray(first, first + 3).reduce((a, b) => (rangeOf(b) < rangeOf(a) ? b : a));
  return { ...footing, vertex };
}

/** The half-edges along each chain, as the table numbers them. */
function rimEdgesOf(
  { points, corners, twins }: Triangles,
  places: Int32Array,
  chains: readonly number[][],
): number[][] {
  const rimFrom = new Int32Array(points.length / 2);
  for (let edge = 0; edge < twins.length; edge++) if (twins[edge] < 0) rimFrom[corners[edge]] = edge;
  return chains.map((chain) => chain.slice(0, -1).map((vertex) => packedEdge(rimFrom[vertex], places)));
}
