import { type FieldTables, hasTriangle } from "../../kernel/tables.js";
import { Link, LINK_WORDS } from "../../kernel/terrainTables.js";
import { findFooting, footingGap } from "../../mesh/nearestFloor.js";
import { Spot } from "../../mesh/spot.js";
import { endOf, startOf } from "../../mesh/walk.js";
import { Way } from "../../steering/course.js";
import { takeLinkEnd } from "../../steering/terrain.js";
import { nextSpoke, spokeOf, takeVertex, vertexAhead } from "../../steering/vertices.js";
import type { Records } from "../state/crowdBackend.js";
import { AGENT_INTS, AGENT_REALS, AgentFlag, AgentInt, AgentMode, AgentReal } from "../state/records.js";
import { Jam, Tolling } from "./jam.js";
import { isAtTarget } from "./reconsiderWays.js";
import { SAME_WAY, Standstills } from "./standstills.js";
import type { Tolls } from "./tolledTables.js";
import { homeAt, meanEdgeAt, wayAhead } from "./wayAhead.js";

/** An agent is held up when others keep it below this share of the speed that it wishes. */
const HELD_UP = 0.5;
/** In radii: how near an agent is to a link to show that it can be entered, and to another layer's floor to be in the way. */
const NEAR = 2;

const HINDERED = AgentFlag.held | AgentFlag.jostled;

/** One count follows the ways of at most so many who are at a standstill. */
const MOST_TRACED = 16;

const aimed = new Spot();
const feet = new Spot();
const found = new Spot();
const spot = new Spot();

/** Some agents' records, from `first` up to `end`. */
export interface Batch {
  readonly records: Records;
  readonly first: number;
  readonly end: number;
  /** The slot of the first. */
  readonly firstSlot: number;
  /** Whether they are from before a re-bake, and so name triangles of the old floor. */
  readonly isOutdated: boolean;
}

/** Where agents are held up. Each round counts every agent once. */
export class Jams {
  private vertices = new Map<number, Jam & { place: Spot; layer: number }>();
  /** By the link's place in `field.links`. */
  private links = new Map<number, Jam>();
  /** The links that somebody has got onto in this round. */
  private readonly passable = new Set<number>();
  private readonly standstills = new Standstills();
  /** The vertices from which this count has followed a way. */
  private readonly traced = new Set<number>();
  /** Of the agent at hand. */
  private readonly agent = {
    wishX: 0.5,
    wishZ: 0.5,
    wished: 0.5,
    made: 0.5,
    radius: 0.5,
    isHeld: false,
    isStuck: false,
  };

  get tolls(): Tolls {
    const tolls = { vertices: new Map<number, number>(), links: new Map<number, number>() };
    for (const [vertex, { charged, size }] of this.vertices)
      if (charged > 0) tolls.vertices.set(vertex, charged / size);
    for (const [source, { charged }] of this.links) tolls.links.set(source, charged);
    return tolls;
  }

  get isEmpty(): boolean {
    return this.vertices.size + this.links.size === 0;
  }

