import { NavCrowd } from "harmonav";
import { announce } from "../shared/announce.js";
import { createGremlin } from "../shared/characters.js";
import { Controls } from "../shared/controls.js";
import { countFromAddress } from "../shared/engine.js";
import { openPageAsync } from "../shared/page.js";
import { Player } from "../shared/player.js";
import { createTown } from "../shared/town.js";

/** A new member aims in its first frame, which costs far more than a later one. So they come a few at a time. */
const CHANGES_A_FRAME = 500;

const { stage, hud, play } = await openPageAsync();
const crowd = await NavCrowd.CreateAsync(stage.scene, createTown(stage).navMesh);
const player = new Player(stage, { field: crowd.field, scale: 1, start: { x: 0, y: 0, z: 0 } }, new Controls(stage));
const horde = crowd.addSwarm(createGremlin(stage, "#ee3b4b"), {
  count: 0,
  target: player.mesh,
  radius: 0.25,
  reachRadius: 2,
});
// An imp that touches the player starts again somewhere else, which makes room for the next.
horde.onReachTargetObservable.add((index) => horde.has(index) && horde.teleport(index, crowd.field.randomPoint()));

const slider = document.querySelector<HTMLInputElement>("#size")!;
slider.valueAsNumber = countFromAddress("agents", crowd.backend === "gpu" ? 30_000 : 5000);

const members: number[] = [];
function resizeHorde(wanted: number): void {
  for (let change = 0; change < CHANGES_A_FRAME && horde.count !== wanted; change++) {
    if (horde.count < wanted) members.push(horde.add(crowd.field.randomPoint(), { maxSpeed: 3 + 3 * Math.random() }));
    else horde.remove(members.pop()!);
  }
}

hud.show("Back end", crowd.backend.toUpperCase());
play((dt) => {
  resizeHorde(slider.valueAsNumber);
  player.update(dt);
  stage.follow(player.mesh.position, dt);
  hud.show("Imps", horde.count.toLocaleString("en"));
});
announce(crowd);
