import FlatQueue from "flatqueue";
import { at, cells, seeded } from "./levels.js";

const CUTS = 3;

/** Unit cells, each a wall (cost 0) or ground of some cost, with an oracle that owes nothing to the library. */
export function weightedGrid(size: number, costAt: (x: number, z: number) => number, links = []) {
  const level = cells(size, size, (x, z) => costAt(x, z) > 0);
  const places: { x: number; z: number }[] = [];
  /** For each node, the far end and the cost of each edge, end to end. */
  const edges: number[][] = [];
  const numbers = new Map<string, number>();
  const node = (x: number, z: number) => {
    const key = `${x.toFixed(6)} ${z.toFixed(6)}`;
    if (!numbers.has(key)) {
      numbers.set(key, places.push({ x, z }) - 1);
      edges.push([]);
    }
    return numbers.get(key)!;
  };
  // No node lies on a corner, so no way slips between two walls that touch there.
  const along = [1e-4, ...Array.from({ length: CUTS }, (_, i) => (i + 1) / (CUTS + 1)), 1 - 1e-4];
  const rimOf = (x: number, z: number) =>
    along.flatMap((t) => [node(x + t, z), node(x + t, z + 1), node(x, z + t), node(x + 1, z + t)]);
  const gap = (a: number, b: number) => Math.hypot(places[a].x - places[b].x, places[a].z - places[b].z);
  const enter = ({ x, z }) => {
    const [own, cost] = [node(x, z), costAt(Math.floor(x), Math.floor(z))];
    for (const other of rimOf(Math.floor(x), Math.floor(z))) {
      edges[own].push(other, cost * gap(own, other));
      edges[other].push(own, cost * gap(own, other));
    }
    return own;
  };
  for (let x = 0; x < size; x++) {
    for (let z = 0; z < size; z++) {
      const cost = costAt(x, z);
      const rim = cost > 0 ? rimOf(x, z) : [];
      for (const a of rim) for (const b of rim) edges[a].push(b, cost * gap(a, b));
    }
  }
  for (const { from, to, cost, bidirectional } of links) {
    const [a, b] = [enter(from), enter(to)];
    edges[a].push(b, cost);
    if (bidirectional) edges[b].push(a, cost);
  }

  /** Dijkstra's search over points on the cells' sides. It is under 1% above the true least cost. */
  function cheapest(from, to) {
    if (Math.floor(from.x) === Math.floor(to.x) && Math.floor(from.z) === Math.floor(to.z)) return costOfLine(from, to);
    const [start, end] = [enter(from), enter(to)];
    const costs = new Float64Array(edges.length).fill(Infinity);
    const queue = new FlatQueue<number>();
    queue.push(start, (costs[start] = 0));
    while (queue.length > 0 && queue.peek() !== end) {
      const isStale = queue.peekValue()! > costs[queue.peek()!];
      const near = queue.pop()!;
      if (isStale) continue;
      for (let i = 0; i < edges[near].length; i += 2) {
        const far = edges[near][i];
        const cost = costs[near] + edges[near][i + 1];
        if (cost < costs[far]) queue.push(far, (costs[far] = cost));
      }
    }
    return costs[end];
  }

  /** What a straight line costs, by sampling. */
  function costOfLine(a, b) {
    const length = Math.hypot(b.x - a.x, b.z - a.z);
    const samples = Math.ceil(length / 0.02);
    let sum = 0;
    for (let i = 0.5; i < samples; i++) {
      const cost = costAt(Math.floor(a.x + ((b.x - a.x) * i) / samples), Math.floor(a.z + ((b.z - a.z) * i) / samples));
      sum += ((cost || 1) * length) / samples;
    }
    return sum;
  }
  return { level, cheapest, costOfLine };
}

/** A seeded country of walls, swamps and roads, and of links between random places. */
export function country(seed: number, { areaCount = 8, linkCount = 0, wallCount = 10, isSplit = false } = {}) {
  const [size, random] = [32, seeded(seed)];
  const whole = (below: number) => Math.floor(random() * below);
  const rectangle = (width: number, depth: number) => ({
    x: whole(size - width),
    z: whole(size - depth),
    width,
    depth,
  });
  const strip = (length: number) => (random() < 0.5 ? rectangle(length, 1) : rectangle(1, length));
  const holds = (x, z) => (box) => x >= box.x && x < box.x + box.width && z >= box.z && z < box.z + box.depth;
  const walls = Array.from({ length: wallCount }, () => strip(3 + whole(8)));
  if (isSplit) walls.push({ x: 15, z: 0, width: 1, depth: size }, { x: 0, z: 15, width: size, depth: 1 });
  const patches = Array.from({ length: areaCount }, (_, i) =>
    i < 0.6 * areaCount
      ? { ...rectangle(4 + whole(8), 4 + whole(8)), cost: 2 + whole(5) }
      : { ...strip(15 + whole(12)), cost: 0.4 },
  );
  const costAt = (x, z) => (walls.some(holds(x, z)) ? 0 : (patches.findLast(holds(x, z))?.cost ?? 1));
  const place = () => {
    const [x, z] = [0.1 + (size - 0.2) * random(), 0.1 + (size - 0.2) * random()];
    return costAt(Math.floor(x), Math.floor(z)) > 0 ? at(x, z) : place();
  };
  const links = Array.from({ length: linkCount }, () => {
    return { from: place(), to: place(), cost: 15 * random(), bidirectional: random() < 0.4, duration: 0.2 };
  });
  const areas = patches.map(({ x, z, width, depth, cost }) => {
    return { points: [at(x, z), at(x + width, z), at(x + width, z + depth), at(x, z + depth)], cost };
  });
  return { ...weightedGrid(size, costAt, links), areas, links, place };
}
