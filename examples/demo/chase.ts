import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { NavAgentBehavior, NavCrowd, type NavSwarm, type Point } from "harmonav";
import { createGuard, createImp } from "../shared/characters.js";
import type { Controls } from "../shared/controls.js";
import type { Level } from "../shared/level.js";
import { Player } from "../shared/player.js";
import { seededRandom } from "../shared/random.js";
import type { Stage } from "../shared/stage.js";

const GUARD_SPEEDS = [6.5, 6, 5.5, 5, 4.5, 4];
/** Different speeds draw the horde out into streams. */
const TRIBES = [
  { color: "#ff7a2e", maxSpeed: 4.6 },
  { color: "#ee3b4b", maxSpeed: 3.7 },
  { color: "#c22f7c", maxSpeed: 2.9 },
  { color: "#7d3cc8", maxSpeed: 2.1 },
];

/** One level, on which swarms of imps and a few guards chase the player. */
export class Chase {
  readonly player: Player;
  readonly swarms: NavSwarm[] = [];
  readonly guards: Mesh[] = [];
  private readonly random = seededRandom(2);

  /** The chase owns the level from here on, and disposes of it even where it fails to start. */
  static async CreateAsync(stage: Stage, level: Level, controls: Controls, impCount: number): Promise<Chase> {
    let crowd: NavCrowd | undefined;
    try {
      crowd = await NavCrowd.CreateAsync(stage.scene, level.field, { autoUpdate: false });
      const chase = new Chase(stage, level, crowd, controls);
      chase.addGuards();
      chase.addImps(impCount);
      return chase;
    } catch (error) {
      crowd?.dispose();
      level.mesh.dispose();
      throw error;
    }
  }

  private constructor(
    private readonly stage: Stage,
    readonly level: Level,
    readonly crowd: NavCrowd,
    controls: Controls,
  ) {
    this.player = new Player(stage, level, controls);
    this.adopt(this.player.mesh);
  }

  update(dt: number): void {
    this.player.update(dt);
    this.crowd.update(dt);
  }

  dispose(): void {
    this.crowd.dispose();
    this.level.mesh.dispose();
  }

  /** A behavior moves an ordinary node, whose position and state the game can read. */
  private addGuards(): void {
    const { scale } = this.level;
    const parameters = { radius: 0.5 * scale, maxAcceleration: 20 * scale, reachRadius: 1.6 * scale };
    for (const speed of GUARD_SPEEDS) {
      const guard = this.adopt(createGuard(this.stage, scale));
      const { x, y, z } = this.randomPlace();
      guard.position.set(x, y, z);
      guard.addBehavior(
        new NavAgentBehavior(this.crowd, { ...parameters, target: this.player.mesh, maxSpeed: speed * scale }),
      );
      this.guards.push(guard);
    }
  }

  /** A swarm has no nodes: on WebGPU a shader both moves and places its instances. */
  private addImps(count: number): void {
    const { scale } = this.level;
    for (const [index, { color, maxSpeed }] of TRIBES.entries()) {
      const share = Math.ceil((count - index) / TRIBES.length);
      if (share <= 0) break;
      const swarm = this.crowd.addSwarm(this.adopt(createImp(this.stage, color, scale)), {
        count: share,
        random: this.random,
        target: this.player.mesh,
        radius: 0.3 * scale,
        maxSpeed: maxSpeed * scale,
        maxAcceleration: 12 * scale,
        reachRadius: 1.5 * scale,
      });
      // An imp that touches the player starts again elsewhere. To run back through the horde would jam the ramps.
      swarm.onReachTargetObservable.add((member) => swarm.teleport(member, this.randomPlace()));
      this.swarms.push(swarm);
    }
  }

  private randomPlace(): Point {
    return this.level.field.randomPoint(this.random, this.level.start);
  }

  /** Makes a character go when the level goes. */
  private adopt(character: Mesh): Mesh {
    this.level.mesh.onDisposeObservable.addOnce(() => character.dispose());
    return character;
  }
}
