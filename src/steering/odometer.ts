import { homeOf } from "../kernel/home.js";
import type { FieldTables } from "../kernel/tables.js";
import { Triangle } from "../mesh/meshTables.js";
import { Spot } from "../mesh/spot.js";
import { ANY_DISTANCE, look, pullInside, REACHED, takeCentroid, transfer, walk } from "../mesh/walk.js";
import { KlReader, Sum } from "./kl.js";
import { Memo } from "./memo.js";
import { Pilot } from "./pilot.js";
import { canReach } from "./terrain.js";
import { costUnder, Tracer } from "./tracer.js";

/** So many remembered ways take 0.8 MB. */
const REMEMBERED_WAYS = 16384;
const KNOWN_VALUES = 8192;
/** A way joins a remembered one only if it is this many times as long as its ends are from that one's. */
const FAR = 10;

/** The place on the floor at the centre of the Delaunay triangle that holds a spot. */
class Centre extends Spot {
  key = 0;
  home = -1;
  /** How far off the spot is. Infinity if it is on other ground, since its way may then be quite another. */
  offset = NaN;
  private readonly inMesh = new Spot();

  moveTo(tables: FieldTables, spot: Spot): void {
    const { triangles } = tables;
    const { inMesh } = this;
    transfer(triangles, spot, Triangle.delaunay, inMesh);
    takeCentroid(triangles, inMesh.triangle, this);
    this.key = this.triangle + 1;
    this.home = homeOf(triangles, this);
    walk(triangles, spot, this, ANY_DISTANCE);
    pullInside(tables, this);
    const isAlike = triangles.floats[costUnder(tables, this)] === triangles.floats[costUnder(tables, spot)];
    this.offset = isAlike ? Math.sqrt((this.x - spot.x) ** 2 + (this.z - spot.z) ** 2) : Infinity;
  }
}

/**
 * Measures ways by tracing them. Ways to one place soon merge, so it remembers the way from each triangle that it
 * passes. Those run from centre to centre, so a result does not depend on what was asked before.
 */
export class Odometer {
  /** The result of the last `measure`, or Infinity if there is no way. */
  length = NaN;
  /** Where its first straight stretch ends, and where its last begins. */
  readonly firstCorner = new Spot();
  readonly lastCorner = new Spot();
  readonly tracer: Tracer;
  private readonly start = new Centre();
  private readonly end = new Centre();
  private readonly joint = new Spot();
  private readonly corner = new Spot();
  /** The length of each remembered way, and beside it the x and z of its first corner and of its last. */
  private lengths: Memo | null = null;
  private corners = new Float64Array(0);
  /** For each way that is being traced: its key, its first corner, and its length as far as the next. */
  private readonly open: number[] = [];

  /** @param countsCosts Whether lengths are weighted by what areas and links cost. */
  constructor(
    private readonly tables: FieldTables,
    private readonly kl: KlReader,
    private readonly countsCosts = false,
  ) {
    this.tracer = new Tracer(tables, new Pilot(tables, kl), countsCosts);
  }

  /** @param needsFirstCorner Otherwise a remembered way may spare even the first aim, and `firstCorner` is void. */
  measure(from: Spot, to: Spot, needsFirstCorner = false): void {
    const { tables, tracer, start, end } = this;
    const { at } = tracer;
    this.length = Infinity;
    if (!canReach(tables, from.triangle, to.triangle)) return;
    tracer.begin(from);
    // Among areas, ways of one cost differ much in length, and a triangle's centre may take another than the spot.
    const aimsFirst =
      needsFirstCorner || tables.hasGrounds || look(tables.triangles, from, to, ANY_DISTANCE) === REACHED;
    let hasMore = !aimsFirst || tracer.advance(to);
    this.firstCorner.copy(tracer.stretchEnd);
    if (hasMore) end.moveTo(tables, to);
    for (; hasMore; hasMore = tracer.advance(to)) {
      start.moveTo(tables, at);
      const least = tracer.length + Math.sqrt((to.x - at.x) ** 2 + (to.z - at.z) ** 2);
      if (least > FAR * (start.offset + end.offset)) return this.join(to);
    }
    this.length = tracer.length;
    this.lastCorner.copy(tracer.stretchStart);
  }

