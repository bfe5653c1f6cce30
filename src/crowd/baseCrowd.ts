import type { NavLink } from "../bake/links.js";
import type { ProfileOptions } from "../bake/profiles.js";
import { checkWhole, NavField } from "../field/navField.js";
import { checkBoolean, checkNotNegative, checkOptions, checkPoint, describe } from "../mesh/checks.js";
import type { NavArea } from "../mesh/features/areas.js";
import type { NavObstacle } from "../mesh/features/shapes.js";
import type { NavGeometry, Point } from "../mesh/geometry.js";
import { NavError } from "../mesh/navError.js";
import { Agent } from "./agent.js";
import { slotsWithin } from "./agentsWithin.js";
import { announceEvents, type SlotListener } from "./announceEvents.js";
import type { Traffic } from "./congestion/traffic.js";
import { CpuBackend } from "./step/cpuBackend.js";
import { Goal, LiveGoals } from "./goal.js";
import type { AgentOptions, CrowdOptions, CrowdStats } from "./crowdOptions.js";
import { completeModes, completeParameters } from "./parameters.js";
import type { CrowdBackend } from "./state/crowdBackend.js";
import { Roster } from "./state/roster.js";
import { takeOverOnCpu } from "./takeOver.js";
import type { Area } from "./world/area.js";
import { completeAddedFloor, type FloorPiece, type FloorPieceOptions } from "./world/floorPiece.js";
import type { Link } from "./world/link.js";
import type { Door, Obstacle } from "./world/obstacle.js";
import { layerOf, type Profile } from "./world/profile.js";
import { World } from "./world/world.js";

/** A longer frame is cut into equal steps, in seconds. */
const LONGEST_STEP = 1 / 15;
/** Time beyond this many steps is dropped, so that a tab that comes back does not stall the game. */
const MOST_STEPS = 8;

/** All that a `Crowd` has. */
export class BaseCrowd {
  readonly avoidance: boolean;
  readonly congestion: boolean;
  /** Called when a re-baked field has come into use. */
  onFieldChange: ((field: NavField) => void) | null = null;
  /** Called when a re-bake in the background has failed. The old field stays in use. */
  onRebakeError: ((error: Error) => void) | null = null;

  /** @internal */
  readonly roster: Roster;
  /** @internal */
  backend: CrowdBackend;
  /** @internal Null without congestion. */
  readonly traffic: Traffic | null;
  /** @internal */
  readonly world: World;
  /** @internal */
  onSlotNews: SlotListener | null = null;
  /** @internal */
  onMovedToCpu: (() => void) | null = null;
  /** @internal Called after each step and before its events, with the seconds that counted. */
  onStepped: ((elapsed: number) => void) | null = null;
  private readonly liveGoals = new LiveGoals();
  private readonly agentsBySlot: (Agent | undefined)[] = [];
  private isUpdating = false;
  private isDisposed = false;

  /** @internal `congestion` needs its class, which a game that does without it then never loads. */
  constructor(field: NavField, options: CrowdOptions, TrafficClass?: typeof Traffic) {
    if (!(field instanceof NavField)) {
      throw new NavError(`A crowd needs a field from bakeField, but it got ${describe(field)}.`);
    }
    checkWhole(field, "A crowd");
    checkOptions("The crowd's options", options);
    const { avoidance = true, congestion = false, autoRebake = true } = options;
    checkBoolean("avoidance", avoidance);
    checkBoolean("congestion", congestion);
    checkBoolean("autoRebake", autoRebake);
    this.avoidance = avoidance;
    this.congestion = congestion;
    this.traffic = congestion ? new TrafficClass!(this, field) : null;
    this.roster = new Roster(this.traffic?.layers ?? field.layers, avoidance);
    this.backend = new CpuBackend(this.roster);
    this.world = new World(this, field, autoRebake);
  }

  /** The field in use. Each re-bake replaces it with a new one. */
  get field(): NavField {
    return this.world.field;
  }

  /** A new list of the obstacles and doors, with those that came with the field. */
  get obstacles(): Obstacle[] {
    return this.world.parts.obstacles.handles;
  }

  /** A new list of the areas, with those that came with the field. */
  get areas(): Area[] {
    return this.world.parts.areas.handles;
  }

  /** A new list of the links, with those that came with the field. */
  get links(): Link[] {
    return this.world.parts.links.handles;
  }

  /** A new list of the pieces of floor, with those that came with the field. */
  get floors(): FloorPiece[] {
    return this.world.parts.floors.handles;
  }

  /** A new list of the profiles, with those that came with the field. */
  get profiles(): Profile[] {
    return this.world.profiles.list;
  }

  /** A copy of the counts so far. On the GPU they are a few frames late. */
  get stats(): CrowdStats {
    return { ...this.roster.counts };
  }

  /** A new list of the agents. */
  get agents(): Agent[] {
    return this.agentsBySlot.filter((agent) => agent !== undefined);
  }

  /** The agents whose `position` is within a radius of a point, in a straight line and through walls. The nearest is first. */
  agentsWithin(center: Point, radius: number): Agent[] {
    return slotsWithin(this.roster, center, radius).map((slot) => this.agentsBySlot[slot]!);
  }

