/** Navmeshes of our own, as `{ positions, indices }`. */

/** Mulberry32: numbers from 0 to 1 that repeat for a seed. */
export function seeded(seed: number) {
  return () => {
    seed = (seed + 0x6d2b79f5) | 0;
    let bits = Math.imul(seed ^ (seed >>> 15), seed | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32;
  };
}

export const at = (x: number, z: number, y = 0) => ({ x, y, z });

export type Level = { positions: number[]; indices: number[] };

/** Each quad is four corners of x, y, z. */
export function fromQuads(quads: number[][][]): Level {
  return {
    positions: quads.flat(2),
    indices: quads.flatMap((_, quad) => [0, 1, 2, 0, 2, 3].map((corner) => 4 * quad + corner)),
  };
}

export function join(...levels: Level[]): Level {
  let offset = 0;
  const indices = levels.flatMap((level) => {
    const first = offset;
    offset += level.positions.length / 3;
    return level.indices.map((index) => index + first);
  });
  return { positions: levels.flatMap((level) => level.positions), indices };
}

export function transformed(level: Level, move: (x: number, y: number, z: number) => number[]): Level {
  const positions = [];
  for (let i = 0; i < level.positions.length; i += 3) {
    positions.push(...move(level.positions[i], level.positions[i + 1], level.positions[i + 2]));
  }
  return { positions, indices: level.indices };
}

/** Unit cells, of which those that `isOpen` are floor. */
export function cells(
  width: number,
  depth: number,
  isOpen: (x: number, z: number) => boolean = () => true,
  height: (x: number, z: number) => number = () => 0,
) {
  const quads = [];
  const corner = (x: number, z: number) => [x, height(x, z), z];
  for (let z = 0; z < depth; z++) {
    for (let x = 0; x < width; x++) {
      if (isOpen(x, z)) quads.push([corner(x, z), corner(x + 1, z), corner(x + 1, z + 1), corner(x, z + 1)]);
    }
  }
  return fromQuads(quads);
}

/** A plan in which `#` is wall. Rows run along x, and follow each other along z. */
export function plan(rows: string[], height?: (x: number, z: number) => number) {
  return cells(rows[0].length, rows.length, (x, z) => rows[z][x] !== "#", height);
}

/** Two rooms of 8 by 9, side by side along x, with a door at (8.5, 1.5). */
export const twoRooms = (height?: (x: number, z: number) => number) =>
  cells(17, 9, (x, z) => x !== 8 || z === 1, height);

/** A floor at y = 0, from which a ramp rises along x and comes back over it as a deck at y = 3. */
export function deckOverFloor() {
  const rise = (x: number) => Math.min(Math.max((x - 10) / 2, 0), 3);
  return join(
    cells(10, 8),
    cells(18, 2, (x) => x >= 10, rise),
    cells(
      18,
      8,
      (x, z) => (x >= 16 && z >= 2) || (x >= 2 && z >= 4),
      () => 3,
    ),
  );
}

/** A maze of `size` by `size` junctions. `loops` is the share of its remaining walls that are opened. */
export function maze(size: number, loops: number, seed: number) {
  const random = seeded(seed);
  const side = 2 * size - 1;
  const open = new Set([0]);
  const trail = [[0, 0]];
  while (trail.length > 0) {
    const [x, z] = trail[trail.length - 1];
    const ways = [
      [x + 2, z],
      [x - 2, z],
      [x, z + 2],
      [x, z - 2],
    ].filter(([u, v]) => u >= 0 && v >= 0 && u < side && v < side && !open.has(v * side + u));
    if (ways.length === 0) {
      trail.pop();
      continue;
    }
    const [u, v] = ways[Math.floor(random() * ways.length)];
    open.add(v * side + u).add(((v + z) / 2) * side + (u + x) / 2);
    trail.push([u, v]);
  }
  return cells(side, side, (x, z) => open.has(z * side + x) || ((x + z) % 2 === 1 && random() < loops));
}

/** A hall in which `density` of the places for a pillar have one, with every vertex shaken off the grid. */
export function forest(size: number, density: number, seed: number) {
  const random = seeded(seed);
  const hall = cells(size, size, (x, z) => x % 2 === 0 || z % 2 === 0 || random() >= density);
  return transformed(hall, (x, y, z) => {
    const shake = seeded(seed + 7919 * x + 104729 * z);
    return [x + 0.45 * (shake() - 0.5), y, z + 0.45 * (shake() - 0.5)];
  });
}

/** A ramp that winds round a shaft, 3 higher with each turn. */
export function spiral(turns: number, stepsInTurn = 24) {
  const corner = (step: number, radius: number) => {
    const angle = (2 * Math.PI * step) / stepsInTurn;
    return [radius * Math.cos(angle), (3 * step) / stepsInTurn, radius * Math.sin(angle)];
  };
  const steps = Array.from({ length: Math.round(turns * stepsInTurn) }, (_, step) => step);
  return fromQuads(steps.map((step) => [corner(step, 2), corner(step, 5), corner(step + 1, 5), corner(step + 1, 2)]));
}

/** A corridor 1 wide that doubles back `legs` times, with a vertex only where it bends. */
export function bentCorridor(legs: number, legLength: number) {
  const box = (x0: number, z0: number, x1: number, z1: number) => [
    [x0, 0, z0],
    [x1, 0, z0],
    [x1, 0, z1],
    [x0, 0, z1],
  ];
  const quads = [];
  for (let leg = 0; leg < legs; leg++) {
    const z = 2 * leg;
    quads.push(box(0, z, 1, z + 1), box(1, z, legLength - 1, z + 1), box(legLength - 1, z, legLength, z + 1));
    const x = leg % 2 === 0 ? legLength - 1 : 0;
    if (leg + 1 < legs) quads.push(box(x, z + 1, x + 1, z + 2));
  }
  return fromQuads(quads);
}
