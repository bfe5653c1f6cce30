#!/usr/bin/env node
/// <reference types="node" />
import { readFileSync } from "node:fs";
import { runCommand } from "./cli/runCommand.js";

// A reader that has seen enough, such as `head`, must not end the bake.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

const { version } = JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8"));
process.exitCode = await runCommand(process.argv.slice(2), version, console);