  /** Goes on from triangle to triangle, until it comes to the end or to one whose way is remembered. */
  private join(to: Spot): void {
    const { tracer, start, end, open, joint, corner, lastCorner } = this;
    if (this.lengths === null) this.corners = new Float64Array(4 * REMEMBERED_WAYS);
    const lengths = (this.lengths ??= new Memo(REMEMBERED_WAYS));
    const { corners } = this;
    let top = 0;
    open[3] = tracer.length;
    for (;;) {
      joint.copy(tracer.at);
      if (lengths.claim(start.key, end.key) && lengths.values[lengths.place] >= 0) {
        const at = 2 * lengths.place - 2;
        corner.x = corners[at];
        corner.z = corners[at + 1];
        lastCorner.x = corners[at + 2];
        lastCorner.z = corners[at + 3];
        this.shift(start, joint, corner);
        open[top + 3] += this.length;
        this.length = lengths.values[lengths.place];
        break;
      }
      // The key is claimed, but its way is not known yet.
      lengths.values[lengths.place] = NaN;
      tracer.begin(start);
      let hasMore = tracer.advance(end);
      this.shift(start, joint, tracer.stretchEnd);
      open[top + 3] += this.length;
      top += 4;
      open[top] = start.key;
      open[top + 1] = tracer.stretchEnd.x;
      open[top + 2] = tracer.stretchEnd.z;
      hasMore &&= this.traceToLowerTriangle();
      open[top + 3] = tracer.length;
      if (hasMore) continue;
      lastCorner.copy(tracer.stretchStart);
      this.length = 0;
      break;
    }
    for (; top > 0; top -= 4) {
      lengths.claim(open[top], end.key);
      lengths.values[lengths.place] = this.length += open[top + 3];
      const at = 2 * lengths.place - 2;
      corners[at] = open[top + 1];
      corners[at + 1] = open[top + 2];
      corners[at + 2] = lastCorner.x;
      corners[at + 3] = lastCorner.z;
    }
    const length = this.length + open[3];
    this.shift(end, to, lastCorner);
    this.length += length;
  }

  /** KL falls from each remembered way to the one that it joins, so they form no ring. Returns false at the end. */
  private traceToLowerTriangle(): boolean {
    const { tables, tracer, kl, start, end } = this;
    kl.select(end.home, Sum.first);
    kl.readInner(start.home);
    const bar = kl.value;
    do {
      start.moveTo(tables, tracer.at);
      if (start.offset === Infinity) continue;
      kl.select(end.home, Sum.first);
      kl.readInner(start.home);
      if (kl.value < bar) return true;
    } while (tracer.advance(end));
    return false;
  }

  /** Sets `length` to what a stretch to a corner gains when its other end moves from a centre to a spot. */
  private shift(centre: Spot, spot: Spot, corner: Spot): void {
    const cost = this.countsCosts ? this.tables.triangles.floats[costUnder(this.tables, spot)] : 1;
    const before = Math.sqrt((corner.x - centre.x) ** 2 + (corner.z - centre.z) ** 2);
    this.length = cost * (Math.sqrt((corner.x - spot.x) ** 2 + (corner.z - spot.z) ** 2) - before);
  }
}

const odometers = new WeakMap<FieldTables, Odometer>();

/** The one that all of a game's questions about these tables share. */
export function odometerOf(tables: FieldTables): Odometer {
  let odometer = odometers.get(tables);
  if (odometer === undefined) {
    odometers.set(tables, (odometer = new Odometer(tables, new KlReader(tables, new Memo(KNOWN_VALUES)))));
  }
  return odometer;
}
