import { resolve } from "node:path";
import { transform } from "esbuild";

/** The entry points that the global holds. harmonav/recast cannot be among them, as Recast has no global. */
const ENTRIES = ["index", "core", "debug", "cannon", "havok"];
const INPUT = "\0script-tag";

/** The Rollup options that make one classic script of the modules in `dir`, for pages with a global `BABYLON`. */
export function scriptTag(dir) {
  const pathOf = (name) => JSON.stringify(resolve(dir, `${name}.js`));
  // Two entry points have a sendGroup of their own, so the global's serves the members of either.
  const source = `${ENTRIES.map((name) => `export * from ${pathOf(name)};`).join("\n")}
import { sendGroup as sendBehaviors } from ${pathOf("index")};
import { Agent, sendGroup as sendAgents } from ${pathOf("core")};
export const sendGroup = (members, ...rest) => (members?.[0] instanceof Agent ? sendAgents : sendBehaviors)(members, ...rest);`;
  return {
    input: INPUT,
    // The modules have been shaken already.
    treeshake: false,
    output: {
      file: `${dir}/harmonav.min.js`,
      format: "iife",
      name: "Harmonav",
      globals: () => "BABYLON",
      inlineDynamicImports: true,
    },
    plugins: [
      {
        name: "script-tag",
        resolveId: (id) => (id === INPUT ? id : null),
        load: (id) => (id === INPUT ? source : null),
        renderChunk: async (code) => (await transform(code, { minify: true, target: "es2022" })).code,
      },
    ],
  };
}
