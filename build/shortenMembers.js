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
 * Returns a way to give short names to those members of classes that only the package can know. An object's keys stay,
 * since they may be listed or saved, and so does whatever is written as a string.
 * @param declarations The types of the package, and of all that it works with.
 */
export function memberShortener({ members, keys, strings }, declarations) {
  const names = new Set([...members].filter((name) => name.length > 2 && !keys.has(name) && !strings.has(name)));
  for (const text of declarations) {
    for (const name of text.replace(/\/\*[^]*?\*\//g, "").match(/\b\w+(?=\??[:(<])/g) ?? []) names.delete(name);
  }
  const short = new Map([...names].map((name, i) => [name, capitalName(i)]));

  return (code) => {
    const spans = [];
    walk(parse(code), (node) => {
      if (!ts.isIdentifier(node) || !short.has(node.text)) return;
      const { parent, text } = node;
      const isKey = ts.isBindingElement(parent) && ts.isObjectBindingPattern(parent.parent) && !parent.dotDotDotToken;
      const isNamed = ts.isPropertyAccessExpression(parent) || ts.isClassElement(parent);
      if (node !== (isKey ? (parent.propertyName ?? parent.name) : isNamed && parent.name)) return;
      spans.push([node.getStart(), node.end, short.get(text) + (isKey && !parent.propertyName ? `: ${text}` : "")]);
    });
    return replaceSpans(code, spans);
  };
}
