import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { Observable, type Observer } from "@babylonjs/core/Misc/observable.js";
import type { Node } from "@babylonjs/core/node.js";
import { type AgentParameters, completeParameters } from "../crowd/parameters.js";
import { describe } from "../mesh/checks.js";
import { NavError } from "../mesh/navError.js";
import { completeLook, type LookOptions } from "./look.js";
import type { NavCrowd } from "./navCrowd.js";
import { SwarmGoals } from "./swarmGoals.js";
import { checkSwarmMesh, SwarmMesh } from "./swarmMesh.js";
import { choosePlaces, type SwarmPlaces } from "./swarmPlaces.js";
import { type NavTarget, unlessDisposed } from "./targets.js";

export interface SwarmOptions extends SwarmPlaces, Partial<AgentParameters>, Partial<LookOptions> {
  /** Default null. */
  target?: NavTarget;
}

/** Many agents drawn as instances of one mesh, with no object for each. Made by `crowd.addSwarm`. */
export class NavSwarm {
  readonly mesh: Mesh;
  readonly count: number;
  /** Fires with a member's index, once a leg, when it arrives. An observer may set the next target. */
  readonly onReachTargetObservable = new Observable<number>();

  private readonly crowd: NavCrowd;
  private readonly slots: Int32Array;
  private readonly goals: SwarmGoals;
  private readonly drawing: SwarmMesh;
  private readonly meshObserver: Observer<Node>;
  /** Built for the first arrival that is heard. */
  private indexBySlot: Map<number, number> | null = null;
  private currentTarget: NavTarget = null;
  private announcedIndex = -1;
  private isDisposed = false;

  /** @internal */
  constructor(crowd: NavCrowd, mesh: Mesh, options: SwarmOptions) {
    const { core, targets } = crowd;
    const { target = null } = options;
    checkSwarmMesh(mesh, crowd.scene);
    const parameters = completeParameters(options);
    const look = completeLook(options);
    targets.resolve(target);
    const places = choosePlaces(options, core.field, core.roster, targets.placeOf(target));

    this.crowd = crowd;
    this.mesh = mesh;
    this.count = places.length;
    this.goals = new SwarmGoals(core);
    this.target = target;
    this.slots = Int32Array.from(places, (place) => core.roster.addAgent(place, parameters, this.goals.shared.slot));
    this.drawing = new SwarmMesh(mesh, this.slots, core.roster.tables, look, crowd.createInstances);
    this.meshObserver = mesh.onDisposeObservable.add(() => this.dispose());
  }

  /** The target of all members, followed live. Setting it undoes every `setTarget`. */
  get target(): NavTarget {
    return unlessDisposed(this.currentTarget);
  }

  set target(target: NavTarget) {
    this.checkAlive();
    this.goals.setForAll(this.crowd.targets.resolve(target ?? null), this.announcedIndex >= 0);
    this.currentTarget = target ?? null;
  }

  /** Gives one member its own target. A point is copied; a node, a behavior or another member's index is followed. */
  setTarget(index: number, target: NavTarget | number): void {
    this.checkAlive();
    const slot = this.slotOf("The index", index);
    if (target === index) throw new NavError(`Member ${index} cannot be its own target.`);
    const resolved =
      typeof target === "number"
        ? this.slotOf("The target's index", target)
        : this.crowd.targets.resolve(target ?? null);
    this.goals.setForOne(slot, resolved, index === this.announcedIndex);
  }

  /** World x, y, z of each member on the floor, after every update so far. It needs no render loop. */
  async readPositionsAsync(): Promise<Float32Array> {
    this.checkAlive();
    const { x, y, z } = this.crowd.field.tables.origin;
    const origin = [x, y, z];
    const measured = (await this.drawing.instances?.readPositionsAsync()) ?? [];
    const positions = new Float32Array(measured.length);
    for (let i = 0; i < positions.length; i++) positions[i] = measured[i] + origin[i % 3];
    return positions;
  }

  /** Removes the members, and leaves the mesh as it was before. Disposing of the mesh or the crowd does this too. */
  dispose(): void {
    if (this.isDisposed) return;
    this.isDisposed = true;
    this.goals.dispose();
    // Backwards, so that the next agents take the lowest slots first.
    for (let i = this.count - 1; i >= 0; i--) this.crowd.core.roster.removeAgent(this.slots[i]);
    this.drawing.dispose();
    this.meshObserver.remove(true);
    this.onReachTargetObservable.clear();
    this.currentTarget = this.indexBySlot = null;
    this.crowd.swarms.delete(this);
  }

  /** @internal */
  update(elapsed: number): void {
    this.drawing.update(elapsed);
  }

  /** @internal The slot may belong to another swarm. */
  announceArrival(slot: number, leg: number): void {
    if (!this.onReachTargetObservable.hasObservers()) return;
    this.indexBySlot ??= new Map(Array.from(this.slots, (member, index) => [member, index]));
    const index = this.indexBySlot.get(slot);
    if (index === undefined || this.goals.goalOf(slot).leg !== leg) return;
    this.announcedIndex = index;
    try {
      this.onReachTargetObservable.notifyObservers(index);
    } finally {
      this.announcedIndex = -1;
    }
  }

  private slotOf(name: string, index: number): number {
    if (Number.isInteger(index) && index >= 0 && index < this.count) return this.slots[index];
    throw new NavError(`${name} must be a whole number below the swarm's ${this.count}, but it is ${describe(index)}.`);
  }

  private checkAlive(): void {
    if (this.isDisposed) throw new NavError("This swarm has been disposed of. Add a new one.");
  }
}
