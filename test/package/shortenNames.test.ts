import ts from "typescript";
import { expect, it } from "vitest";
import { functionShortener } from "../../build/shortenFunctions.js";
import { shortenPrivates } from "../../build/shortenPrivates.js";

function build(source: string) {
  const code = shortenPrivates(source, ts.transpile(source, { target: ts.ScriptTarget.ES2022 }));
  return new Function(`${code}; return new Subject(2);`)();
}

it("shortens private members, and the class does the same", () => {
  const subject = build(`class Subject {
    open = 1;
    private total = 10;
    constructor(private readonly step: number) {}
    add() { const { step, total: before } = this; return [1].map(() => this.keep({ total: before + step }))[0]; }
    private keep(given: object) { return Object.values(given)[0] + this.total; }
  }`);
  expect([subject.add(), Object.keys(subject)]).toEqual([22, ["$b", "open", "$a"]]);
});

it.each([
  ["reads it from another object", "is(other) { return other.step === this.step; }"],
  ["takes it out of another object", "is({ step }) { return step === this.step; }"],
  ["reads it by a computed name", "is(other) { return Object.keys(other).every((key) => this[key] === other[key]); }"],
  ["reads it from another this", "is(other) { return function () { return this.step; }.call(other) === this.step; }"],
])("keeps a private name if the class %s", (_, method) => {
  expect(build(`class Subject { constructor(private step: number) {} ${method} }`).is({ step: 2 })).toBe(true);
});

it("keeps a subclass's private members apart from its base's", () => {
  const base = "class Base { private one = 1; first() { return this.one; } }";
  const subject = build(
    `${base} class Subject extends Base { private two = 2; sum() { return this.first() + this.two; } }`,
  );
  expect(subject.sum()).toBe(3);
});

it("shortens the shaders' functions in every file, but none whose name a template puts together", () => {
  const declaring = "walk(`fn walk(){} fn jointTexel(){} fn pick(){} fn main(){}`);";
  const calling = 'const code = `x=walk(min(a.walk)); ${table}Texel(); ${["pick"][0]}();`;';
  expect([declaring, calling].map(functionShortener([declaring, calling]))).toEqual([
    declaring.replace("fn walk", "fn Aa"),
    calling.replace("walk(", "Aa("),
  ]);
});
