import { fileURLToPath } from "node:url";
import { defineConfig } from "vite";
import { inlineWorker } from "../build/inlineWorker.js";
import { sourceAliases } from "../entryPoints.js";

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

export default defineConfig({
  root: here("."),
  base: "./",
  appType: "mpa",
  plugins: [inlineWorker()],
  resolve: {
    // The examples import the package by name, as a game does, and run on its source with no build step.
    alias: sourceAliases,
  },
  build: { rolldownOptions: { input: [here("index.html"), here("demo/index.html"), here("benchmark/index.html")] } },
});
