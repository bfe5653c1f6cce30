import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import ts from "typescript";
import { inlineConstants } from "./inlineConstants.js";

const compilerOptions = { target: "ES2022", module: "ESNext", verbatimModuleSyntax: true };

/** A Rollup plugin that strips types and keeps comments. It checks nothing: `npm run typecheck` does. */
export function transpile() {
  return {
    name: "transpile",
    resolveId(id, importer) {
      if (!id.startsWith(".") || !importer?.endsWith(".ts")) return null;
      const source = join(dirname(importer), id.replace(/\.js$/, ".ts"));
      return existsSync(source) ? source : null;
    },
    transform(code, fileName) {
      if (!fileName.endsWith(".ts")) return null;
      const transformers = { before: [inlineConstants] };
      return { code: ts.transpileModule(code, { fileName, compilerOptions, transformers }).outputText, map: null };
    },
  };
}
