import { readFileSync } from "node:fs";
import ts from "typescript";

/**
 * rollup-plugin-dts drops the `type` of a re-export. A class that is exported only as a type would then pass the
 * compiler in an `instanceof`, and be missing at run time. This plugin puts the word back.
 */
export function typeOnlyExports() {
  return {
    name: "type-only-exports",
    generateBundle(_, bundle) {
      for (const chunk of Object.values(bundle).filter(({ isEntry }) => isEntry)) {
        const types = exportsOf(readFileSync(chunk.facadeModuleId, "utf8"))
          .filter(ts.isTypeOnlyImportOrExportDeclaration)
          .map(({ name }) => name.text);
        for (const item of exportsOf(chunk.code).reverse()) {
          if (ts.isTypeOnlyImportOrExportDeclaration(item) || !types.includes(item.name.text)) continue;
          chunk.code = `${chunk.code.slice(0, item.getStart())}type ${chunk.code.slice(item.getStart())}`;
        }
      }
    },
  };
}

function exportsOf(code) {
  const { statements } = ts.createSourceFile("entry.ts", code, ts.ScriptTarget.Latest, true);
  return statements.filter(ts.isExportDeclaration).flatMap(({ exportClause }) => exportClause?.elements ?? []);
}
