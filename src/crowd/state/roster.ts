import { Way } from "../../steering/course.js";
import type { TableChange } from "../../bake/tables/store.js";
import type { FieldTables } from "../../kernel/tables.js";
import type { Point } from "../../mesh/geometry.js";
import { NavError } from "../../mesh/navError.js";
import { Spot } from "../../mesh/spot.js";
import { standOnFloor } from "../../mesh/nearestFloor.js";
import type { Words } from "../../mesh/words.js";
import { type AgentParameters, type AllParameters, isIntParameter, PARAMETER_NAMES } from "../parameters.js";
import type { Interim } from "../world/interim.js";
import { halt } from "./halt.js";
import { Tiers } from "./tiers.js";
import { LinkLog } from "./linkLog.js";
import { NewsList } from "./newsList.js";
import { Packs } from "./packs.js";
import {
  AGENT_INTS,
  AGENT_REALS,
  AgentFlag,
  AgentInt,
  AgentMode,
  AgentReal,
  GOAL_INTS,
  GOAL_REALS,
  GoalInt,
  GoalKind,
  News,
  OrderKind,
} from "./records.js";
import { SlotSet } from "./slotSet.js";
import { Edit, SlotTable } from "./slotTable.js";

/** The `linkGate` of an agent that nobody watches. */
const OPEN_GATE = 2 ** 31 - 1;

/** The CPU's limit, which keeps the records within about two gigabytes. */
export const MOST_AGENTS = 2 ** 22;

const spot = new Spot();

/** Every agent and goal of one crowd, by slot. It trusts its callers to have checked their input. */
export class Roster {
  readonly agents = new SlotTable(AGENT_REALS, AGENT_INTS);
  readonly goals = new SlotTable(GOAL_REALS, GOAL_INTS);
  readonly news = new NewsList();
  /** Whether any agent has left the floor, or come back to it, since events were last announced. */
  hasFloorNews = false;
  /** Legs begun, and legs that needed the way out of a stall. */
  readonly counts = { trips: 0, stalledTrips: 0 };
  readonly linkLog = new LinkLog();
  readonly tiers = new Tiers();
  readonly packs = new Packs();
  /** The slots that have an `Agent`. A back end that works elsewhere brings back only their records. */
  readonly watched = new SlotSet();
  /** The `News` that the game wants of agents that are not watched. A back end may leave out the rest. */
  heardOfMembers = 0;
  /** Whether the back end works elsewhere, so that an agent that is not watched has only its last checkpoint here. */
  isRemote = false;
  /** The back end may change this. */
  mostAgents = MOST_AGENTS;
  /** For each layer, the obstacles that its tables do not hold yet, from `packBlockers`. Null if there are none at all. */
  blockers: readonly (Words | null)[] | null = null;
  /** Those of layer 0. Like the others, they are replaced by `Backend.swapTables`, so do not keep them. */
  tables: FieldTables;
  /** Whether the ground of any layer differs from plain floor. */
  hasGrounds = false;
  /** Whether any agent has been given another profile since the last step. */
  hasProfileNews = false;
  layers: readonly FieldTables[] = [];
  /** Whether any agent has ever only steered. */
  hasBodies = false;
  /** How many goals hold an order. */
  orderCount = 0;
  /** The first order brings it. It makes an `OrderPhase`, for the CPU. */
  createOrderPhase: (() => unknown) | null = null;
  /** How many agents may have been given somewhere new to go since the last step. */
  departures = 0;
  private serial = 0;

  constructor(
    layers: readonly FieldTables[],
    readonly avoidance = false,
  ) {
    this.tables = layers[0];
    this.takeLayers(layers);
  }

  /** The origin stays the same. A layer that has gone stays as layer 0, since agents may still name it. */
  takeLayers(layers: readonly FieldTables[]): void {
    this.layers = Array.from({ length: Math.max(layers.length, this.layers.length) }, (_, i) => layers[i] ?? layers[0]);
    this.tables = layers[0];
    this.hasGrounds = layers.some(({ hasGrounds }) => hasGrounds);
  }

  /** The tables of the layer on which an agent stands. */
  tablesOf(slot: number): FieldTables {
    return this.layers[this.agents.ints[slot * AGENT_INTS + AgentInt.layer]];
  }

  tablesOfGoal(goal: number): FieldTables {
    return this.layers[this.goals.ints[goal * GOAL_INTS + GoalInt.layer]];
  }

