import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ESLint, Linter } from "eslint";
import typescript from "typescript-eslint";
import { expect, it, onTestFinished } from "vitest";
import { noImportCircles } from "../build/noImportCircles.js";

const eslint = new ESLint();

it.each([
  ["src/mesh/cut/a.ts", 'export * from "../../kernel/tables.js";', 1],
  ["src/kernel/a.ts", 'export type * from "../steering/pilot.js";', 1],
  ["src/steering/a.ts", 'export * from "../bake/links.js";', 1],
  ["src/steering/a.ts", 'export * from "../field/navField.js";', 1],
  ["src/bake/worker/a.ts", 'export * from "../../distances/domain.js";', 1],
  ["src/bake/a.ts", 'export * from "../steering/pilot.js";', 0],
  ["src/crowd/a.ts", 'await import("../gpu/pass.js");', 1],
  ["src/field/a.ts", 'export * from "@babylonjs/core/scene.js";', 1],
  ["src/babylon/a.ts", 'export * from "recast-navigation";', 1],
  ["src/gpu/a.ts", 'export * from "../core.js";', 1],
  ["src/gpu/a.ts", 'export * from "../crowd/records.js";', 0],
])("the linter keeps imports flowing one way: in %s, %s", async (filePath, code, faults) => {
  const [{ messages }] = await eslint.lintText(code, { filePath });
  expect(messages.filter(({ ruleId }) => ruleId?.startsWith("no-restricted"))).toHaveLength(faults);
});

it("the linter looks for circles in src/", async () => {
  const code = 'export * from "./checks.js";';
  const [{ messages }] = await eslint.lintText(code, { filePath: "src/mesh/navError.ts" });
  expect(messages.map(({ ruleId }) => ruleId)).toEqual(["harmonav/no-import-circles"]);
});

const uses = (name: string) => `import { x } from "./${name}.js";`;

it.each([
  ["two files", { a: uses("b"), b: uses("a") }, ["a b a"]],
  ["one file", { a: uses("a") }, ["a a"]],
  ["three, after a dead end", { a: uses("d") + uses("b"), b: uses("d") + uses("c"), c: uses("a"), d: "" }, ["a b c a"]],
  ["two ways round", { a: uses("b") + uses("c"), b: uses("c"), c: uses("a") }, ["a b c a", "a c a"]],
  ["types", { a: 'import type { B } from "./b.js";', b: 'export type { A } from "./a.js";' }, ["a b a"]],
  ["a type in place", { a: uses("b"), b: 'let a: import("./a.js").A;' }, ["a b a"]],
  ["an alias of a public type", { a: uses("b"), b: 'type A = import("./a.js").A;' }, []],
  ["a late import", { a: 'await import("./b.js");', b: uses("a") }, ["a b a"]],
  ["a diamond", { a: uses("b") + uses("c"), b: uses("d"), c: uses("d"), d: "" }, []],
  ["a circle further on", { a: uses("b"), b: uses("c"), c: uses("b") }, []],
  ["a comment, and a missing file", { a: uses("b"), b: `${uses("gone")} // ${uses("a")}` }, []],
])("the rule names each circle through a file: %s", (_, sources, circles) => {
  const cwd = mkdtempSync(join(tmpdir(), "harmonav-circles-"));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  for (const [name, text] of Object.entries(sources)) writeFileSync(join(cwd, `${name}.ts`), text);
  const config = {
    files: ["*.ts"],
    languageOptions: { parser: typescript.parser },
    plugins: { own: { rules: { noImportCircles } } },
    rules: { "own/noImportCircles": "error" },
  } as Linter.Config;
  const messages = new Linter({ cwd }).verify(sources.a, config, join(cwd, "a.ts"));
  expect(messages.map(({ message }) => message.match(/\w(?=\.ts)/g)?.join(" "))).toEqual(circles);
});
