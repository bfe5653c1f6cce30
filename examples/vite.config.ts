import { existsSync, readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vite";
import { inlineWorker } from "../build/inlineWorker.js";
import { sourceAliases } from "../entryPoints.js";

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

/** The gallery, and each folder's page. `dist` holds an earlier build. */
const pages = [".", ...readdirSync(here(".")).filter((name) => name !== "dist")]
  .map((folder) => here(`${folder}/index.html`))
  .filter((page) => existsSync(page));

export default defineConfig({
  root: here("."),
  base: "./",
  appType: "mpa",
  plugins: [inlineWorker()],
  resolve: {
    // The examples import the package by name, as a game does, and run on its source with no build step.
    alias: sourceAliases,
  },
  build: { rolldownOptions: { input: pages } },
});
