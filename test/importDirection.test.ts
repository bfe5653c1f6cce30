import { ESLint } from "eslint";
import { expect, it } from "vitest";

const eslint = new ESLint();

it.each([
  ["src/mesh/cut/a.ts", 'export * from "../../kernel/tables.js";', 1],
  ["src/crowd/a.ts", 'await import("../gpu/pass.js");', 1],
  ["src/field/a.ts", 'export * from "@babylonjs/core/scene.js";', 1],
  ["src/babylon/a.ts", 'export * from "recast-navigation";', 1],
  ["src/gpu/a.ts", 'export * from "../core.js";', 1],
  ["src/gpu/a.ts", 'export * from "../crowd/records.js";', 0],
])("the linter keeps imports flowing one way: in %s, %s", async (filePath, code, faults) => {
  const [{ messages }] = await eslint.lintText(code, { filePath });
  expect(messages.filter(({ ruleId }) => ruleId?.startsWith("no-restricted"))).toHaveLength(faults);
});
