import { bakeField } from "harmonav/core";
import { describe, expect, it } from "vitest";
import { findPath } from "../../src/field/findPath.js";
import { Vertex, VERTEX_WORDS } from "../../src/kernel/tables.js";
import { WideSolver } from "../../src/kernel/wideSolver.js";
import { standOnFloor } from "../../src/mesh/nearestFloor.js";
import { Spot } from "../../src/mesh/spot.js";
import { Words } from "../../src/mesh/words.js";
import { productRows } from "../../src/kernel/productRows.js";
import { Columns, FAR_LANE, roomFor } from "../../src/steering/columns.js";
import { KlReader, Sum } from "../../src/steering/kl.js";
import { Pilot } from "../../src/steering/pilot.js";
import { Tracer } from "../../src/steering/tracer.js";
import { portalOf, tileOf, tileOfTriangle, vertexAt } from "../../src/steering/vertices.js";
import { mean, percentile, randomTrips } from "../support/backends.js";
import { denseKernel } from "../support/denseKernel.js";
import { planLength } from "../support/floorOracle.js";
import { at, bentCorridor, deckOverFloor, forest, maze, seeded, spiral } from "../support/levels.js";
import { tilesOf } from "../support/tiles.js";

const sum = (values) => values.reduce((total, value) => total + value, 0);
const levels = { forest: forest(15, 0.5, 4), maze: maze(8, 0.3, 5), deck: deckOverFloor(), spiral: spiral(2) };
const cases = Object.entries(levels).flatMap(([name, level]) => [0, 5].map((directness) => [name, directness, level]));

it("the forest and the maze have many tiles, so that these tests read through portals", () => {
  for (const level of [levels.forest, levels.maze])
    expect(bakeField(level).bake.islandOfTile.length).toBeGreaterThan(4);
});

