import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import ts from "typescript";
import { inlineConstants } from "./inlineConstants.js";
import { minifyShaders } from "./minifyShaders.js";
import { shortenLocals } from "./shortenLocals.js";

const compilerOptions = { target: "ES2022", module: "ESNext", verbatimModuleSyntax: true };
/** A game's bundler may lower class fields to calls of a helper, which the worker's copy of these folders would lack. */
const IN_WORKER = /src[\\/](mesh|kernel|steering|bake)[\\/]/;

/**
 * A Rollup plugin that strips types and keeps comments. It checks nothing: `npm run typecheck` does.
 * @param findShorteners Gives those of shortenNames.js as the build starts, if it is to have them.
 */
export function transpile(findShorteners) {
  let shorteners = { inShaders: (code) => code, inScript: (_, code) => code };
  return {
    name: "transpile",
    buildStart() {
      shorteners = findShorteners?.() ?? shorteners;
    },
    resolveId(id, importer) {
      if (!id.startsWith(".") || !importer?.endsWith(".ts")) return null;
      const source = join(dirname(importer), id.replace(/\.js$/, ".ts"));
      return existsSync(source) ? source : null;
    },
    transform(code, fileName) {
      if (!fileName.endsWith(".ts")) return null;
      const transformers = { before: [inlineConstants] };
      // Only compute shaders, as Babylon reads those of a material line by line.
      const source = /src[\\/]gpu[\\/]/.test(fileName)
        ? shorteners.inShaders(minifyShaders(code, shortenLocals))
        : code;
      const { outputText } = ts.transpileModule(source, {
        fileName,
        compilerOptions: { ...compilerOptions, useDefineForClassFields: !IN_WORKER.test(fileName) },
        transformers,
      });
      return { code: shorteners.inScript(code, outputText), map: null };
    },
  };
}
