import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { minifyShaders } from "../../build/minifyShaders.js";
import { checkout } from "./scratch.js";

const shader = (text) => `const CODE = /* wgsl */ \`${text}\`;`;

it("keeps only the spaces that part two tokens, or might", () => {
  const source = "\n/** Why. */\nfn f(a: i32) -> i32 { // So.\n  let b = a - -1 - ${c} * 2;\n  return b;\n}";
  expect(minifyShaders(shader(source))).toBe(shader(" fn f(a:i32)->i32{let b=a- -1- ${c} *2;return b;}"));
});

it("leaves other templates alone, and refuses a comment that it cannot take out whole", () => {
  expect(minifyShaders(`${shader("a = b")} log(\`a = b\`);`)).toBe(`${shader("a=b")} log(\`a = b\`);`);
  expect(() => minifyShaders(shader("// Up to ${MOST}.\n"))).toThrow("must end within its piece");
});

it("changes no token of any shader", () => {
  const tokensOf = (code) =>
    code.replace(/\/\*[^]*?\*\/|\/\/.*/g, " ").match(/[\w.]+|<<=?|>>=?|->|\+\+|--|&&|\|\||[-+*/%&|^<>=!]=|\S/g);
  const folder = join(checkout, "src/gpu");
  const sources = readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith(".ts"))
    .map((name) => readFileSync(join(folder, name), "utf8"));
  expect(sources.filter((code) => minifyShaders(code).length < code.length).length).toBeGreaterThan(20);
  for (const code of sources) expect(tokensOf(minifyShaders(code))).toEqual(tokensOf(code));
});