  count(layers: readonly FieldTables[], { records, first, end, firstSlot, isOutdated }: Batch): void {
    const { reals, ints } = records;
    const { agent } = this;
    this.traced.clear();
    for (let slot = first; slot < end; slot++) {
      const real = slot * AGENT_REALS;
      const int = slot * AGENT_INTS;
      const way = ints[int + AgentInt.way];
      const flags = ints[int + AgentInt.flags];
      if (way === Way.none || isAtTarget(records, slot)) continue;
      if (ints[int + AgentInt.modes] & AgentMode.paused || ints[int + AgentInt.id] === 0) continue;
      const own = layers[ints[int + AgentInt.layer]];
      if (way === Way.crossing) {
        this.passable.add(sourceOf(own, ints[int + AgentInt.lastLink]));
        continue;
      }

      const wishX = (agent.wishX = reals[real + AgentReal.wishX]);
      const wishZ = (agent.wishZ = reals[real + AgentReal.wishZ]);
      // One who waits its turn at a link's entry has braked, but would walk on.
      const isWaiting = way === Way.link && reals[real + AgentReal.crossed] < 0;
      agent.wished = isWaiting ? reals[real + AgentReal.maxSpeed] : Math.sqrt(wishX * wishX + wishZ * wishZ);
      if (agent.wished === 0) continue;
      const progress = reals[real + AgentReal.velocityX] * wishX + reals[real + AgentReal.velocityZ] * wishZ;
      // One who only gathers speed, or turns, loses nothing to others.
      agent.made = isWaiting ? 0 : flags & HINDERED ? progress / agent.wished : agent.wished;
      agent.isHeld = agent.made < HELD_UP * agent.wished;
      if (!agent.isHeld && this.isEmpty) continue;
      agent.radius = reals[real + AgentReal.radius];
      feet.x = reals[real + AgentReal.x];
      feet.y = reals[real + AgentReal.y];
      feet.z = reals[real + AgentReal.z];
      feet.triangle = ints[int + AgentInt.triangle];
      if (isOutdated) {
        findFooting(own, own.root, feet, found);
        feet.copy(found);
      }
      const ownSlot = firstSlot + slot - first;
      if (agent.isHeld) this.standstills.noteHeld(ownSlot, feet, agent.radius);
      agent.isStuck = this.standstills.isStuck(ownSlot);
      const layer = ints[int + AgentInt.layer];
      if (way === Way.link && !isOutdated) this.countAtLink(own, ints[int + AgentInt.link], layer, isWaiting);
      this.countAhead(own, feet, layer);
      if (!agent.isHeld) continue;
      this.countElsewhere(layers);
      if (!agent.isStuck) continue;
      aimed.x = reals[real + AgentReal.aimedX];
      aimed.y = reals[real + AgentReal.aimedY];
      aimed.z = reals[real + AgentReal.aimedZ];
      this.blockWay(own, layer, ownSlot);
    }
  }

  /** Ends a round that has taken so many seconds. */
  close(elapsed: number): void {
    this.standstills.nextRound();
    for (const source of this.passable) this.links.delete(source);
    this.passable.clear();
    for (const jams of [this.vertices, this.links]) {
      for (const [key, jam] of jams) {
        jam.close(elapsed);
        if (jam.isOver) jams.delete(key);
      }
    }
  }

  /**
   * Carries the jams over to a new field.
   *
   * @param placeOf The new place in `field.links` of each link, or -1.
   */
  follow(layers: readonly FieldTables[], placeOf: (source: number) => number): void {
    const { vertices, links } = this;
    this.vertices = new Map();
    for (const jam of vertices.values()) {
      const tables = layers[jam.layer] ?? layers[0];
      findFooting(tables, tables.root, jam.place, found);
      if (footingGap(jam.place, found) > jam.size ** 2) continue;
      const vertex = homeAt(tables, found);
      if (jam.seconds >= (this.vertices.get(vertex)?.seconds ?? 0)) this.vertices.set(vertex, jam);
    }
    this.links = new Map([...links].map(([source, jam]) => [placeOf(source), jam]));
    this.links.delete(-1);
    this.passable.clear();
  }

  /** A queue makes the link's entry dear, which those at its head have passed. Only a link that is blocked is dear itself. */
  private countAtLink(tables: FieldTables, link: number, layer: number, isWaiting: boolean): void {
    takeLinkEnd(tables, link, Link.entry, found);
    if (isWaiting) this.countAt(tables, homeAt(tables, found), layer);
    else if (!this.agent.isHeld && footingGap(feet, found) < (NEAR * this.agent.radius) ** 2)
      this.passable.add(sourceOf(tables, link));
  }