describe.each(cases)("in a %s with directness %i", (_, directness, level) => {
  const field = bakeField(level, { directness });
  const { tables } = field;
  const { ints, floats } = tables.triangles;
  const dense = denseKernel(field);
  const nodes = [...Array(dense.innerCount).keys()];
  const homes = nodes.filter((node) => nodes.length < 100 || node % 7 === 0).map(dense.vertexOf);
  const tileOfNode = (node) => tileOf(tables.triangles, dense.vertexOf(node));
  const simd = productRows(roomFor(tables))!;
  /** The greatest error of a lane against a dense column, over some nodes. */
  const errorOf = (home, lane, column, among = nodes) => {
    const errors = [new Columns(tables), new Columns(tables, simd)].flatMap((columns) => {
      columns.select(home);
      return among.map((node) => {
        columns.read(dense.vertexOf(node), lane);
        return Math.abs(columns.log - Math.log(column(node)));
      });
    });
    return Math.max(...errors);
  };

  it.each([
    ["plain", undefined],
    ["SIMD", simd],
  ])("a %s read does not depend on those before it", (_, rows) => {
    const readAll = (home, order) => {
      const columns = new Columns(tables, rows);
      columns.select(home);
      return order.map((node) => (columns.read(dense.vertexOf(node), 0), columns.log));
    };
    for (const home of homes) expect(readAll(home, nodes)).toEqual(readAll(home, [...nodes].reverse()).reverse());
  });

  it("the factors give the dense ln P of a tapped wall, from every vertex", () => {
    // A wall vertex that two tiles share has a part of its column in each.
    const errors = homes.flatMap((home) => {
      const wall = dense.nodeAt.get(ints[home * VERTEX_WORDS + Vertex.wall]);
      const isWhole = (edge) => tileOfTriangle(tables.triangles, edge >> 2) === tileOf(tables.triangles, home);
      if (wall === undefined || !dense.fans[wall].every(isWhole)) return [];
      return errorOf(home, 0, (node) => dense.poisson[node][wall - dense.innerCount]);
    });
    expect(errors.length).toBeGreaterThan(5);
    expect(Math.max(...errors)).toBeLessThan(2e-3);
  });

  it("all the stored columns add up to the dense row, which without damping is 1", () => {
    const copy = { ...tables, triangles: new Words(ints.slice()) };
    const sums = nodes.map(() => 0);
    for (const { vertices, portalCount, columnCount } of tilesOf(field)) {
      const [home] = vertices;
      for (let column = portalCount; column < columnCount; column++) {
        copy.triangles.ints[home * VERTEX_WORDS + Vertex.columns] = column;
        const columns = new Columns(copy);
        columns.select(home);
        for (const node of nodes) sums[node] += (columns.read(dense.vertexOf(node), 0), Math.exp(columns.log));
      }
    }
    const wanted = nodes.map((node) => (directness === 0 ? 1 : sum(dense.poisson[node])));
    expect(Math.max(...nodes.map((node) => Math.abs(sums[node] / wanted[node] - 1)))).toBeLessThan(2e-3);
  });

  it("a portal's column, and any target's from outside its tile, is the dense Green's function", () => {
    const errors = homes.map((home) => {
      const green = (node) => dense.green[node][dense.nodeOf(home)];
      if (portalOf(tables, home) >= 0) return errorOf(home, 0, green);
      const outside = nodes.filter((node) => tileOfNode(node) !== tileOf(tables.triangles, home));
      return errorOf(home, FAR_LANE, green, outside);
    });
    expect(Math.max(...errors)).toBeLessThan(2e-3);
  });

  it("the taps' weights fall, and sum to 1", () => {
    for (const home of homes) {
      const weights = [...floats.subarray(home * VERTEX_WORDS + Vertex.weights, (home + 1) * VERTEX_WORDS)];
      expect(weights).toEqual([...weights].sort((a, b) => b - a));
      expect(sum(weights)).toBeCloseTo(1, 5);
    }
  });

  const logRows = dense.poisson.map((row) => row.map(Math.log));
  const denseKl = (home, vertex) => {
    const [row, logs] = [dense.poisson[dense.nodeOf(home)], logRows[dense.nodeOf(vertex)]];
    return -row.reduce((total, p, wall) => total + p * logs[wall], 0) / sum(row);
  };

  it("the direction that steers is that of the dense KL, where the target is not close by", () => {
    const kl = new KlReader(tables);
    const open = dense.triangles.filter((triangle) =>
      [0, 1, 2].every((i) => vertexAt(tables.triangles, 4 * triangle + i) >= 0),
    );
    const random = seeded(1);
    const angles = [];
    while (angles.length < 400) {
      const [home, triangle] = [homes, open].map((list) => list[Math.floor(random() * list.length)]);
      const edges = [0, 1, 2].map((corner) => 4 * triangle + corner);
      const [[ax, az], [bx, bz], [cx, cz]] = edges.map(dense.placeAt);
      const [x, z] = dense.placeAt(ints[home * VERTEX_WORDS + Vertex.edge]);
      if (Math.hypot(ax - x, az - z) < 3) continue;
      const isNear = tileOfTriangle(tables.triangles, triangle) === tileOf(tables.triangles, home);
      kl.select(home, isNear ? Sum.apart : Sum.far);
      const readers = [(vertex) => (kl.readInner(vertex), kl.value), (vertex) => denseKl(home, vertex)];
      const [ours, theirs] = readers.map((read) => {
        const [a, b, c] = edges.map((edge) => read(vertexAt(tables.triangles, edge)));
        return Math.atan2((c - a) * (bx - ax) - (b - a) * (cx - ax), (b - a) * (cz - az) - (c - a) * (bz - az));
      });
      angles.push((Math.acos(Math.cos(ours - theirs)) * 180) / Math.PI);
    }
    expect(percentile(angles, 0.5)).toBeLessThan(1);
    expect(percentile(angles, 0.95)).toBeLessThan(20);
  });

  it("paths agree with paths by the dense sum", () => {
    let denseReads = 0;
    class DenseReader extends KlReader {
      override readInner(vertex: number) {
        denseReads++;
        this.value = denseKl(this.home, vertex);
      }
    }
    const denseTracer = new Tracer(tables, new Pilot(tables, new DenseReader(tables)));
    const [start, end] = [new Spot(), new Spot()];
    const ratios = randomTrips(field, 100, seeded(6)).map(({ from, to }) => {
      standOnFloor(tables, from, start);
      standOnFloor(tables, to, end);
      return planLength(field.findPath(from, to).points) / planLength(findPath(tables, denseTracer, start, end).points);
    });
    const gaps = ratios.map((ratio) => Math.abs(ratio - 1));
    expect(denseReads).toBeGreaterThan(1000);
    expect(Math.abs(mean(ratios) - 1)).toBeLessThan(0.01);
    expect(percentile(gaps, 0.85)).toBeLessThan(0.01);
  });
});

it("solves a chain whose solution falls far below the least double, as its closed form says", () => {
  const count = 3000;
  const rows = Array.from({ length: count }, (_, row) => [row - 1, row + 1].filter((i) => i >= 0 && i < count));
  const first = Int32Array.from({ length: count + 1 }, (_, row) => sum(rows.slice(0, row).map((list) => list.length)));
  const neighbours = Int32Array.from(rows.flat());
  const rate = 3;
  const diagonal = new Float64Array(count).fill(2 * Math.cosh(rate));
  const solver = new WideSolver({ first, neighbours, diagonal, logWeights: new Float64Array(neighbours.length) });
  const logs = new Float64Array(count);
  solver.addSource(0, 0);
  solver.solveInto(logs);
  // x_i = sinh(rate · (count − i)) / sinh(rate · (count + 1))
  logs.forEach((log, i) =>
    expect(log).toBeCloseTo(-rate * (i + 1) + Math.log1p(-Math.exp(-2 * rate * (count - i))), 7),
  );
});

it("keeps ln P finite in a corridor along which P itself underflows a double", () => {
  // Damping alone takes 20 from ln P for each width of the way.
  const distance = bakeField(bentCorridor(4, 100)).distance(at(0.5, 0.5), at(0.5, 6.5));
  expect(distance).toBeGreaterThan(20 * 400);
  expect(distance).toBeLessThan(80 * 400);
});
