import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import ts from "typescript";

/**
 * A TypeScript transformer that writes the places of record fields, such as `AgentReal.x`, as numbers. V8 loads a
 * constant that is exported, or that a game's bundler has made a `var`, afresh at each use.
 */
export function inlineConstants(context) {
  return (file) => {
    const values = new Map([...constantsOf(file), ...importedConstants(file)]);
    const visit = (node) => {
      if (ts.isImportDeclaration(node) || ts.isShorthandPropertyAssignment(node) || ts.isTypeNode(node)) return node;
      const isUse = ts.isPropertyAccessExpression(node) || (ts.isIdentifier(node) && node.parent.name !== node);
      const value = isUse ? values.get(node.getText(file)) : undefined;
      if (value === undefined) return ts.visitEachChild(node, visit, context);
      const size = ts.factory.createNumericLiteral(Math.abs(value));
      return value < 0 ? ts.factory.createPrefixMinus(size) : size;
    };
    return ts.visitEachChild(file, visit, context);
  };
}

function importedConstants(file) {
  return file.statements.filter(ts.isImportDeclaration).flatMap(({ moduleSpecifier, importClause }) => {
    const path = join(dirname(file.fileName), moduleSpecifier.text.replace(/\.js$/, ".ts"));
    if (!moduleSpecifier.text.startsWith(".") || !existsSync(path)) return [];
    const imports = (importClause?.namedBindings?.elements ?? []).filter(({ propertyName }) => !propertyName);
    return constantsAt(path).filter(([name]) => imports.some((item) => item.name.text === name.split(".")[0]));
  });
}

const constantsByText = new Map();

function constantsAt(path) {
  const text = readFileSync(path, "utf8");
  if (!constantsByText.has(text)) {
    constantsByText.set(text, constantsOf(ts.createSourceFile(path, text, ts.ScriptTarget.Latest)));
  }
  return constantsByText.get(text);
}

/** A file's numbers named in capitals, and the numbers of its `as const` tables. No local name is spelled like either. */
function constantsOf(file) {
  return file.statements
    .filter((statement) => ts.isVariableStatement(statement) && statement.declarationList.flags & ts.NodeFlags.Const)
    .flatMap((statement) => statement.declarationList.declarations)
    .filter(({ name }) => /^[A-Z]/.test(name.text ?? ""))
    .flatMap(({ name, initializer }) =>
      ts.isAsExpression(initializer) && ts.isObjectLiteralExpression(initializer.expression)
        ? initializer.expression.properties.map((field) => [`${name.text}.${field.name?.text}`, field.initializer])
        : [[name.text, initializer]],
    )
    .map(([name, expression]) => [name, numberOf(expression)])
    .filter(([, value]) => value !== undefined);
}

function numberOf(node) {
  if (node === undefined) return undefined;
  if (ts.isNumericLiteral(node)) return Number(node.text);
  const isNegative = ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.MinusToken;
  return isNegative && ts.isNumericLiteral(node.operand) ? -Number(node.operand.text) : undefined;
}
