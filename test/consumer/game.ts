import { NullEngine } from "@babylonjs/core/Engines/nullEngine.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateGround } from "@babylonjs/core/Meshes/Builders/groundBuilder.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { Scene } from "@babylonjs/core/scene.js";
import { NavAgentBehavior, NavCrowd } from "harmonav";
import { bakeField, NavError } from "harmonav/core";
import { buildNavMeshAsync } from "harmonav/recast";

const scene = new Scene(new NullEngine());
const navMesh = await buildNavMeshAsync(CreateGround("ground", { width: 20, height: 20 }, scene));
const crowd = await NavCrowd.CreateAsync(scene, bakeField(navMesh), { autoUpdate: false });
const behavior = new NavAgentBehavior(crowd, { target: new Vector3(5, 0, 5), maxSpeed: 3 });
new TransformNode("guard", scene).addBehavior(behavior, true);
for (let frame = 0; frame < 300; frame++) crowd.update(1 / 30);

const failures = [NavCrowd.CreateAsync(scene, []), buildNavMeshAsync([])];
const errors = await Promise.all(failures.map((failure) => failure.catch((error: unknown) => error)));
console.log(`${crowd.backend} ${behavior.state}, one NavError: ${errors.every((error) => error instanceof NavError)}`);

// @ts-expect-error Missing types would make everything `any`, and let this pass.
behavior.maxSpeed satisfies string;
scene.getEngine().dispose();
