import { readFileSync, statSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";
import ts from "typescript";

/** By path. An editor lints one file again and again, while the others change under it. */
const known = new Map();

/**
 * An ESLint rule: no file may import itself by way of others. Imports of types, and late imports, count too. Only
 * `type A = import("./a.js").A` does not, for public types that must name each other.
 */
export const noImportCircles = {
  meta: { type: "problem", schema: [], messages: { circle: "This import closes a circle: {{circle}}." } },
  create: (context) => ({
    Program() {
      const { filename, sourceCode, cwd } = context;
      const cleared = new Set();
      for (const { path, position } of findImports(filename, sourceCode.text)) {
        const way = findWay(path, filename, cleared);
        if (!way) continue;
        const circle = [filename, ...way].map((file) => relative(cwd, file)).join(" → ");
        context.report({ loc: sourceCode.getLocFromIndex(position), messageId: "circle", data: { circle } });
      }
    },
  }),
};

/** The shortest chain of imports from one file to another. The files of a fruitless search join `cleared`. */
function findWay(from, to, cleared) {
  const ways = new Map([[from, [from]]]);
  for (const [file, way] of ways) {
    if (file === to) return way;
    for (const next of importsOf(file)) if (!ways.has(next) && !cleared.has(next)) ways.set(next, [...way, next]);
  }
  for (const file of ways.keys()) cleared.add(file);
  return null;
}

/** A missing file is the compiler's to report. */
function importsOf(file) {
  const changed = statSync(file, { throwIfNoEntry: false })?.mtimeMs;
  if (changed === undefined) return [];
  if (known.get(file)?.changed !== changed) {
    known.set(file, { changed, paths: findImports(file, readFileSync(file, "utf8")).map(({ path }) => path) });
  }
  return known.get(file).paths;
}

/** Sources name each other by the .js files that they become. */
function findImports(file, text) {
  return ts
    .preProcessFile(text.replace(/^type \w+ = import\(.*$/gm, (line) => " ".repeat(line.length)))
    .importedFiles.filter(({ fileName }) => fileName.startsWith("."))
    .map(({ fileName, pos }) => ({ path: resolve(dirname(file), fileName.replace(/\.js$/, ".ts")), position: pos }));
}
