import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";

const LETTERS = "abcdefghijklmnopqrstuvwxyz";

export function walk(node, visit) {
  visit(node);
  ts.forEachChild(node, (child) => walk(child, visit));
}

/** Each span is a start, an end and a text. */
export function replaceSpans(code, spans) {
  // From the end, so that the places of the earlier ones hold.
  for (const [start, end, text] of spans.toSorted(([a], [b]) => b - a)) {
    code = code.slice(0, start) + text + code.slice(end);
  }
  return code;
}

/** a to z, then aa, ab and so on. */
export function shortName(index) {
  return (
    (index < LETTERS.length ? "" : shortName(Math.floor(index / LETTERS.length) - 1)) + LETTERS[index % LETTERS.length]
  );
}

/** Aa, Ab and so on. No word of WGSL, JavaScript or an engine is spelled so. */
export function capitalName(index) {
  return shortName(LETTERS.length + index).replace(/./, (first) => first.toUpperCase());
}

export function parse(code) {
  return ts.createSourceFile("file.ts", code, ts.ScriptTarget.Latest, true);
}

/** The texts of the files under a folder, by their paths. */
export function readFiles(folder, ending) {
  const paths = readdirSync(folder, { recursive: true }).map((name) => join(folder, name));
  return new Map(
    paths
      .filter((path) => path.endsWith(ending))
      .sort()
      .map((path) => [path, readFileSync(path, "utf8")]),
  );
}
