import type { ProductRows } from "../kernel/productRows.js";
import { FAINT, logSum } from "../kernel/logSum.js";
import {
  type FieldTables,
  Front,
  MOST_TAPS,
  MOST_TILE_PORTALS,
  NOTHING,
  Portal,
  PORTAL_WORDS,
  Slot,
  SLOT_WORDS,
  Tile,
  Vertex,
  VERTEX_WORDS,
} from "../kernel/tables.js";
import { hasVertex, tileOf } from "./vertices.js";

/** A *lane* is one column of P: one of the target's taps, or after those the columns of its tile's portals, by its row. */
export const FAR_LANE = MOST_TAPS;
const LANES = MOST_TAPS + 1;
/** What reaches the portals is remembered for this many pairs of a tile and a lane. */
export const REMEMBERED = 8;

/** Multiplies the kernel's factors out, for the columns that one target taps. */
export class Columns {
  /** The result of the last `read`. */
  log = NaN;
  home = -1;
  tapCount = 0;
  /** Whether its only tap is itself, whose column is then right from afar too. */
  tapsItself = false;
  readonly weights = new Float64Array(MOST_TAPS);

  private tile = 0;
  /** That of the last read. */
  private lastTile = 0;
  private readonly columns = new Int32Array(MOST_TAPS);
  /** For each lane: ln of what each hub passes on to the column, for as many hubs as have been needed. */
  private readonly hubs: Float32Array;
  private readonly laneLength: number;
  private readonly hubCounts = new Int32Array(LANES);
  /** For each remembered pair: ln P at each of the tile's portals. */
  private readonly keys = new Int32Array(REMEMBERED);
  private readonly atPortals = new Float64Array(REMEMBERED * MOST_TILE_PORTALS);
  private newest = 0;

  /** @param simd At least `roomFor(tables)` floats, to copy the labels to. With them, sums are quicker and round differently. */
  constructor(
    private readonly tables: FieldTables,
    private readonly simd?: ProductRows,
  ) {
    const { floats } = tables.joint;
    this.laneLength = laneLengthOf(tables);
    this.hubs = simd?.floats.subarray(floats.length) ?? new Float32Array(LANES * this.laneLength);
    simd?.floats.set(floats);
  }

  /** Reads towards an inner vertex from now on. Pursuers of one target who aim in turn share all that it remembers. */
  select(home: number): void {
    if (home === this.home) return;
    const { ints, floats } = this.tables.triangles;
    const at = home * VERTEX_WORDS;
    this.home = home;
    this.tile = this.lastTile = ints[at + Vertex.tile];
    let count = 0;
    for (; count < MOST_TAPS && floats[at + Vertex.weights + count] > 0; count++) {
      this.columns[count] = (ints[at + Vertex.columns] >> (8 * count)) & 255;
      this.weights[count] = floats[at + Vertex.weights + count];
    }
    this.tapCount = count;
    this.tapsItself = ints[at + Vertex.wall] < 0 && ints[this.tile + Tile.firstVertex] + this.columns[0] === home;
    for (let lane = 0; lane < LANES; lane++) this.hubCounts[lane] = 0;
    for (let key = 0; key < REMEMBERED; key++) this.keys[key] = -1;
  }

  /** Sets `log` to ln P from an inner vertex. */
  read(vertex: number, lane: number): void {
    const { triangles } = this.tables;
    const { ints, floats } = triangles;
    const { atPortals } = this;
    if (!hasVertex(triangles, this.lastTile, vertex)) this.lastTile = tileOf(triangles, vertex);
    const tile = this.lastTile;
    const row = vertex - ints[tile + Tile.firstVertex];
    const portalCount = ints[tile + Tile.portalCount];
    const first = this.recall(tile, lane);
    if (row < portalCount) {
      this.log = atPortals[first + row];
      return;
    }
    this.log = NOTHING;
    if (tile === this.tile) this.readOwn(row, lane);
    let sum = this.log;
    const exits = ints[tile + Tile.exits] + (row - portalCount) * portalCount;
    for (let portal = 0; portal < portalCount; portal++) {
      const term = floats[exits + portal] + atPortals[first + portal];
      if (term > sum - FAINT) sum = logSum(sum, term);
    }
    this.log = sum;
  }

  /** Sets `log` to what the target's own tile has in a row: N for an inner vertex, and F for a portal. */
  private readOwn(row: number, lane: number): void {
    const { ints, floats } = this.tables.triangles;
    const { tile } = this;
    const portalCount = ints[tile + Tile.portalCount];
    if (lane === FAR_LANE) {
      const homeRow = this.home - ints[tile + Tile.firstVertex] - portalCount;
      this.log = row < portalCount ? floats[ints[tile + Tile.exits] + homeRow * portalCount + row] : NOTHING;
      return;
    }
    const stored = this.columns[lane] - portalCount;
    // A portal's column has its source at that portal, and reaches the rest of the tile by the exits.
    if (stored < 0) this.log = this.columns[lane] === row ? 0 : NOTHING;
    else this.log = floats[ints[tile + Tile.columns] + stored * ints[tile + Tile.vertexCount] + row];
  }

