import ts from "typescript";
import { capitalName, parse, replaceSpans, walk } from "./syntax.js";

/** The names of the members of the source's classes, the keys of its objects, and its strings. */
export function surveyNames(sources) {
  const [members, keys, strings] = [new Set(), new Set(), new Set()];
  for (const source of sources) {
    walk(parse(source), (node) => {
      const isMember = ts.isClassElement(node) || (ts.isParameter(node) && node.modifiers);
      const isConstant = node.parent?.parent?.expression?.text === "constants";
      if (isMember && node.name?.text) members.add(node.name.text);
      else if (ts.isObjectLiteralElement(node) && node.name?.text && !isConstant) keys.add(node.name.text);
      else if (ts.isStringLiteralLike(node)) strings.add(node.text);
    });
  }
  return { members, keys, strings };
}

/**
 * The members and keys that occur only in `inner`, the sources that neither save an object nor hand one to an engine or a
 * shader. A table's keys may be listed, and an export may be read as a key of its module, so those are left out.
 * @param declarations The types of the package, and of all that those sources work with.
 */
export function innerNames(inner, outer, declarations) {
  const { members, keys, strings } = surveyNames(inner);
  const kept = new Set([...strings, ...declaredIn(declarations)]);
  for (const source of outer) for (const word of bare(source).match(/[a-z\d]+/gi) ?? []) kept.add(word);
  for (const source of inner) {
    for (const table of source.match(/^(export )?const [A-Z][^]*?;$/gm) ?? [])
      for (const word of bare(table).match(/\w+/g)) kept.add(word);
    for (const name of source.match(/(?<=^export (async )?(function\*?|const|class) )\w+/gm) ?? []) kept.add(name);
  }
  return [...members, ...keys].filter((name) => /^[a-z]../.test(name) && !kept.has(name));
}

function bare(text) {
  return text.replace(/\/\*\*[^]*?\*\/|^ *\/\/.*/gm, "");
}

function declaredIn(declarations) {
  return declarations.flatMap((text) => text.replace(/\/\*[^]*?\*\//g, "").match(/\b\w+(?=\??[:(<])/g) ?? []);
}

/**
 * Returns a way to give short names to those members of classes that only the package can know. An object's keys stay,
 * since they may be listed or saved, and so does whatever is written as a string.
 * @param declarations The types of the package, and of all that it works with.
 * @param inner Further names to shorten wherever they are members or keys, from `innerNames`.
 */
export function memberShortener({ members, keys, strings }, declarations, inner = []) {
  const names = new Set([...members].filter((name) => name.length > 2 && !keys.has(name) && !strings.has(name)));
  for (const name of declaredIn(declarations)) names.delete(name);
  for (const name of inner) names.add(name);
  const short = new Map([...names].map((name, i) => [name, capitalName(i)]));

  return (code) => {
    const spans = [];
    walk(parse(code), (node) => {
      if (!ts.isIdentifier(node) || !short.has(node.text)) return;
      const { parent, text } = node;
      const isKey = ts.isBindingElement(parent) && ts.isObjectBindingPattern(parent.parent) && !parent.dotDotDotToken;
      const isNamed =
        ts.isPropertyAccessExpression(parent) || ts.isClassElement(parent) || ts.isObjectLiteralElement(parent);
      if (node !== (isKey ? (parent.propertyName ?? parent.name) : isNamed && parent.name)) return;
      const isShorthand = isKey ? !parent.propertyName : ts.isShorthandPropertyAssignment(parent);
      spans.push([node.getStart(), node.end, short.get(text) + (isShorthand ? `: ${text}` : "")]);
    });
    return replaceSpans(code, spans);
  };
}
