import ts from "typescript";
import { expect, it } from "vitest";
import { tableInliner } from "../../build/inlineTables.js";
import { innerNames, memberShortener, surveyNames } from "../../build/shortenMembers.js";
import { shaderNameShortener } from "../../build/shortenShaderNames.js";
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
  expect([subject.add(), Object.keys(subject)]).toEqual([22, ["B", "open", "A"]]);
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

it("shortens a member only if no type, key or string has its name", () => {
  const source = `class Subject {
    hidden = 1; shown = 2; listed = 3; quoted = 4;
    total() { const { hidden } = this; return hidden + this.shown + { listed: this.listed }.listed + this["quoted"]; }
  }`;
  const shorten = memberShortener(surveyNames([source]), ["/** hidden: no */ shown?: number; total(): number;"]);
  const subject = new Function(`${shorten(source)}; return new Subject();`)();
  expect([subject.total(), Object.keys(subject)]).toEqual([10, ["Aa", "shown", "listed", "quoted"]]);
});

it("shortens a key only if nothing but the inner sources can know it", () => {
  const source = `const Table = { listed: 1 };
    const hidden = 1;
    const made = { hidden, method() { return this.hidden; }, saved: 2, shown: 3, quoted: 4, listed: 5, entry: 6 };
    const { hidden: again = 9 } = made;`;
  const inner = innerNames([source, 'made["quoted"];'], ["save(made.saved, `Way_entry`);"], ["shown: number;"]);
  const shorten = memberShortener(surveyNames([]), [], inner);
  expect(new Function(shorten(`${source} return [again + made.method(), ...Object.keys(made)];`))()).toEqual([
    2,
    "Ab",
    "Aa",
    "saved",
    "shown",
    "quoted",
    "listed",
    "entry",
  ]);
});

it("shortens what the shaders declare in every file, but no name that a template may put together", () => {
  const declaring =
    "walk(`${constants({ MOST })} struct Pair{near:i32,min:i32,xyz:i32} fn walk(){} fn jointTexel(){} fn pick(){} fn dt(){};`);";
  const calling = 'const code = `walk(min(MOST, a.near, a.xyz)); ${table}Texel(); ${["pick"][0]}(frame.dt);`;';
  expect([declaring, calling].map(shaderNameShortener([declaring, calling], new Set(["dt"])))).toEqual([
    declaring.replace("Pair", "Aa").replace("fn walk", "fn Ab").replace("near", "Ac").replace("MOST", "Ad: MOST"),
    calling.replace("walk", "Ab").replace("near", "Ac").replace("MOST", "Ad"),
  ]);
});

it("writes a table's entries into the shaders, unless it cannot be sure of them all", () => {
  const tables = "const Way = { back: -1, half: 1 / 2 } as const; const Cost = { one: 1, pi: Math.PI } as const;";
  const shader = "const CODE = `${constants({ Way, Cost })} a-Way_back*Way_half*Cost_one;`;";
  expect(tableInliner([tables, shader])(shader)).toBe("const CODE = `${constants({  Cost })} a-(-1)*0.5*Cost_one;`;");
});