  /** Blocks the next stretch of the kernel's way from `feet` to `aimed`, whichever way the agent runs just now. */
  private blockWay(tables: FieldTables, layer: number, slot: number): void {
    const { traced, links } = this;
    const start = homeAt(tables, feet);
    if (traced.size === MOST_TRACED || traced.has(start) || (this.vertices.get(start)?.moving ?? 0) > 0) return;
    traced.add(start);
    const { way, link } = wayAhead(tables, feet, aimed);
    if (way.length === 0 || way.some((each) => (this.vertices.get(each)?.moving ?? 0) > 0)) return;
    takeVertex(tables, way.at(-1)!, spot);
    const [wishX, wishZ] = [spot.x - feet.x, spot.z - feet.z];
    if (!this.standstills.isSameWay(slot, wishX, wishZ)) return;
    const jams = way.slice(0, link < 0 ? undefined : -1).map((each) => this.jamAt(tables, each, layer));
    if (link >= 0) {
      const source = sourceOf(tables, link);
      jams.push(links.set(source, links.get(source) ?? new Jam(0)).get(source)!);
    }
    for (const jam of jams) {
      this.add(jam);
      Object.assign(jam, { wishX, wishZ, blocked: Tolling.blockedRounds });
    }
  }

  /** A toll on an agent's own place is paid whichever way it goes. So it counts at the vertices that lie before it. */
  private countAhead(tables: FieldTables, onFloor: Spot, layer: number): void {
    const { triangles } = tables;
    const { floats } = triangles;
    const { wishX, wishZ } = this.agent;
    const home = homeAt(tables, onFloor);
    const first = spokeOf(triangles, home);
    const here = feet.x * wishX + feet.z * wishZ;
    if (floats[startOf(first)] * wishX + floats[startOf(first) + 1] * wishZ > here) this.countAt(tables, home, layer);
    let spoke = first;
    do {
      const vertex = vertexAhead(triangles, spoke);
      const isAhead = floats[endOf(spoke)] * wishX + floats[endOf(spoke) + 1] * wishZ > here;
      if (vertex >= 0 && isAhead) this.countAt(tables, vertex, layer);
      spoke = nextSpoke(triangles, spoke);
    } while (spoke !== first);
  }

  /** Those of other profiles are held up by the same jam, though they may have a mesh of their own there. */
  private countElsewhere(layers: readonly FieldTables[]): void {
    for (let layer = 0; layer < layers.length; layer++) {
      const tables = layers[layer];
      if (hasTriangle(tables, feet.triangle) || layers.indexOf(tables) < layer) continue;
      findFooting(tables, tables.root, feet, found);
      if (footingGap(feet, found) < (NEAR * this.agent.radius) ** 2) this.countAhead(tables, found, layer);
    }
  }

  private countAt(tables: FieldTables, vertex: number, layer: number): void {
    const jam = this.agent.isHeld ? this.jamAt(tables, vertex, layer) : this.vertices.get(vertex);
    if (jam !== undefined) this.add(jam);
  }

  private jamAt(tables: FieldTables, vertex: number, layer: number): Jam {
    let jam = this.vertices.get(vertex);
    if (jam !== undefined) return jam;
    const place = new Spot();
    takeVertex(tables, vertex, place);
    place.y = feet.y;
    this.vertices.set(vertex, (jam = Object.assign(new Jam(meanEdgeAt(tables, vertex)), { place, layer })));
    return jam;
  }

  private add(jam: Jam): void {
    const { wishX, wishZ, wished, made, isHeld } = this.agent;
    if (isHeld) {
      jam.wishX = wishX;
      jam.wishZ = wishZ;
    } else if (wishX * jam.wishX + wishZ * jam.wishZ < SAME_WAY * wished * Math.sqrt(jam.wishX ** 2 + jam.wishZ ** 2)) {
      return;
    }
    if (!this.agent.isStuck) jam.moving = Tolling.movingRounds;
    jam.count++;
    jam.wished += wished;
    jam.made += made;
  }
}

function sourceOf({ links }: FieldTables, link: number): number {
  return links.ints[link * LINK_WORDS + Link.source];
}
