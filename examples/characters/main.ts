import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { flee, NavAgentBehavior, type NavAgentOptions, NavCrowd, patrol } from "harmonav";
import { announce } from "../shared/announce.js";
import { createMeadow } from "../shared/meadow.js";
import { openPageAsync } from "../shared/page.js";
import { seededRandom } from "../shared/random.js";
import { onGroundClick } from "../shared/stageEvents.js";
import { createWalker, type Walker } from "../shared/walker.js";

const SHIRTS = ["#ff7a2e", "#ffffff", "#c22f7c", "#12c2a0", "#ffc93c"];
const POSTS = [new Vector3(-12, 0, -6), new Vector3(10, 0, -6), new Vector3(10, 0, 4), new Vector3(-12, 0, 4)];
const [STROLL, RUN] = [1.4, 5];
/** A villager bolts when the ogre is nearer than the first, and calms down beyond the second. */
const [ALARM, SAFETY] = [4, 7];

/** Matches the legs to the agent's speed, so that the feet keep up with the ground. */
function animate({ idle, walk, clipSpeed }: Walker, speed: number, dt: number): void {
  // A slow walk takes shorter steps, and a fast one takes quicker steps.
  const stride = Math.min(1, speed / (0.5 * clipSpeed));
  walk.weight += (stride - walk.weight) * (1 - Math.exp(-12 * dt));
  idle.weight = 1 - walk.weight;
  walk.speedRatio = Math.max(0.5, speed / clipSpeed);
}

const { stage, hud, play } = await openPageAsync();
const { floor, obstacles, mud } = createMeadow(stage);
const crowd = await NavCrowd.CreateAsync(stage.scene, floor, {
  obstacles,
  clearance: 0.4,
  areas: mud.map((points) => ({ points, speedFactor: 0.35 })),
});
const random = seededRandom(3);
const anywhere = () => crowd.field.randomPoint(random);

const cast = new Map<Walker, NavAgentBehavior>();
function enlist(walker: Walker, options: NavAgentOptions, { x, y, z } = anywhere()): NavAgentBehavior {
  const agent = new NavAgentBehavior(crowd, { maxAcceleration: 10, turnSpeed: 7, ...options });
  walker.mesh.position.set(x, y, z);
  walker.mesh.addBehavior(agent);
  walker.idle.start(true).weight = 1;
  walker.walk.start(true).weight = 0;
  cast.set(walker, agent);
  return agent;
}

// The ogre prowls through the mud and back, until the player sends him somewhere.
const brute = createWalker(stage, { skin: "#9b6bdf", shirt: "#5a2d91", hat: "horns" }, 1.9);
const haunts = [-5, 5, 11, -11].map((x) => new Vector3(x, 0, -4));
const ogre = enlist(brute, { target: patrol(haunts, { wait: 1 }), maxSpeed: 3, radius: 0.9, priority: 2 }, POSTS[0]);
onGroundClick(stage, (point) => (ogre.target = point));

for (const first of [1, 2, 3]) {
  const guard = createWalker(stage, { skin: "#ffd2a6", shirt: "#2f62d9", hat: "helmet" }, 1.15);
  const round = patrol([...POSTS.slice(first), ...POSTS.slice(0, first)], { wait: 2 });
  enlist(guard, { target: round, maxSpeed: 2.2, priority: 1 });
}

const escape = flee(ogre, SAFETY + 1);
const villagers = Array.from({ length: 10 }, (_, i) => {
  const walker = createWalker(stage, { skin: i % 3 ? "#ffd2a6" : "#b9794e", shirt: SHIRTS[i % 5], hat: "straw" }, 1);
  const errands = patrol([anywhere(), anywhere(), anywhere()], { wait: 3 });
  const agent = enlist(walker, { target: errands, maxSpeed: STROLL, radius: 0.45 });
  return { agent, errands, position: walker.mesh.position };
});

play((dt) => {
  for (const { agent, errands, position } of villagers) {
    const isAfraid = Vector3.Distance(position, brute.mesh.position) < (agent.target === escape ? SAFETY : ALARM);
    // Naming the same order again does not restart it.
    agent.target = isAfraid ? escape : errands;
    agent.maxSpeed = isAfraid ? RUN : STROLL;
  }
  for (const [walker, agent] of cast) animate(walker, agent.velocity.length(), dt);
  hud.show("Ogre's speed", `${ogre.velocity.length().toFixed(1)} m/s`);
  hud.show("Fleeing", String(villagers.filter(({ agent }) => agent.target === escape).length));
});
announce(crowd);
