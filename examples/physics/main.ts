import { Quaternion, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { Body, Box, Sphere, Vec3, World } from "cannon-es";
import { NavAgentBehavior, NavCrowd, patrol, type Point } from "harmonav";
import { BodyDriver } from "harmonav/cannon";
import { announce } from "../shared/announce.js";
import { createGuard } from "../shared/characters.js";
import { openPageAsync } from "../shared/page.js";
import { onGroundClick, onKey } from "../shared/stageEvents.js";
import { CRATE_PLACES, createBlastRing, createCrate, createWharf } from "../shared/wharf.js";

const RADIUS = 0.55;
const BLAST_RADIUS = 5;
/** Metres a second, at the middle of a blast. */
const BLAST_SPEED = 13;

const { stage, hud, play } = await openPageAsync();
const world = new World({ gravity: new Vec3(0, -14, 0) });
world.defaultContactMaterial.friction = 0.02;
const { floor, obstacles } = createWharf(stage, world);
const crowd = await NavCrowd.CreateAsync(stage.scene, floor, { obstacles, clearance: RADIUS });

const bodies = new Map<Mesh, Body>();
function embody(mesh: Mesh, body: Body): Body {
  mesh.rotationQuaternion = Quaternion.Identity();
  bodies.set(mesh, body);
  world.addBody(body);
  return body;
}

// The navmesh knows nothing of the crates, so the guards march straight into them.
const crates = CRATE_PLACES.map(() =>
  embody(createCrate(stage), new Body({ mass: 6, shape: new Box(new Vec3(0.5, 0.5, 0.5)) })),
);
function stack(drop: number): void {
  for (const [i, crate] of crates.entries()) {
    const { x, y, z } = CRATE_PLACES[i];
    crate.position.set(x, y + drop, z);
    crate.quaternion.set(0, 0, 0, 1);
    crate.velocity.setZero();
    crate.angularVelocity.setZero();
  }
}
stack(0);
// From above, so that no crate appears inside a guard.
onKey("KeyR", () => stack(1.5));

const guards = Array.from({ length: 10 }, (_, i) => {
  const start = new Vector3(i % 2 ? 11 : -11, 0, 1.3 * i - 5.85);
  const mesh = createGuard(stage);
  mesh.position.copyFrom(start);
  const march = patrol([new Vector3(-start.x, 0, start.z), start, start.negate(), start], { wait: 0.5 });
  const agent = new NavAgentBehavior(crowd, { target: march, radius: RADIUS, maxAcceleration: 9, reachRadius: 1.5 });
  mesh.addBehavior(agent, true);
  // The ball sits above the body's position, which is then at the feet, like the mesh's origin.
  const body = new Body({ mass: 80, position: new Vec3(start.x, 0, start.z) });
  body.addShape(new Sphere(RADIUS), new Vec3(0, RADIUS, 0));
  new BodyDriver(agent, embody(mesh, body));
  return body;
});

// A knock-back is a plain impulse. The driver brakes the guard, who then marches on from wherever he lands.
const showBlast = createBlastRing(stage, BLAST_RADIUS);
let blasts = 0;
function blast(at: Point): void {
  showBlast(at);
  blasts++;
  for (const body of bodies.values()) {
    const away = new Vec3(body.position.x - at.x, 0, body.position.z - at.z);
    const distance = away.normalize();
    if (distance > BLAST_RADIUS) continue;
    away.y = 0.7;
    body.applyImpulse(away.scale(body.mass * BLAST_SPEED * (1 - distance / (1.5 * BLAST_RADIUS))));
  }
}
onGroundClick(stage, blast);

play((dt) => {
  world.step(1 / 60, dt);
  for (const [mesh, { interpolatedPosition: at, interpolatedQuaternion: turn }] of bodies) {
    mesh.position.set(at.x, at.y, at.z);
    mesh.rotationQuaternion!.set(turn.x, turn.y, turn.z, turn.w);
  }
  hud.show("Blasts", String(blasts));
  hud.show("In the air", String(guards.filter(({ position }) => position.y > 0.3).length));
});
announce(crowd);
