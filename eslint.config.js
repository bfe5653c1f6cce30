import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

/** Each folder of src/ may import only from those before it. */
const LAYERS = ["mesh", "kernel", "field", "distances", "crowd", "gpu", "babylon", "adapters"];

function importRules(layer, depth) {
  const above = LAYERS.slice(depth + 1).map((name) => `../**/${name}/*`);
  const patterns = [
    { regex: "^@babylonjs/core(/index(\\.js)?)?$", message: "Use a deep import, to keep bundles small." },
  ];
  patterns.push({ regex: "^(\\.|@babylonjs/).*(?<!\\.js)$", message: "End the path in .js, as Node needs." });
  if (above.length > 0) patterns.push({ group: above, message: `Imports flow one way: ${LAYERS.join(" ← ")}.` });
  if (depth < LAYERS.indexOf("gpu"))
    patterns.push({ group: ["@babylonjs/*"], message: "The core runs with no engine." });
  return { files: [`src/${layer}/**`], rules: { "no-restricted-imports": ["error", { patterns }] } };
}

export default defineConfig(
  globalIgnores(["**/dist/", "**/.cache/"]),
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    rules: {
      eqeqeq: ["error", "always", { null: "ignore" }],
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }],
    },
  },
  LAYERS.map(importRules),
);
