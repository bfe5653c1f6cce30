interface Corner {
  readonly vertex: number;
  readonly u: number;
  readonly v: number;
}

/**
 * Cuts a polygon, which may be concave, into triangles of its own winding by clipping ears, and adds them to `indices`.
 * Returns false if it runs out of ears, which only a polygon that crosses itself does.
 */
export function triangulateFace(positions: readonly number[], vertices: readonly number[], indices: number[]): boolean {
  if (vertices.length === 3) {
    indices.push(...vertices);
    return true;
  }
  const ring = flatten(positions, vertices);
  for (let tip = 1; ring.length >= 3;) {
    tip = findTip(ring, tip, isEar) ?? findTip(ring, tip, (_, a, b, c) => turn(a, b, c) === 0) ?? -1;
    // A twisted quad, or a last sliver that rounding turns over, is still best cut as it is listed.
    if (tip < 0 && ring.length > 4) return false;
    if (tip < 0) tip = 1;
    const [a, b, c] = cornersAt(ring, tip);
    indices.push(a.vertex, b.vertex, c.vertex);
    ring.splice(tip, 1);
  }
  return true;
}

/** Views the polygon along the axis that it faces most, from the side on which it runs counter-clockwise. */
function flatten(positions: readonly number[], vertices: readonly number[]): Corner[] {
  const views = [0, 1, 2].map((axis) => {
    const ring = vertices.map((vertex) => ({
      vertex,
      u: positions[3 * vertex + axis],
      v: positions[3 * vertex + ((axis + 1) % 3)],
    }));
    return { ring, area: ring.reduce((sum, corner, at) => sum + turn(ring[0], ring.at(at - 1)!, corner), 0) };
  });
  const { ring, area } = views.reduce((best, view) => (Math.abs(view.area) > Math.abs(best.area) ? view : best));
  return area >= 0 ? ring : ring.map(({ vertex, u, v }) => ({ vertex, u: v, v: u }));
}

function findTip(ring: Corner[], first: number, suits: typeof isEar): number | undefined {
  for (let step = 0; step < ring.length; step++) {
    const tip = (first + step) % ring.length;
    if (suits(ring, ...cornersAt(ring, tip))) return tip;
  }
  return undefined;
}

function cornersAt(ring: Corner[], tip: number): [Corner, Corner, Corner] {
  return [ring.at(tip - 1)!, ring[tip], ring[(tip + 1) % ring.length]];
}

/** A polygon that reaches round a hole visits some places twice, and those do not block an ear. */
function isEar(ring: Corner[], a: Corner, b: Corner, c: Corner): boolean {
  const blocks = (p: Corner): boolean =>
    turn(a, b, p) >= 0 &&
    turn(b, c, p) >= 0 &&
    turn(c, a, p) >= 0 &&
    ![a, b, c].some(({ u, v }) => u === p.u && v === p.v);
  return turn(a, b, c) > 0 && !ring.some(blocks);
}

function turn(a: Corner, b: Corner, c: Corner): number {
  return (b.u - a.u) * (c.v - a.v) - (b.v - a.v) * (c.u - a.u);
}
