import { readdirSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { entryPoints } from "../entryPoints.js";

/**
 * Reads the built types, from which internals are stripped. Each entry lists its exports. `declarations` also has the
 * types that are not exported but appear in a signature, as a change to one of those reaches a game just the same.
 */
export function readPublicInterface(dist) {
  const paths = readdirSync(dist, { recursive: true }).filter((name) => name.endsWith(".d.ts"));
  const options = { noResolve: true, noLib: true, types: [], moduleResolution: ts.ModuleResolutionKind.Bundler };
  const program = ts.createProgram(
    paths.map((path) => join(dist, path)),
    options,
  );
  const checker = program.getTypeChecker();
  const declarations = new Map();
  for (const statement of program.getSourceFiles().flatMap((file) => file.statements)) {
    const name = statement.name ?? statement.declarationList?.declarations[0].name;
    if (name === undefined) continue;
    const symbol = checker.getSymbolAtLocation(name);
    if (!declarations.has(symbol)) declarations.set(symbol, { name: withoutSuffixes(name.text), parts: [] });
    declarations.get(symbol).parts.push(describe(statement));
  }
  const entries = entryPoints.map(({ name, specifier }) => {
    const module = checker.getSymbolAtLocation(program.getSourceFile(join(dist, `${name}.d.ts`)));
    const exports = checker.getExportsOfModule(module).map((alias) => {
      const symbol = checker.getAliasedSymbol(alias);
      const isValue =
        (symbol.flags & ts.SymbolFlags.Value) !== 0 && !alias.declarations.some(ts.isTypeOnlyImportOrExportDeclaration);
      return { name: alias.name, isValue, declaration: declarations.get(symbol) };
    });
    return { specifier, exports: exports.sort(byName) };
  });
  return { entries, declarations: [...declarations.values()].sort(byName) };
}

function describe(statement) {
  const comment = statement.jsDoc?.at(-1)?.getText() ?? "";
  let code = statement.getText();
  for (const member of (statement.members ?? []).filter(isHidden)) code = code.replace(member.getFullText(), "");
  return {
    comment: comment.replace(/^\/\*\*|\*\/$|^ *\*(?!\/) ?/gm, "").trim(),
    code: withoutSuffixes(code.replace(/^declare /, "")),
  };
}

/** A private constructor stays, as it says that `new` is not allowed. */
function isHidden(member) {
  return ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Private && !ts.isConstructorDeclaration(member);
}

/** Rollup adds one where two names meet in a file. */
function withoutSuffixes(text) {
  return text.replace(/(?<=\w)\$\d+\b/g, "");
}

function byName(a, b) {
  return a.name.localeCompare(b.name, "en");
}
