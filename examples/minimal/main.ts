import { NavAgentBehavior, NavCrowd } from "harmonav";
import { announce } from "../shared/announce.js";
import { createGuard } from "../shared/characters.js";
import { Controls } from "../shared/controls.js";
import { createCourt } from "../shared/gardens.js";
import { openPageAsync } from "../shared/page.js";
import { Player } from "../shared/player.js";

const { stage, hud, play } = await openPageAsync();
const { navMesh } = createCourt(stage);
const guard = createGuard(stage);
guard.position.set(-10, 0, -6);

// The crowd bakes the navmesh, and then advances by itself before each render.
const crowd = await NavCrowd.CreateAsync(stage.scene, navMesh);
const player = new Player(stage, { field: crowd.field, scale: 1, start: { x: 10, y: 0, z: 3 } }, new Controls(stage));

// The target is any node, and is followed wherever it goes.
const chase = new NavAgentBehavior(crowd, { target: player.mesh, maxSpeed: 5, reachRadius: 1.5 });
guard.addBehavior(chase);

play((dt) => {
  player.update(dt);
  hud.show("Guard", chase.state);
});
announce(crowd);
