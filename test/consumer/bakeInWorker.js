import { bakeFieldAsync } from "harmonav/core";

let workers = 0;
process.on("worker", () => workers++);
// The second bake wakes the idle worker, which must then keep the process alive again.
for (let round = 0; round < 2; round++) {
  await bakeFieldAsync({ positions: [0, 0, 0, 0, 0, 20, 20, 0, 0], indices: [0, 1, 2] });
}
console.log(`${workers} worker`);
setTimeout(() => console.log("still alive"), 2000).unref();
