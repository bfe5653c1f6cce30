import ts from "typescript";
import { capitalName, parse, replaceSpans, walk } from "./syntax.js";

const WORD = /(?<![\w@])[a-zA-Z]\w*/g;
/** What WGSL itself may mean by a member's name. */
const BUILT_IN = /^([xyzw]+|[rgba]+|main|exchanged|fract|whole|exp|read|function|private|storage|uniform|workgroup)$/;

/**
 * Returns a way to give short names to what the compute shaders declare, in any of their files.
 * @param sources Every file that holds a part of those shaders.
 * @param keys The keys of the source's objects, of which a template may make names.
 */
export function shaderNameShortener(sources, keys) {
  const files = sources.map(parse);
  const texts = files.flatMap(textsOf);
  const code = texts.map(({ text }) => text).join("\0");
  const called = new Set(code.match(/\w+(?=\()/g));
  const callable = code.match(/(?<=\b(fn|struct) )\w+(?=[ ({])/g) ?? [];
  const members = (code.match(/(?<=\bstruct \w+ ?\{)[^}]*/g) ?? []).flatMap((body) => body.match(/\w+(?=:)/g) ?? []);
  const variables = [...members, ...(code.match(/(?<=\bconst |var<private> ?)\w+/g) ?? [])];
  const given = files.flatMap(constantsOf).map(({ text }) => text);
  const declared = [...callable, ...[...variables, ...given].filter((name) => !called.has(name))];

  // A template may put a name together from the end of one text and the start of another. One letter is a number's type.
  const starts = texts.flatMap(({ text, isOpenEnded }) => (isOpenEnded && text.match(/\w+$/)) || []);
  const ends = texts.flatMap(({ text, followsHole }) => (followsHole && text.match(/^\w\w+/)) || []);
  const prose = new Set(texts.flatMap(({ text, isCode }) => (isCode ? [] : (text.match(WORD) ?? []))));
  const isWhole = (name) => !starts.some((start) => name.startsWith(start)) && !ends.some((end) => name.endsWith(end));
  const names = [...new Set(declared)].filter(
    (name) => name.length > 2 && !keys.has(name) && isWhole(name) && !prose.has(name) && !BUILT_IN.test(name),
  );
  const short = new Map(names.map((name, i) => [name, capitalName(i)]));

  return (source) => {
    const file = parse(source);
    const shorten = (text) => text.replace(WORD, (name) => short.get(name) ?? name);
    return replaceSpans(source, [
      ...textsOf(file).map(({ start, text }) => [start, start + text.length, shorten(text)]),
      ...constantsOf(file)
        .filter(({ text }) => short.has(text))
        .map((name) => [name.getStart(), name.end, `${short.get(name.text)}: ${name.text}`]),
    ]);
  };
}

/** The strings, and the pieces of templates, as they are written. A message or a label has none of the signs of code. */
function textsOf(file) {
  const texts = [];
  walk(file, (node) => {
    if (!ts.isStringLiteral(node) && !ts.isTemplateLiteralToken(node)) return;
    const start = node.getStart() + 1;
    const whole = ts.findAncestor(node, (each) => ts.isStringLiteral(each) || ts.isTemplateLiteral(each));
    texts.push({
      start,
      text: node.rawText ?? file.text.slice(start, node.end - 1),
      isCode: /\/\* wgsl \*\/|;/.test(whole.getFullText()),
      isOpenEnded: ts.isTemplateHead(node) || ts.isTemplateMiddle(node),
      followsHole: ts.isTemplateMiddle(node) || ts.isTemplateTail(node),
    });
  });
  return texts;
}

/** The numbers that are given to `constants`, which declares each under its key. */
function constantsOf(file) {
  const names = [];
  walk(file, (node) => {
    const isGiven = ts.isShorthandPropertyAssignment(node) && node.parent.parent.expression?.text === "constants";
    if (isGiven && /^[A-Z_]+$/.test(node.name.text)) names.push(node.name);
  });
  return names;
}