  /** Stands a new agent on the floor at a point, or as near to it as there is floor. */
  addAgent(point: Point, parameters: AgentOptions = {}): Agent {
    this.checkAlive();
    checkPoint("The agent's position", point);
    const complete = completeParameters(parameters);
    const modes = completeModes(parameters);
    const { profile = null, velocity } = parameters;
    if (velocity !== undefined) checkPoint("velocity", velocity);
    const layer = layerOf(profile, this.world);
    this.roster.checkRoom(1);
    const goal = this.addGoal(layer);
    const agent = new Agent(this, this.roster.addAgent(point, complete, goal.slot), goal, profile);
    if (velocity !== undefined) this.roster.launch(agent.slot, velocity);
    this.agentsBySlot[agent.slot] = agent;
    this.roster.watched.add(agent.slot);
    return Object.assign(agent, modes);
  }

  /** Takes an agent out. Its pursuers go idle. Removing it again does nothing. */
  removeAgent(agent: Agent): void {
    if (!(agent instanceof Agent) || agent.crowd !== this) {
      throw new NavError(`removeAgent needs an agent of this crowd, but it got ${describe(agent)}.`);
    }
    if (agent.isRemoved) return;
    agent.retire();
    this.roster.removeAgent(agent.slot);
    this.agentsBySlot[agent.slot] = undefined;
  }

  /** Agents respect it from the next update on, and find their way round it once the field has been re-baked. */
  addObstacle(obstacle: NavObstacle): Obstacle {
    this.checkAlive();
    return this.world.parts.addObstacle(obstacle);
  }

  /** Adds an obstacle that is shut, unless `open` is true. */
  addDoor(door: NavObstacle & { open?: boolean }): Door {
    this.checkAlive();
    return this.world.parts.addDoor(door);
  }

  /** Makes the ground within an outline dearer, cheaper, slower or faster, from the next re-bake on. */
  addArea(area: NavArea): Area {
    this.checkAlive();
    return this.world.parts.addArea(area);
  }

  /** Agents take it from the next re-bake on. It is shut while an end has no floor within its `snapDistance`. */
  addLink(link: NavLink): Link {
    this.checkAlive();
    return this.world.parts.addLink(link);
  }

  /** Checks and repairs a piece of navmesh at once. The next re-bake joins it wherever its edges meet the rest. */
  addFloor(geometry: NavGeometry, options: FloorPieceOptions = {}): FloorPiece {
    this.checkAlive();
    return this.world.parts.addFloor(completeAddedFloor(geometry, options, this.field.bake.recipe));
  }

  /** Adds a kind of agent, and re-bakes at once, on this thread. One with a clearance of its own takes a whole bake. */
  addProfile(options: ProfileOptions = {}): Profile {
    this.checkAlive();
    return this.world.profiles.add(options);
  }

  /** The same, with the re-bake in the background. */
  async addProfileAsync(options: ProfileOptions = {}): Promise<Profile> {
    this.checkAlive();
    return this.world.profiles.addAsync(options);
  }

  /** The profile with this name. It throws if there is none. */
  getProfile(name: string): Profile {
    return this.world.profiles.get(name);
  }

  /** Resolves once the field in use holds every change so far. It rejects if that re-bake fails. */
  rebakeAsync(): Promise<void> {
    this.checkAlive();
    return this.world.rebakeAsync();
  }

  /** Re-bakes at once, on this thread, if anything has changed. It throws if that fails. */
  rebake(): void {
    this.checkAlive();
    this.world.rebake();
  }

  /** Advances by `dt` seconds, of which at most 8/15 count. */
  update(dt: number): void {
    this.checkAlive();
    checkNotNegative("dt", dt);
    if (this.isUpdating) throw new NavError("update was called from inside an event. Call it once a frame.");
    if (dt === 0) return;
    const steps = Math.min(Math.ceil(dt / LONGEST_STEP), MOST_STEPS);
    this.isUpdating = true;
    try {
      this.liveGoals.poll();
      this.world.refreshBlockers();
      this.world.profiles.checkNames();
      const step = Math.min(dt / steps, LONGEST_STEP);
      // V8 would box a computed step for the call, but `dt` has its box already.
      if (steps === 1) this.backend.step(dt, 1);
      else this.backend.step(step, steps);
      this.traffic?.advance(step, steps);
      this.onStepped?.(step * steps);
      announceEvents(this.roster, this.agentsBySlot, this.onSlotNews);
    } finally {
      this.isUpdating = false;
    }
  }

  /** Removes every agent and every part of the world, and cancels any re-bake. The field stays usable. */
  dispose(): void {
    if (this.isDisposed) return;
    for (const agent of this.agents) this.removeAgent(agent);
    this.world.dispose();
    this.backend.dispose();
    this.isDisposed = true;
  }

  /** @internal */
  addGoal(layer: number): Goal {
    return new Goal(this.roster, this.liveGoals, layer);
  }

  /** @internal Announces, between updates, the arrivals that a back end has brought in late. */
  announceLateArrivals(): void {
    this.isUpdating = true;
    try {
      announceEvents(this.roster, this.agentsBySlot, this.onSlotNews);
    } finally {
      this.isUpdating = false;
    }
  }

  /** @internal Carries on without a back end that has stopped answering. */
  moveToCpu(): void {
    this.backend.dispose();
    this.backend = takeOverOnCpu(this.roster);
    this.onMovedToCpu?.();
  }

  /** @internal */
  checkAlive(): void {
    if (this.isDisposed) throw new NavError("This crowd has been disposed of. Make a new one.");
  }
}
