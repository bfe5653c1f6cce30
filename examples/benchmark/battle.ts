import "@babylonjs/core/Animations/animatable.js";
import { Animation } from "@babylonjs/core/Animations/animation.js";
import { AnimationGroup } from "@babylonjs/core/Animations/animationGroup.js";
import { FreeCamera } from "@babylonjs/core/Cameras/freeCamera.js";
import "@babylonjs/core/Materials/standardMaterial.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { NavCrowd, type NavField, type NavSwarm, nearestOf, type Point, type Profile } from "harmonav";
import type { Ground } from "../../bench/polygons.js";
import { agentFor, type Chase, placesFor } from "../../bench/timeChase.js";

const MARSH_SIDE = 10;
const TOWERS = 16;
const TOWER_RANGE = 5;

/** Two animated armies that seek each other, with profiles, congestion, and towers that look for the nearest enemy. */
export class Battle {
  private frame = 0;

  static async createAsync(scene: Scene, field: NavField, ground: Ground, chase: Chase): Promise<Battle> {
    const { places, refuge } = placesFor(ground, chase);
    const options = { backend: "gpu", congestion: true, autoUpdate: false, autoRebake: false } as const;
    const crowd = await NavCrowd.CreateAsync(scene, field, options);
    crowd.addArea({ name: "marsh", points: squareRound(refuge), cost: 4 });
    const waders = await crowd.addProfileAsync({ costs: { marsh: 1 } });
    const camera = new FreeCamera("camera", new Vector3(refuge.x, 25, refuge.z - 25), scene);
    camera.setTarget(new Vector3(refuge.x, 0, refuge.z));

    const agent = agentFor(ground, chase.count, true);
    const { model, walk } = createSoldier(scene, agent.radius);
    // The armies start on either side of the level, so that its doors jam.
    const sorted = places.toSorted((a, b) => a.x - b.x);
    const [red, blue] = [sorted.slice(0, chase.count >> 1), sorted.slice(chase.count >> 1)].map((positions, side) =>
      crowd.addSwarm(model, { positions, ...agent, clips: { walk }, stride: 1, profile: side ? waders : null }),
    );
    red.target = nearestOf(blue);
    blue.target = nearestOf(red);
    await Promise.all([red.whenReadyAsync(), blue.whenReadyAsync()]);
    return new Battle(crowd, red, waders, places.slice(0, TOWERS));
  }

  private constructor(
    readonly crowd: NavCrowd,
    private readonly red: NavSwarm,
    private readonly waders: Profile,
    private readonly towers: readonly Point[],
  ) {}

  /** What the game does in a frame: one soldier changes profile, and every tower looks round. */
  playAsync(): Promise<unknown> {
    this.red.setProfile(0, this.frame++ % 2 === 0 ? this.waders : null);
    return Promise.all(this.towers.map((tower) => this.red.withinAsync(tower, TOWER_RANGE, { limit: 1 })));
  }
}

function squareRound({ x, y, z }: Point): Point[] {
  const half = MARSH_SIDE / 2;
  return [-1, 1].flatMap((side) => [side, -side].map((end) => ({ x: x + side * half, y, z: z + end * half })));
}

/** A box that bobs as it walks. Drawing it costs little, so that the crowd's own passes stand out. */
function createSoldier(scene: Scene, radius: number): { model: TransformNode; walk: AnimationGroup } {
  const model = new TransformNode("soldier", scene);
  const body = CreateBox("body", { size: 1.4 * radius }, scene);
  body.parent = model;
  const bob = new Animation("bob", "position.y", 2, Animation.ANIMATIONTYPE_FLOAT);
  bob.setKeys([1, 2, 1].map((height, frame) => ({ frame, value: height * radius })));
  const walk = new AnimationGroup("walk", scene);
  walk.addTargetedAnimation(bob, body);
  return { model, walk };
}
