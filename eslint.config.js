import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";
import { noImportCircles } from "./build/noImportCircles.js";

/** Each folder of src/ may import only from those before it. */
const LAYERS = ["mesh", "kernel", "steering", "bake", "field", "distances", "crowd", "gpu", "babylon", "adapters"];

const direction = `Imports flow one way: ${LAYERS.join(" ← ")}.`;
/** What stands on top of all layers. */
const OUTER = ["index", "core", "cli"];

function importRules(layer, depth) {
  const later = LAYERS.slice(depth + 1);
  const above = later.map((name) => `../**/${name}/*`);
  const patterns = [
    { regex: "^@babylonjs/core(/index(\\.js)?)?$", message: "Use a deep import, to keep bundles small." },
  ];
  patterns.push({ regex: "^(\\.|@babylonjs/).*(?<!\\.js)$", message: "End the path in .js, as Node needs." });
  if (above.length > 0) patterns.push({ group: above, message: direction });
  if (depth < LAYERS.indexOf("gpu"))
    patterns.push({ group: ["@babylonjs/*"], message: "The core runs with no engine." });
  if (depth < LAYERS.indexOf("adapters"))
    patterns.push({ group: ["recast-navigation", "cannon-es"], message: "Only an adapter may need this peer." });
  patterns.push({
    regex: `^(harmonav|(\\.\\./)+(${OUTER.join("|")})(\\.js$|/))`,
    message: "Import the file itself, not an entry point.",
  });
  const lateImports = later.map((name) => ({
    selector: `ImportExpression[source.value=/[.][.].${name}[^a-zA-Z.]/]`,
    message: direction,
  }));
  return {
    files: [`src/${layer}/**`],
    rules: { "no-restricted-imports": ["error", { patterns }], "no-restricted-syntax": ["error", ...lateImports] },
  };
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
  {
    files: ["src/**/*.ts"],
    plugins: { harmonav: { rules: { "no-import-circles": noImportCircles } } },
    rules: { "harmonav/no-import-circles": "error" },
  },
);
