import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import { bakeField, NavCrowd, type NavCrowdOptions, type NavSwarm, type SwarmOptions } from "harmonav";
import type { Level } from "../support/levels.js";
import type { useStage } from "./stage.js";

/** A crowd that is stepped by hand, and a way to add swarms of boxes that are 1 wide and 2 high, and stand on the floor. */
export async function createArena(stage: ReturnType<typeof useStage>, level: Level, options: NavCrowdOptions = {}) {
  const scene = stage.createScene();
  const crowd = await NavCrowd.CreateAsync(scene, bakeField(level, { links: options.links }), {
    autoUpdate: false,
    avoidance: options.avoidance ?? false,
  });
  const addSwarm = (swarmOptions: SwarmOptions) =>
    crowd.addSwarm(CreateBox("box", { height: 2 }, scene), { heightOffset: 1, ...swarmOptions });
  return { scene, crowd, addSwarm };
}

export const membersOf = (swarm: NavSwarm) =>
  Array.from({ length: swarm.indexEnd }, (_, index) => index).flatMap((index) =>
    swarm.has(index) ? [swarm.member(index)] : [],
  );
