import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import pointDawnAtSwiftShader from "../test/support/globalSetup.js";

// Dawn reads its driver's path from the environment of a fresh process.
pointDawnAtSwiftShader();
const main = fileURLToPath(new URL("gpu/main.ts", import.meta.url));
const { status } = spawnSync(process.execPath, [...process.execArgv, "--expose-gc", main, ...process.argv.slice(2)], {
  stdio: "inherit",
});
process.exit(status ?? 1);
