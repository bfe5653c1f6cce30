import { afterEach, describe, expect, test, vi } from "vitest";
import { paperShape } from "../../examples/shared/paperShapes.js";
import { alphaDivergence, createDomain, fDivergence, NavError, powerDivergence } from "../../src/distances.js";
import { at, cells } from "../support/levels.js";
import { densePoissonKernel, sum, vertexAt, worstError } from "./plainAlgebra.js";

const domain = createDomain(paperShape("concave", 200), { refine: false });
const kernel = densePoissonKernel(domain);
const target = 17;
const p = kernel[target];
const xLogX = (x) => (x === 0 ? 0 : x * Math.log(x));
const alpha = (a) => (x) => (4 / (1 - a * a)) * (1 - x ** ((1 + a) / 2));
const divergenceOf = (f, from, to) => sum(from.map((share, b) => share * f(to[b] / share)));

afterEach(() => vi.unstubAllGlobals());

describe("against a dense solve", () => {
  test("the kernel is equation 33", () => {
    const expected = kernel.slice(0, domain.innerCount).flat().map(Math.log);
    expect(domain.denseLogKernel()).toHaveLength(expected.length);
    expect(worstError(domain.denseLogKernel(), expected, 1)).toBeLessThan(1e-6);
  });

  test.each([
    ["kl", "kl", (x) => -Math.log(x)],
    ["tv", "tv", (x) => Math.abs(1 - x)],
    ["chi2", "chi2", (x) => x * x - 1],
    ["hellinger", "hellinger", (x) => (Math.sqrt(x) - 1) ** 2],
    ["alpha -3", alphaDivergence(-3), alpha(-3)],
    ["alpha -1", alphaDivergence(-1), (x) => -Math.log(x)],
    ["alpha 0.4", alphaDivergence(0.4), alpha(0.4)],
    ["alpha 1", alphaDivergence(1), xLogX],
    ["alpha 2", alphaDivergence(2), alpha(2)],
    ["power 1", powerDivergence(1), (x) => Math.abs(1 - x)],
    ["power 2.5", powerDivergence(2.5), (x) => Math.abs(1 - x) ** 2.5],
    ["own f", fDivergence((x) => x * Math.log(x)), xLogX],
    ["own f, infinite on walls", fDivergence((x) => (x - 1) * Math.log(x)), (x) => (x - 1) * Math.log(x)],
  ])("%s at every vertex", (_, distance, f) => {
    const values = domain.distanceTo(vertexAt(domain, target), distance).values();
    expect(
      worstError(
        values,
        kernel.map((q) => divergenceOf(f, p, q)),
        1,
      ),
    ).toBeLessThan(2e-5);
    expect(values[target]).toBe(0);
  });
});

describe("sparse sums", () => {
  const isKept = p.map((share) => share >= 1 / (p.length * Math.sqrt(domain.vertexCount)));
  const kept = (row) => row.filter((_, b) => isKept[b]);
  const sparse = (name) => domain.distanceTo(vertexAt(domain, target), name, { sparse: true }).values();

  test("KL drops the columns under the threshold", () => {
    expect(kept(p).length).toBeLessThan(p.length - 16);
    const expected = kernel.map((q) => divergenceOf((x) => -Math.log(x), kept(p), kept(q)));
    expect(worstError(sparse("kl"), expected, 1)).toBeLessThan(1e-5);
  });

  test("TV takes the overlap in the kept columns", () => {
    const expected = kernel.map((q) => 2 - (2 * sum(kept(q.map((share, b) => Math.min(share, p[b]))))) / sum(kept(p)));
    expect(worstError(sparse("tv"), expected, 1)).toBeLessThan(1e-5);
  });

  test("χ² merges the dropped columns into one", () => {
    const merged = (row) => [...kept(row), sum(row.filter((_, b) => !isKept[b]))];
    const expected = kernel.map((q) => divergenceOf((x) => x * x - 1, merged(p), merged(q)));
    expect(worstError(sparse("chi2"), expected, 1)).toBeLessThan(1e-4);
  });
});

test("SIMD and plain JavaScript agree, with fields used by turns", () => {
  const measure = () => {
    const holes = createDomain(paperShape("holes", 600), { refine: false });
    const fields = ["kl", "tv"].flatMap((name) =>
      [false, true].map((sparse, i) => holes.distanceTo(vertexAt(holes, 50 + 200 * i), name, { sparse })),
    );
    const values = Array.from({ length: holes.vertexCount }, (_, i) => fields.map((f) => f.at(vertexAt(holes, i))));
    return { usesSimd: holes.kernelOf(0).logs.usesSimd, values: values.slice(0, holes.innerCount).flat() };
  };
  const fast = measure();
  vi.stubGlobal("WebAssembly", undefined);
  const plain = measure();
  expect([fast.usesSimd, plain.usesSimd]).toEqual([true, false]);
  expect(worstError(fast.values, plain.values, 1)).toBeLessThan(1e-5);
});

test("a trace sums few of the vertices", () => {
  const disk = createDomain(paperShape("disk", 1000), { refine: false });
  const field = disk.distanceTo(at(0.3, 0));
  expect(field.trace(at(-0.5, 0.4)).complete).toBe(true);
  expect(disk.islands[0].vertices.filter((vertex) => field.ranks.isKnown(vertex)).length).toBeLessThan(100);
});

describe("bad divergences", () => {
  test.each([
    [() => alphaDivergence(NaN), /alpha must be a finite/],
    [() => powerDivergence(0.5), /at least 1/],
    [() => powerDivergence("2"), /p must be a finite/],
    [() => fDivergence("kl"), /must be a function/],
    [() => fDivergence((x) => x * x), /f\(1\) must be 0/],
    [() => fDivergence(Math.log), /must be convex/],
    [() => fDivergence((x) => Math.min(Math.abs(x - 1), 5)), /convex.*near x = [56]/],
    [() => fDivergence((x) => 3 * (x - 1)), /straight line/],
    [() => fDivergence((x) => Math.sqrt(x - 1)), /finite numbers/],
  ])("%s", (make, message) => {
    expect(make).toThrow(NavError);
    expect(make).toThrow(message);
  });

  test("an f that overflows in a corridor says so", () => {
    const corridor = createDomain(cells(260, 2), { refine: false });
    const field = corridor.distanceTo(
      at(1, 1),
      fDivergence((x) => x ** 4 - 1),
    );
    expect(() => field.at(at(259, 1))).toThrow(/not finite at x = e\^/);
  });
});
