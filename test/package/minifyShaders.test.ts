import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { minifyShaders } from "../../build/minifyShaders.js";
import { shortenLocals } from "../../build/shortenLocals.js";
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

it("shortens locals, but no member, no name that hides another, and none that the template's holes use", () => {
  const source =
    'fn f(slot:i32){let near=near+1;let size=size(slot);var range=slot.range;let own=${g("own")};range+=own;}';
  const shortened = 'fn f(a:i32){let near=near+1;let size=size(a);var b=a.range;let own=${g("own")};b+=own;}';
  expect(minifyShaders(shader(source), shortenLocals)).toBe(shader(shortened));
});
