import { bakeField, Crowd } from "harmonav/core";

// An L-shaped floor, so the target starts out of sight.
const positions = [0, 0, 0, 9, 0, 0, 9, 0, 2, 2, 0, 2, 2, 0, 9, 0, 0, 9];
const field = bakeField({ positions, indices: [0, 1, 2, 0, 2, 3, 0, 3, 4, 0, 4, 5] });
const crowd = new Crowd(field);
const agent = crowd.addAgent({ x: 8, y: 0, z: 1 }, { maxSpeed: 3 });
agent.target = { x: 1, y: 0, z: 8 };
for (let frame = 0; frame < 300; frame++) crowd.update(1 / 30);
console.log(agent.state);