  /** Where in `atPortals` the values of a tile start. */
  private recall(tile: number, lane: number): number {
    // Tiles start at multiples of 8.
    const key = tile + lane;
    if (this.keys[this.newest] === key) return this.newest * MOST_TILE_PORTALS;
    for (let i = 0; i < REMEMBERED; i++) if (this.keys[i] === key) return i * MOST_TILE_PORTALS;
    const index = (this.newest = (this.newest + 1) % REMEMBERED);
    this.keys[index] = key;
    const hubCount = this.sharedHubs(tile);
    if (hubCount > this.hubCounts[lane]) this.reachHubs(lane, (hubCount + 3) & ~3);
    this.reachPortals(tile, lane, hubCount, index * MOST_TILE_PORTALS);
    return index * MOST_TILE_PORTALS;
  }

  private frontOf(tile: number): number {
    const { triangles, slots } = this.tables;
    return slots.ints[triangles.ints[tile + Tile.slot] * SLOT_WORDS + Slot.front];
  }

  /** Two tiles share the hubs of the front at which they were joined. */
  private sharedHubs(tile: number): number {
    const { ints } = this.tables.joint;
    let ours = this.frontOf(this.tile);
    let theirs = this.frontOf(tile);
    while (ours !== theirs) {
      if (ints[ours + Front.depth] >= ints[theirs + Front.depth]) ours = ints[ours + Front.parent];
      else theirs = ints[theirs + Front.parent];
      if (ours < 0) return 0;
    }
    return ints[ours + Front.hubCount];
  }

  private reachHubs(lane: number, hubCount: number): void {
    const { triangles, joint, slots, arrivalShift } = this.tables;
    const { ints, floats } = joint;
    const { hubs, tile, simd } = this;
    const first = lane * this.laneLength;
    const known = this.hubCounts[lane];
    for (let hub = known; hub < hubCount; hub++) hubs[first + hub] = NOTHING;
    let record = slots.ints[triangles.ints[tile + Tile.slot] * SLOT_WORDS + Slot.portals];
    for (let portal = 0; portal < triangles.ints[tile + Tile.portalCount]; portal++, record += PORTAL_WORDS) {
      this.readOwn(portal, lane);
      const source = this.log;
      const label = ints[record + Portal.label] + arrivalShift;
      const end = source > NOTHING / 2 ? Math.min(ints[record + Portal.labelLength], hubCount) : 0;
      if (simd !== undefined && end > known) {
        simd.add(floats.length + first + known, label + known, end - known, source);
        continue;
      }
      for (let hub = known; hub < end; hub++) {
        const term = source + floats[label + hub];
        if (term > hubs[first + hub] - FAINT) hubs[first + hub] = logSum(hubs[first + hub], term);
      }
    }
    this.hubCounts[lane] = hubCount;
  }

  private reachPortals(tile: number, lane: number, hubCount: number, result: number): void {
    const { triangles, joint, slots } = this.tables;
    const { ints, floats } = joint;
    const { hubs, simd } = this;
    const first = lane * this.laneLength;
    // Hubs are taken four at a time, so the next three, which the tiles do not share, are hidden meanwhile.
    const end = first + hubCount;
    const hidden0 = hubs[end];
    const hidden1 = hubs[end + 1];
    const hidden2 = hubs[end + 2];
    hubs[end] = hubs[end + 1] = hubs[end + 2] = NOTHING;
    let record = slots.ints[triangles.ints[tile + Tile.slot] * SLOT_WORDS + Slot.portals];
    for (let portal = 0; portal < triangles.ints[tile + Tile.portalCount]; portal++, record += PORTAL_WORDS) {
      const label = ints[record + Portal.label];
      const count = Math.min(ints[record + Portal.labelLength], hubCount);
      let sum = NOTHING;
      if (simd !== undefined && count > 0) {
        sum = Math.log(simd.dot(label, floats.length + first, count)) + simd.floats[0];
      } else {
        for (let hub = count - 1; hub >= 0; hub--) {
          const term = floats[label + hub] + hubs[first + hub];
          if (term > sum - FAINT) sum = logSum(sum, term);
        }
      }
      this.atPortals[result + portal] = sum;
    }
    hubs[end] = hidden0;
    hubs[end + 1] = hidden1;
    hubs[end + 2] = hidden2;
  }
}

/** How many floats a copy of the labels and the hubs of every lane take. */
export function roomFor(tables: FieldTables): number {
  return tables.joint.floats.length + LANES * laneLengthOf(tables);
}

/** A multiple of 4 that is at least 3 more than any tile's hubs. */
function laneLengthOf({ joint, slots }: FieldTables): number {
  let most = 0;
  for (let at = 0; at < slots.ints.length; at += SLOT_WORDS) {
    if (slots.ints[at + Slot.island] >= 0)
      most = Math.max(most, joint.ints[slots.ints[at + Slot.front] + Front.hubCount]);
  }
  return (most + 6) & ~3;
}
