import { homeOf } from "../kernel/home.js";
import type { FieldTables } from "../kernel/tables.js";
import { TRIANGLE_WORDS } from "../mesh/meshTables.js";
import { Spot } from "../mesh/spot.js";
import { edgeAfter, edgeBefore, endOf, startOf, twinOf } from "../mesh/walk.js";
import type { KlReader } from "./kl.js";
import { hasToll } from "./tolls.js";
import { costAt, isInTile, nextSpoke, spokeOf, takeVertex, vertexAhead, vertexAt } from "./vertices.js";

/** The walk keeps this share of an edge away from its ends, so that rounding never puts it through a wall. */
export const EDGE_MARGIN = 0.125;

export const Phase = { inTriangle: 0, atVertex: 1, roundingWall: 2 } as const;

/** Walks down the gradient of KL through the Delaunay triangles, one crossing at a time. */
export class Descent {
  /** How far the walk has come. The line from each point to the next lies within one triangle. */
  readonly point = new Spot();
  phase: number = Phase.inTriangle;
  /** The inner vertex that it is at. */
  vertex = -1;
  /** KL where it began. */
  startValue = NaN;

  private triangle = 0;
  /** The corner that faces the side by which it came into the triangle, or -1. */
  private apex = -1;
  /** For each corner: KL, the walk's barycentric share, and how fast that share grows downhill. */
  private readonly values = new Float64Array(3);
  private readonly shares = new Float64Array(3);
  private readonly rates = new Float64Array(3);
  /** While rounding a wall vertex: the spoke that it is on, the one that it leaves by, and which way that lies. */
  private spoke = 0;
  private lastSpoke = 0;
  private isOnward = false;

  constructor(
    private readonly tables: FieldTables,
    private readonly kl: KlReader,
  ) {}

  /** Begins at a spot of the Delaunay mesh, towards the home that the reader has selected. */
  start(from: Spot): void {
    const { values, shares } = this;
    this.enterWhole(from.triangle);
    this.takeShares(from);
    this.point.copy(from);
    this.startValue = shares[0] * values[0] + shares[1] * values[1] + shares[2] * values[2];
    this.phase = Phase.inTriangle;
  }

  /** Takes one step. Returns false at a minimum. */
  advance(): boolean {
    if (this.phase === Phase.roundingWall) this.roundWall();
    else if (this.phase === Phase.inTriangle) this.crossTriangle();
    else return this.leaveVertex();
    return true;
  }

  /** Whether it is in a tile, or at one of its portals. */
  isBeside(tile: number): boolean {
    const { triangles } = this.tables;
    if (this.phase === Phase.roundingWall) return false;
    if (this.phase === Phase.inTriangle) return isInTile(triangles, this.triangle, tile);
    const first = spokeOf(triangles, this.vertex);
    let spoke = first;
    while (!isInTile(triangles, spoke >> 2, tile)) {
      spoke = nextSpoke(triangles, spoke);
      if (spoke === first) return false;
    }
    return true;
  }

  /** Goes on from where it is, after the reader has changed its sum. */
  reread(): void {
    const { apex } = this;
    if (this.phase === Phase.inTriangle) this.enterWhole(this.triangle);
    this.apex = apex;
  }

  private enterWhole(triangle: number): void {
    this.triangle = triangle;
    this.apex = -1;
    for (let corner = 0; corner < 3; corner++) {
      this.kl.read(4 * triangle + corner);
      this.values[corner] = this.kl.value;
    }
    this.takeRates();
  }

  private takeShares(spot: Spot): void {
    const { floats } = this.tables.triangles;
    const { shares } = this;
    const at = this.triangle * TRIANGLE_WORDS;
    for (let corner = 0; corner < 3; corner++) {
      const b = at + 2 * ((corner + 1) % 3);
      const c = at + 2 * ((corner + 2) % 3);
      const area = (floats[b] - spot.x) * (floats[c + 1] - spot.z) - (floats[b + 1] - spot.z) * (floats[c] - spot.x);
      shares[corner] = Math.max(area, 1e-30);
    }
    const whole = shares[0] + shares[1] + shares[2];
    for (let corner = 0; corner < 3; corner++) shares[corner] /= whole;
  }

  /** A share's gradient is its opposite side turned a quarter, so the rates need no division by the area. */
  private takeRates(): void {
    const { floats } = this.tables.triangles;
    const { values, rates } = this;
    const at = this.triangle * TRIANGLE_WORDS;
    const caX = floats[at] - floats[at + 4];
    const caZ = floats[at + 1] - floats[at + 5];
    const abX = floats[at + 2] - floats[at];
    const abZ = floats[at + 3] - floats[at + 1];
    const fallX = (values[0] - values[1]) * caX + (values[0] - values[2]) * abX;
    const fallZ = (values[0] - values[1]) * caZ + (values[0] - values[2]) * abZ;
    rates[1] = caX * fallX + caZ * fallZ;
    rates[2] = abX * fallX + abZ * fallZ;
    rates[0] = -rates[1] - rates[2];
  }

