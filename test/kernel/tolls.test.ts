import { bakeField } from "harmonav/core";
import { expect, it } from "vitest";
import { finish } from "../../src/bake/tasks.js";
import { TolledTables } from "../../src/crowd/congestion/tolledTables.js";
import { Vertex, VERTEX_WORDS } from "../../src/kernel/tables.js";
import { edgeAfter } from "../../src/mesh/walk.js";
import { Columns } from "../../src/steering/columns.js";
import { CORRIDOR_RISE } from "../../src/steering/rangeFinder.js";
import { tileOf, tileOfTriangle } from "../../src/steering/vertices.js";
import { denseKernel } from "../support/denseKernel.js";
import { deckOverFloor, forest, maze, seeded } from "../support/levels.js";

const levels = { forest: forest(15, 0.5, 4), maze: maze(8, 0.3, 5), deck: deckOverFloor() };

it.each([
  ["forest", 5],
  ["maze", 0],
  ["deck", 5],
])("in a %s with directness %i, tolls that come and go give the dense kernel of each moment", (name, directness) => {
  const field = bakeField(levels[name], { directness });
  const plain = field.tables;
  const { fans, nodeAt, innerCount, vertexOf } = denseKernel(field);
  const nodes = [...Array(innerCount).keys()];
  const slope = plain.damping + CORRIDOR_RISE / field.bake.recipe.width;
  const tolled = new TolledTables(field);
  const random = seeded(1);
  const tolls = new Map<number, number>();

  for (let round = 0; round < 3; round++) {
    for (const node of tolls.keys()) if (random() < 0.5) tolls.delete(node);
    for (let i = 0; i < 4; i++) tolls.set(Math.floor(random() * innerCount), 0.2 + 2 * random());
    const vertices = new Map([...tolls].map(([node, toll]) => [vertexOf(node), toll]));
    finish(tolled.solve({ vertices, links: new Map() }));
    const [tables] = tolled.describe();
    const columns = new Columns(tables);

    const ownToll = (edge) => tolls.get(nodeAt.get(edge)!) ?? 0;
    const tollAt = (edge, node = nodeAt.get(edge)!) =>
      node < innerCount ? ownToll(edge) : 2 * Math.max(...fans[node].map((spoke) => ownToll(edgeAfter(spoke))));
    const dense = denseKernel(field, (edge, length) => (slope * length * (tollAt(edge) + tollAt(edgeAfter(edge)))) / 2);
    const errors = nodes.flatMap((homeNode) => {
      const home = vertexOf(homeNode);
      // A tile with tolls has pinholes. In the others, a wall vertex that two tiles share has a part of its column in each.
      const wall = nodeAt.get(tables.triangles.ints[home * VERTEX_WORDS + Vertex.wall]);
      const isOwn = (edge) => tileOfTriangle(plain.triangles, edge >> 2) === tileOf(plain.triangles, home);
      columns.select(home);
      if (homeNode % 5 !== 0 || !(columns.tapsItself || fans[wall]?.every(isOwn))) return [];
      return nodes.map((node) => {
        columns.read(vertexOf(node), 0);
        const expected = wall === undefined ? dense.green[node][homeNode] : dense.poisson[node][wall - innerCount];
        return Math.abs(columns.log - Math.log(expected));
      });
    });
    expect(errors.length).toBeGreaterThan(innerCount);
    expect(errors.reduce((a, b) => Math.max(a, b))).toBeLessThan(2e-3);
  }

  finish(tolled.solve({ vertices: new Map(), links: new Map() }));
  const [cleared] = tolled.describe();
  expect(plain.triangles.ints.findIndex((word, at) => word !== cleared.triangles.ints[at])).toBe(-1);
  expect(cleared.joint).toBe(plain.joint);
});
