import ts from "typescript";
import { parse, replaceSpans, shortName, walk } from "./syntax.js";

/**
 * Gives the private members of a file's classes short names, which a game's minifier may not do.
 * @param source The TypeScript, which says what is private.
 * @param code What it has been transpiled to.
 */
export function shortenPrivates(source, code) {
  if (!source.includes("private ")) return code;
  const privates = new Map(classesOf(source).map((type) => [type.name.text, privateNames(type)]));
  return replaceSpans(
    code,
    classesOf(code).flatMap((type) =>
      [...privates.get(type.name.text)].flatMap((name, i) => renamings(type, name, privateName(i))),
    ),
  );
}

/** A to Z, then $a and so on. No other member is spelled so. */
function privateName(index) {
  return index < 26 ? shortName(index).toUpperCase() : `$${shortName(index - 26)}`;
}

/** Not subclasses, whose short names would meet those of their base. */
function classesOf(text) {
  const { statements } = parse(text);
  const isSubclass = (type) => type.heritageClauses?.some(({ token }) => token === ts.SyntaxKind.ExtendsKeyword);
  return statements.filter((node) => ts.isClassDeclaration(node) && !isSubclass(node));
}

function privateNames(type) {
  const members = type.members.flatMap((member) => (ts.isConstructorDeclaration(member) ? member.parameters : member));
  const isPrivate = (member) => ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Private;
  // These reach members by names that are not written after `this`.
  if (/this\[|\(this, \{|in this\b|\.\.\.this[^.]|\} = this\)/.test(type.getText())) return [];
  return new Set(members.filter(isPrivate).map(({ name }) => name.text));
}

/** None if the class reads the name from anything but `this`, which may or may not be another of its kind. */
function renamings(type, name, short) {
  const spans = [];
  let isSure = true;
  walk(type, (node) => {
    if (!ts.isIdentifier(node) || node.text !== name) return;
    const { parent } = node;
    const isBinding = ts.isBindingElement(parent) && ts.isObjectBindingPattern(parent.parent);
    let owner;
    if (ts.isPropertyAccessExpression(parent) && parent.name === node) owner = parent.expression;
    else if (isBinding && (parent.propertyName ?? parent.name) === node) owner = parent.parent.parent.initializer;
    else if (parent.parent !== type || parent.name !== node) return;
    isSure &&= parent.parent === type || (owner?.kind === ts.SyntaxKind.ThisKeyword && classOfThis(owner) === type);
    spans.push([node.getStart(), node.end, isBinding && !parent.propertyName ? `${short}: ${name}` : short]);
  });
  return isSure ? spans : [];
}

function classOfThis(node) {
  const hasOwnThis = (each) => ts.isClassElement(each) || (ts.isFunctionLike(each) && !ts.isArrowFunction(each));
  return ts.findAncestor(node, hasOwnThis).parent;
}
