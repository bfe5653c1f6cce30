import ts from "typescript";
import { parse, replaceSpans, walk } from "./syntax.js";

const ENTRY = /\b[A-Z]\w*_[a-z]\w*/g;

/**
 * Returns a way to write the entries of tables, such as `Way_sight`, into the compute shaders as numbers. `constants`
 * then need not declare those tables, and a game's bundler drops their names.
 * @param sources All of the source.
 */
export function tableInliner(sources) {
  const tables = new Map();
  for (const [name, entries] of sources.flatMap(tablesOf)) tables.set(name, tables.has(name) ? null : entries);
  // A template that puts the name of an entry together needs the declarations.
  for (const name of sources.join().match(/\w+(?=_\$\{)/g) ?? []) tables.delete(name);

  function valueOf(word) {
    const [table, key] = word.split("_");
    const value = tables.get(table)?.get(key);
    return value === undefined ? word : value < 0 ? `(${value})` : `${value}`;
  }

  return (source) => {
    const spans = [];
    walk(parse(source), (node) => {
      if (ts.isTemplateLiteralToken(node) || ts.isStringLiteral(node)) {
        spans.push([node.getStart(), node.end, node.getText().replace(ENTRY, valueOf)]);
      } else if (ts.isObjectLiteralExpression(node) && node.parent.expression?.text === "constants") {
        const isInlined = (item) => ts.isShorthandPropertyAssignment(item) && tables.get(item.name.text);
        for (const item of node.properties.filter(isInlined)) {
          spans.push([item.getStart(), item.end + Number(source[item.end] === ","), ""]);
        }
      }
    });
    return replaceSpans(source, spans);
  };
}

/** Each table by its name. It is null unless all of its entries are small numbers, or plain arithmetic on numbers. */
function tablesOf(source) {
  return parse(source)
    .statements.filter(ts.isVariableStatement)
    .flatMap(({ declarationList }) => declarationList.declarations)
    .filter(({ name }) => /^[A-Z][a-z]/.test(name.text ?? ""))
    .map(({ name, initializer }) => {
      const entries = initializer.expression?.properties?.map((entry) => [
        entry.name?.text,
        evaluate(entry.initializer),
      ]);
      return [name.text, entries?.every(([, value]) => Math.abs(value) < 2 ** 31) ? new Map(entries) : null];
    });
}

function evaluate(expression) {
  const text = expression?.getText() ?? "";
  return /^[-\d(][-+*/()\de. ]*$/.test(text) ? new Function(`return ${text}`)() : NaN;
}