  private crossTriangle(): void {
    const { values, shares, rates, apex } = this;
    // A gradient knows nothing of what it costs to go down, so tolled ground is crossed along its edges.
    if (this.tables.hasTolls && hasToll(this.tables.triangles, this.triangle)) {
      return apex >= 0 ? this.slideDownSide(apex) : this.arriveAt(homeOf(this.tables.triangles, this.point));
    }
    // Where the gradients on both sides of an edge point at it, the walk slides down the edge.
    if (apex >= 0 && rates[apex] <= 0) return this.slideDownSide(apex);
    let facing = -1;
    let time = Infinity;
    for (let corner = 0; corner < 3; corner++) {
      if (rates[corner] >= 0 || shares[corner] >= -rates[corner] * time) continue;
      time = -shares[corner] / rates[corner];
      facing = corner;
    }
    if (facing < 0) return this.slideDownSide(0);
    const from = (facing + 1) % 3;
    const to = (facing + 2) % 3;
    const twin = twinOf(this.tables.triangles, 4 * this.triangle + from);
    if (twin < 0) return this.slideDownSide(facing);

    const along = Math.min(Math.max(shares[to] + time * rates[to], 0), 1);
    const kept = Math.min(Math.max(along, EDGE_MARGIN), 1 - EDGE_MARGIN);
    const { floats } = this.tables.triangles;
    const at = this.triangle * TRIANGLE_WORDS;
    this.point.x = floats[at + 2 * from] + kept * (floats[at + 2 * to] - floats[at + 2 * from]);
    this.point.z = floats[at + 2 * from + 1] + kept * (floats[at + 2 * to + 1] - floats[at + 2 * from + 1]);

    const fromValue = values[from];
    const toValue = values[to];
    const side = twin & 3;
    this.triangle = twin >> 2;
    this.apex = (side + 2) % 3;
    this.kl.read(4 * this.triangle + this.apex);
    values[side] = toValue;
    shares[side] = along;
    values[(side + 1) % 3] = fromValue;
    shares[(side + 1) % 3] = 1 - along;
    values[this.apex] = this.kl.value;
    shares[this.apex] = 0;
    this.takeRates();
  }

  /** Goes to the lower end of the side that faces a corner. */
  private slideDownSide(facing: number): void {
    const from = (facing + 1) % 3;
    const to = (facing + 2) % 3;
    const lower = this.values[from] <= this.values[to] ? from : to;
    const { triangles } = this.tables;
    const edge = 4 * this.triangle + lower;
    if (vertexAt(triangles, edge) >= 0) return this.arriveAt(vertexAt(triangles, edge));
    const other = from + to - lower;
    const inner = vertexAt(triangles, 4 * this.triangle + other) >= 0 ? other : facing;
    this.phase = Phase.roundingWall;
    this.spoke = inner === (lower + 1) % 3 ? edge : nextSpoke(triangles, edge);
    this.lastSpoke = this.kl.readWall(edge);
    let ahead = this.spoke;
    while (ahead >= 0 && ahead !== this.lastSpoke) ahead = twinOf(triangles, edgeBefore(ahead));
    this.isOnward = ahead >= 0;
    this.hugWall();
  }

  /** Passes a wall vertex spoke by spoke, close to it, and leaves by the spoke that gives it its value. */
  private roundWall(): void {
    const { spoke } = this;
    const { triangles } = this.tables;
    if (spoke === this.lastSpoke) return this.arriveAt(vertexAhead(triangles, spoke));
    this.spoke = this.isOnward ? twinOf(triangles, edgeBefore(spoke)) : edgeAfter(twinOf(triangles, spoke));
    this.hugWall();
  }

  private hugWall(): void {
    const { floats } = this.tables.triangles;
    const wall = startOf(this.spoke);
    const inner = endOf(this.spoke);
    this.point.x = floats[wall] + EDGE_MARGIN * (floats[inner] - floats[wall]);
    this.point.z = floats[wall + 1] + EDGE_MARGIN * (floats[inner + 1] - floats[wall + 1]);
  }

  private arriveAt(vertex: number): void {
    this.phase = Phase.atVertex;
    this.vertex = vertex;
    takeVertex(this.tables, vertex, this.point);
  }

  /** Takes the steepest edge, or a triangle beside it whose own gradient leads away from the vertex. */
  private leaveVertex(): boolean {
    const { kl, vertex } = this;
    const { triangles } = this.tables;
    kl.readInner(vertex);
    const here = kl.value;
    const first = spokeOf(triangles, vertex);
    let steepest = 0;
    let best = -1;
    let spoke = first;
    do {
      const neighbour = vertexAhead(triangles, spoke);
      if (neighbour >= 0) kl.readInner(neighbour);
      if (neighbour >= 0 && here - kl.value > steepest * triangles.floats[costAt(spoke)]) {
        steepest = (here - kl.value) / triangles.floats[costAt(spoke)];
        best = spoke;
      }
      spoke = nextSpoke(triangles, spoke);
    } while (spoke !== first);
    if (best < 0) return false;
    if (this.leadsInto(best) || this.leadsInto(edgeAfter(twinOf(triangles, best)))) this.crossTriangle();
    else this.arriveAt(vertexAhead(triangles, best));
    return true;
  }

  /** Enters a triangle at a corner if its gradient leads inside. One that touches a wall slopes away from it, and is not tried. */
  private leadsInto(spoke: number): boolean {
    const { shares, rates } = this;
    const { triangles } = this.tables;
    const corner = spoke & 3;
    const next = (corner + 1) % 3;
    const last = (corner + 2) % 3;
    if (vertexAhead(triangles, spoke) < 0 || vertexAt(triangles, edgeBefore(spoke)) < 0) return false;
    if (this.tables.hasTolls && hasToll(triangles, spoke >> 2)) return false;
    this.enterWhole(spoke >> 2);
    if (rates[next] <= 0 || rates[last] <= 0) return false;
    shares[corner] = 1;
    shares[next] = shares[last] = 0;
    this.phase = Phase.inTriangle;
    return true;
  }
}
