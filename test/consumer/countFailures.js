import { bakeFieldAsync } from "harmonav/core";

let done = 0;
process.on("worker", (worker) => worker.on("message", ({ kind }) => (done += kind === "done")));
for (let round = 0; round < 2; round++) {
  await bakeFieldAsync({ positions: [0, 0, 0, 0, 0, 20, 20, 0, 0], indices: [0, 1, 2] });
}
await new Promise((resolve) => setImmediate(resolve));
console.log(`${2 - done} of 2 bakes fell back`);
