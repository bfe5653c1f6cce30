import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { checkout } from "./scratch.js";

const RESOLUTIONS = {
  bundler: { module: "esnext", moduleResolution: "bundler" },
  nodenext: { module: "nodenext", moduleResolution: "nodenext" },
};

/** Reading Babylon's types is most of the work, so programs share them. */
const parsed = new Map();

/** What strict tsc says of some files of a game, and of the package's own types. Other packages go unchecked. */
export function typeErrors(game: string, files: string[], resolution: keyof typeof RESOLUTIONS) {
  const settings = { ...RESOLUTIONS[resolution], strict: true, target: "es2022", types: [], moduleDetection: "force" };
  const { options } = ts.convertCompilerOptionsFromJson(settings, game);
  const host = ts.createCompilerHost(options);
  const { getSourceFile } = host;
  host.getSourceFile = (path, ...rest) => {
    const key = `${resolution} ${path}`;
    if (!parsed.has(key)) parsed.set(key, getSourceFile(path, ...rest));
    return parsed.get(key);
  };
  host.jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeErrors;
  const roots = files.map((file) => join(game, file));
  const program = ts.createProgram(roots, options, host);
  const own = program.getSourceFiles().filter(({ fileName }) => !/node_modules\/(?!harmonav\/)/.test(fileName));
  return [
    ...program.getOptionsDiagnostics(),
    ...own.flatMap((file) => [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)]),
  ].map((diagnostic) => ts.formatDiagnostic(diagnostic, { ...host, getCurrentDirectory: () => game }).trim());
}

export function forgetTypes() {
  parsed.clear();
}

/** Writes a module that imports and uses every export of the entries, and returns its name. */
export function writeImports(game: string, entries) {
  const lines = entries.map(({ specifier, exports }, i) => {
    const names = exports.map(({ name, isValue }) => `${isValue ? "" : "type "}${name} as ${name}${i}`);
    return `export { ${names.join(", ")} } from "${specifier}";`;
  });
  writeFileSync(join(game, "everyExport.ts"), lines.join("\n"));
  return "everyExport.ts";
}

/**
 * Writes each ts snippet of the manual as a module, at its line in the page, and returns the names. A snippet may use
 * the names of test/consumer/preamble.d.ts and the values of `entries` without importing them.
 */
export function writeSnippets(game: string, entries) {
  const pages = ["README.md", ...readdirSync(join(checkout, "docs")).map((name) => `docs/${name}`)];
  mkdirSync(join(game, "docs"));
  const snippets = pages
    .filter((page) => page.endsWith(".md"))
    .flatMap((page) => {
      const text = readFileSync(join(checkout, page), "utf8");
      return [...text.matchAll(/^ *```ts\r?\n([^]*?)^ *```/gm)].map((match, i) => {
        const blankLines = "\n".repeat(text.slice(0, match.index).split("\n").length);
        writeFileSync(join(game, `${page}.${i}.ts`), blankLines + match[1]);
        return `${page}.${i}.ts`;
      });
    });
  const values = entries.flatMap(({ specifier, exports }) =>
    exports.filter(({ isValue }) => isValue).map(({ name }) => [name, specifier]),
  );
  const globals = [...new Map(values)].map(
    ([name, from]) => `declare const ${name}: typeof import("${from}").${name};`,
  );
  writeFileSync(join(game, "exports.d.ts"), globals.join("\n"));
  return { snippets, preambles: ["preamble.d.ts", "exports.d.ts"] };
}