  blockersOf(slot: number): Words | null {
    return this.blockers === null ? null : this.blockers[this.agents.ints[slot * AGENT_INTS + AgentInt.layer]];
  }

  /** Every agent has a goal on its layer. */
  usesLayer(layer: number): boolean {
    const { ints, end } = this.goals;
    for (let goal = 0; goal < end; goal++) if (ints[goal * GOAL_INTS + GoalInt.layer] === layer) return true;
    return false;
  }

  /** Its goal must be on the same layer by the next step. */
  setProfile(slot: number, layer: number): void {
    this.setInt(slot, AgentInt.profile, layer);
    this.hasProfileNews = true;
  }

  /** A number for an id or a leg. It is never 0, and repeats only after 2³⁰ others. */
  nextSerial(): number {
    this.serial = (this.serial % 0x3fffffff) + 1;
    return this.serial;
  }

  checkRoom(count: number): void {
    if (this.agents.size + count <= this.mostAgents) return;
    throw new NavError(
      `This crowd holds at most ${this.mostAgents} agents, and has ${this.agents.size}, so ${count} more do not fit. ` +
        "Share them among several crowds.",
    );
  }

  addAgent(point: Point, parameters: AllParameters, goal: number): number {
    const slot = this.agents.take();
    this.agents.ints[slot * AGENT_INTS + AgentInt.id] = this.nextSerial();
    for (const name of PARAMETER_NAMES) this.setParameter(slot, name, parameters[name]);
    this.setGoal(slot, goal);
    this.setInt(slot, AgentInt.profile, this.goals.ints[goal * GOAL_INTS + GoalInt.layer]);
    this.setInt(slot, AgentInt.linkGate, OPEN_GATE);
    this.place(slot, point);
    return slot;
  }

  removeAgent(slot: number): void {
    this.leaveTier(slot);
    this.agents.release(slot);
    this.watched.delete(slot);
  }

  idOf(slot: number): number {
    return this.agents.ints[slot * AGENT_INTS + AgentInt.id];
  }

  /** Stands the agent on the floor at a world point, at rest, and has it begin its leg anew. */
  place(slot: number, point: Point): void {
    const { reals, ints } = this.agents;
    ints[slot * AGENT_INTS + AgentInt.layer] = ints[slot * AGENT_INTS + AgentInt.profile];
    standOnFloor(this.tablesOf(slot), point, spot);
    const real = slot * AGENT_REALS;
    reals[real + AgentReal.x] = reals[real + AgentReal.bodyX] = spot.x;
    reals[real + AgentReal.y] = reals[real + AgentReal.bodyY] = spot.y;
    reals[real + AgentReal.z] = reals[real + AgentReal.bodyZ] = spot.z;
    if (ints[slot * AGENT_INTS + AgentInt.way] === Way.crossing) ints[slot * AGENT_INTS + AgentInt.linkTurns]++;
    halt(this.agents, slot);
    this.setOnFloor(slot, true);
    ints[slot * AGENT_INTS + AgentInt.leg] = 0;
    this.countDeparture(slot);
    ints[slot * AGENT_INTS + AgentInt.flags] &= ~AgentFlag.berthing;
    ints[slot * AGENT_INTS + AgentInt.triangle] = spot.triangle;
    this.agents.markEdited(slot, Edit.whole);
  }

  /** Gives a velocity to an agent that has just been placed. */
  launch(slot: number, { x, z }: Point): void {
    const { reals } = this.agents;
    const real = slot * AGENT_REALS;
    const scale = Math.min(reals[real + AgentReal.maxSpeed] / Math.max(Math.hypot(x, z), 1e-30), 1);
    reals[real + AgentReal.velocityX] = reals[real + AgentReal.strideX] = scale * x;
    reals[real + AgentReal.velocityZ] = reals[real + AgentReal.strideZ] = scale * z;
  }

  isOnFloor(slot: number): boolean {
    return (this.agents.ints[slot * AGENT_INTS + AgentInt.flags] & AgentFlag.offFloor) === 0;
  }

  setOnFloor(slot: number, isOnFloor: boolean): void {
    if (isOnFloor === this.isOnFloor(slot)) return;
    this.agents.ints[slot * AGENT_INTS + AgentInt.flags] ^= AgentFlag.offFloor;
    this.hasFloorNews = true;
  }

