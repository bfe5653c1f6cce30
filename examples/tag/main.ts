import { Color3 } from "@babylonjs/core/Maths/math.color.js";
import { CreateLines } from "@babylonjs/core/Meshes/Builders/linesBuilder.js";
import { NavAgentBehavior, NavCrowd } from "harmonav";
import { announce } from "../shared/announce.js";
import { createImp } from "../shared/characters.js";
import { createPark } from "../shared/gardens.js";
import { openPageAsync } from "../shared/page.js";

const TEAM_SIZE = 70;
const COLORS = { Red: "#ee3b4b", Gold: "#ffb81f", Blue: "#2f7df0" };

const { stage, hud, play } = await openPageAsync();
const crowd = await NavCrowd.CreateAsync(stage.scene, createPark(stage).navMesh);

const teams = Object.entries(COLORS).map(([name, color]) => ({ name, model: createImp(stage, color, 1.5), tags: 0 }));
for (const { model } of teams) model.isVisible = false;

const imps = Array.from({ length: teams.length * TEAM_SIZE }, (_, index) => {
  const team = teams[index % teams.length];
  const node = stage.instance(team.model);
  const { x, y, z } = crowd.field.randomPoint();
  node.position.set(x, y, z);
  const agent = new NavAgentBehavior(crowd, { radius: 0.4, maxSpeed: 3 + 3 * Math.random(), reachRadius: 1.2 });
  node.addBehavior(agent);
  return { team, node, agent };
});

// Each imp hunts the next, and the last hunts the first. Whoever is tagged starts again somewhere else.
for (const [index, { team, agent }] of imps.entries()) {
  const prey = imps[(index + 1) % imps.length].agent;
  agent.target = prey;
  agent.onReachTargetObservable.add(() => {
    team.tags++;
    prey.teleport(crowd.field.randomPoint());
  });
}

const showLines = document.querySelector<HTMLInputElement>("#show-lines")!;
const points = [...imps, imps[0]].map(({ node }) => node.position);
const lines = CreateLines("hunts", { points, updatable: true }, stage.scene);
lines.color = Color3.FromHexString("#231a2e");
lines.position.y = 0.5;

play(() => {
  for (const { name, tags } of teams) hud.show(`${name} tags`, `${tags}`);
  lines.isVisible = showLines.checked;
  if (lines.isVisible) CreateLines("hunts", { points, instance: lines });
});
announce(crowd);
