import ts from "typescript";
import { replaceSpans } from "./syntax.js";

const MARK = "/* wgsl */";
/** Stands for what a template puts in. */
const HOLE = "\0";

/**
 * Takes the comments and spare spaces out of each template that is marked as WGSL, as to a bundler they are just text.
 * `rename` is then given the text of each, and the names that it must keep.
 */
export function minifyShaders(code, rename = (text) => text) {
  if (!code.includes(MARK)) return code;
  const file = ts.createSourceFile("shader.ts", code, ts.ScriptTarget.Latest);
  const pieces = [];
  const visit = (node) => {
    if (ts.isTemplateLiteral(node) && code.slice(node.pos, node.getStart(file)).includes(MARK)) {
      const own = node.head ? [node.head, ...node.templateSpans.map(({ literal }) => literal)] : [node];
      const kept = new Set(
        node.templateSpans?.flatMap(({ expression }) => expression.getText(file).match(/\w+/g) ?? []),
      );
      const whole = own.map(({ rawText }) => minifyWgsl(rawText)).join(HOLE);
      // A name beside a hole may be only part of one.
      for (const name of whole.match(/\w+(?=\0)|(?<=\0)\w+/g) ?? []) kept.add(name);
      const texts = rename(whole, kept).split(HOLE);
      pieces.push(...own.map((piece, i) => ({ piece, text: texts[i] })));
    }
    ts.forEachChild(node, visit);
  };
  visit(file);
  const spanOf = ({ piece, text }, start = piece.getStart(file) + 1) => [start, start + piece.rawText.length, text];
  return replaceSpans(
    code,
    pieces.map((each) => spanOf(each)),
  );
}

/** The text is a piece of a template, so anything may stand before and after it. */
function minifyWgsl(text) {
  const bare = text.replace(/\/\*[^]*?\*\/|\/\/.*\r?\n/g, " ");
  if (/\/[*/]/.test(bare)) throw new Error(`A WGSL comment must end within its piece of the template:\n${bare}`);
  return bare.replace(/\s+/g, (spaces, at) => (couldJoin(bare[at - 1], bare[at + spaces.length]) ? " " : ""));
}

/** Whether two characters could be read as one token. An unknown one is undefined. */
function couldJoin(...characters) {
  const known = characters.filter((character) => character !== undefined);
  if (known.some((character) => "(){}[],;:".includes(character))) return false;
  const isWord = (character) => /[\w.]/.test(character);
  return known.length < 2 || isWord(known[0]) === isWord(known[1]);
}