  setParameter(slot: number, name: keyof AgentParameters, value: number | boolean): void {
    const decidesTier = name === "radius" || name === "avoidanceGroup";
    if (decidesTier) this.leaveTier(slot);
    if (isIntParameter(name)) this.agents.ints[slot * AGENT_INTS + AgentInt[name]] = Number(value);
    else this.agents.reals[slot * AGENT_REALS + AgentReal[name]] = Number(value);
    if (decidesTier) this.enterTier(slot);
    this.agents.markEdited(slot, Edit.settings);
  }

  setMode(slot: number, name: keyof typeof AgentMode, isOn: boolean): void {
    const modes = this.agents.ints[slot * AGENT_INTS + AgentInt.modes];
    this.setInt(slot, AgentInt.modes, isOn ? modes | AgentMode[name] : modes & ~AgentMode[name]);
    this.hasBodies ||= name === "steerOnly" && isOn;
  }

  setBody(slot: number, point: Point): void {
    const { reals } = this.agents;
    const { origin } = this.tables;
    reals[slot * AGENT_REALS + AgentReal.bodyX] = point.x - origin.x;
    reals[slot * AGENT_REALS + AgentReal.bodyY] = point.y - origin.y;
    reals[slot * AGENT_REALS + AgentReal.bodyZ] = point.z - origin.z;
    this.agents.markEdited(slot, Edit.settings);
  }

  setGoal(slot: number, goal: number): void {
    this.setInt(slot, AgentInt.goal, goal);
    this.countDeparture(slot);
  }

  /** @param field One of the settings in `AgentInt`. */
  setInt(slot: number, field: number, value: number): void {
    this.agents.ints[slot * AGENT_INTS + field] = value;
    this.agents.markEdited(slot, Edit.settings);
  }

  addGoal(layer: number): number {
    const slot = this.goals.take();
    this.goals.ints[slot * GOAL_INTS + GoalInt.layer] = layer;
    this.goals.ints[slot * GOAL_INTS + GoalInt.triangle] = this.goals.ints[slot * GOAL_INTS + GoalInt.next] = -1;
    this.goals.ints[slot * GOAL_INTS + GoalInt.leg] = this.nextSerial();
    return slot;
  }

  /** @param kind A `News`. */
  noteNews(slot: number, kind: number): void {
    const { ints } = this.agents;
    const int = slot * AGENT_INTS;
    const legOrLink = ints[int + (kind === News.entry ? AgentInt.lastLink : AgentInt.leg)];
    this.news.add(kind, slot, ints[int + AgentInt.id], legOrLink, ints[int + AgentInt.linkSwaps]);
  }

  private countDeparture(slot: number): void {
    const { ints } = this.goals;
    const goal = this.agents.ints[slot * AGENT_INTS + AgentInt.goal] * GOAL_INTS;
    if (ints[goal + GoalInt.kind] !== GoalKind.none || ints[goal + GoalInt.order] !== OrderKind.none) this.departures++;
  }

  /** An agent with no radius is in no tier. */
  private enterTier(slot: number): void {
    const { reals, ints } = this.agents;
    const radius = reals[slot * AGENT_REALS + AgentReal.radius];
    const group = ints[slot * AGENT_INTS + AgentInt.avoidanceGroup];
    if (radius > 0) ints[slot * AGENT_INTS + AgentInt.tier] = this.tiers.enter(radius, group);
  }

  private leaveTier(slot: number): void {
    const { reals, ints } = this.agents;
    if (reals[slot * AGENT_REALS + AgentReal.radius] > 0) this.tiers.leave(ints[slot * AGENT_INTS + AgentInt.tier]);
  }
}

/** Moves the agents of a roster. */
export interface Backend {
  /** Takes in the roster's edits, and advances by `count` steps of `dt` seconds each. */
  step(dt: number, count: number): void;
  /** Does all that needs the present tables, which are about to be written over. Each layer has its own interim. */
  leaveTables(interims: readonly (Interim | null)[]): void;
  /** Gives the roster new tables, and stands the agents and goals that the change touches on their floor. */
  swapTables(change: TableChange): void;
  /** For a back end whose results come late: the seconds that it has stepped beyond what the roster shows. */
  readonly lag?: number;
  /** For the same: resolves once the roster shows every step so far. */
  syncAsync?(): Promise<void>;
  dispose(): void;
}
