import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { replaceSpans, shortName, walk } from "./syntax.js";

/** A call or a declaration. */
const FUNCTION = /(?<![\w.@])[a-z]\w*(?=\()/g;

/**
 * Returns a way to give short names to the functions of the compute shaders, in the texts of any file.
 * @param sources Every file that holds a part of those shaders.
 */
export function functionShortener(sources) {
  const texts = sources.flatMap((source) => textsOf(source).map(({ text }) => text));
  const declared = new Set(texts.flatMap((text) => text.match(/(?<=\bfn )\w+(?=\()/g) ?? []));
  // A template may put a name together from the start of one text, the end of another, or a whole one.
  const ends = texts.flatMap((text) => text.match(/^\w+(?=\()/) ?? []);
  const isWhole = (name) => !texts.includes(name) && !ends.some((end) => name !== end && name.endsWith(end));
  const names = [...declared].filter((name) => name !== "main" && isWhole(name) && !ends.includes(name));
  // Locals have one letter, and no word of WGSL is a capital and a small letter.
  const short = new Map(names.map((name, i) => [name, shortName(26 + i).replace(/./, (first) => first.toUpperCase())]));
  const shorten = (text) => text.replace(FUNCTION, (name) => short.get(name) ?? name);
  return (source) =>
    replaceSpans(
      source,
      textsOf(source).map(({ start, text }) => [start, start + text.length, shorten(text)]),
    );
}

export function readSources(folder) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".ts"));
  return names.sort().map((name) => readFileSync(join(folder, name), "utf8"));
}

/** The strings, and the pieces of templates, as they are written. */
function textsOf(source) {
  const file = ts.createSourceFile("file.ts", source, ts.ScriptTarget.Latest);
  const texts = [];
  walk(file, (node) => {
    if (!ts.isStringLiteral(node) && !ts.isTemplateLiteralToken(node)) return;
    const start = node.getStart(file) + 1;
    texts.push({ start, text: node.rawText ?? source.slice(start, node.end - 1) });
  });
  return texts;
}
