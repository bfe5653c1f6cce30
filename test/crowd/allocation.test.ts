import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { rollup } from "rollup";
import { afterAll, beforeAll, expect, it } from "vitest";
import builds from "../../rollup.config.mjs";
import { forest } from "../support/levels.js";

const probe = fileURLToPath(new URL("../support/allocationProbe.js", import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "harmonav-allocation-"));

// The test runner's own module wrappers keep V8 from inlining, so this measures the bundle that users get.
beforeAll(async () => {
  const [{ input, output, plugins, ...options }] = builds;
  const keepingDist = plugins.filter(({ name }) => name !== "empty-output");
  const bundle = await rollup({ ...options, input: { core: input.core }, plugins: keepingDist });
  await bundle.write({ ...output, dir: folder });
  writeFileSync(join(folder, "package.json"), JSON.stringify({ type: "module" }));
  writeFileSync(join(folder, "level.json"), JSON.stringify(forest(15, 0.7, 1)));
});
afterAll(() => rmSync(folder, { recursive: true }));

it.each(["off", "on"])("a warm update on the CPU allocates nothing, with avoidance %s", (avoidance) => {
  // Compiling on the main thread makes the warm-up the same on a busy machine.
  const flags = ["--no-concurrent-recompilation", "--no-concurrent-osr"];
  const words = [...flags, probe, join(folder, "core.js"), join(folder, "level.json"), avoidance];
  const { bytes, wastefulBytes, culprits, arrivals } = JSON.parse(execFileSync(process.execPath, words).toString());
  expect(bytes, `Bytes in an update:\n${culprits.join("\n")}\n`).toBeLessThan(1);
  expect(wastefulBytes).toBeGreaterThan(12);
  expect(arrivals).toBeGreaterThan(20);
});
