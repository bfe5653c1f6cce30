import { describe, it } from "vitest";
import { useStage } from "../babylon/stage.js";
import { describeBackends } from "../support/backends.js";
import { soak } from "./soak.js";

/** For a longer run, name the first seed and the last: SOAK_SEEDS=1-500. */
const range = process.env.SOAK_SEEDS?.split("-").map(Number);

describeBackends("A random game", (backend) => {
  const stage = useStage(backend);
  const [first, last] = range ?? [1, backend === "cpu" ? 8 : 1];
  const seeds = Array.from({ length: last - first + 1 }, (_, i) => first + i);
  describe.each([false, true])("with avoidance %s", (avoidance) => {
    it.each(seeds)("leaves nobody off the floor or stuck, for seed %i", (seed) =>
      soak(stage.createScene(), backend, seed, avoidance),
    );
  });
});
