import { posix, resolve } from "node:path";

const MAIN = resolve(import.meta.dirname, "../src/bake/worker/workerMain.ts");
const SOURCE = resolve(import.meta.dirname, "../src/bake/worker/workerSource.ts");

/**
 * A Rollup plugin that ships the bake once, for the page and the worker. Each chunk that the worker needs becomes one
 * function from its imports to its exports. The page calls these functions, and the worker's script is made of their text.
 */
export function shareWithWorker() {
  return {
    name: "share-with-worker",
    buildStart() {
      this.emitFile({ type: "chunk", id: MAIN });
    },
    generateBundle(_, bundle) {
      const chunkOf = (id) => Object.values(bundle).find((chunk) => chunk.facadeModuleId === id);
      const [main, source] = [chunkOf(MAIN), chunkOf(SOURCE)];
      const parts = [...inOrder(main, bundle)].map((chunk) => takeApart(chunk, this.parse(chunk.code)));
      for (const part of parts) part.chunk.code = asModule(part);
      source.code = sourceOfWorker(parts);
      delete bundle[main.fileName];
    },
  };
}

/** A chunk, after all that it imports. */
function inOrder(chunk, bundle, seen = new Set()) {
  if (chunk === undefined || chunk.dynamicImports.length > 0) throw new Error("The worker can import nothing.");
  if (!seen.has(chunk)) for (const file of chunk.imports) inOrder(bundle[file], bundle, seen);
  return seen.add(chunk);
}

function takeApart(chunk, { body: statements }) {
  const part = { chunk, head: "", body: "", imports: [], exports: [] };
  let end = 0;
  for (const node of statements) {
    const text = chunk.code.slice(end, (end = node.end));
    if (node.type === "ImportDeclaration") {
      const file = posix.join(posix.dirname(chunk.fileName), node.source.value);
      part.head += text;
      part.imports.push(...node.specifiers.map((it) => ({ file, name: it.imported.name, local: it.local.name })));
    } else if (node.type === "ExportNamedDeclaration") {
      part.exports.push(...node.specifiers.map((it) => ({ name: it.exported.name, local: it.local.name })));
    } else part.body += text;
  }
  const variables = statements.flatMap((node) => (node.kind && node.kind !== "const" ? node.declarations : []));
  const live = part.exports.find(({ local }) => variables.some(({ id }) => id.name === local));
  if (live)
    throw new Error(`${chunk.fileName} exports the variable ${live.local}, of which importers would get a copy.`);
  return part;
}

const localsOf = (bindings) => bindings.map(({ local }) => local).join(", ");
const asFunction = ({ imports, exports, body }) =>
  `function (${localsOf(imports)}) {${body}\nreturn [${localsOf(exports)}];\n}`;

function asModule(part) {
  const { head, imports, exports } = part;
  return [
    head,
    `export const $part = ${asFunction(part)};`,
    `const [${localsOf(exports)}] = $part(${localsOf(imports)});`,
    `export { ${exports.map(({ name, local }) => `${local} as ${name}`).join(", ")} };\n`,
  ].join("\n");
}

/** The last of the parts is the worker's own. */
function sourceOfWorker(parts) {
  const argumentOf = ({ file, name }) => {
    const from = parts.findIndex(({ chunk }) => chunk.fileName === file);
    return `m${from}[${parts[from].exports.findIndex((it) => it.name === name)}]`;
  };
  const calls = parts.map(({ imports }, i) => `const m${i}=(\${part${i}})(${imports.map(argumentOf).join()});`);
  return [
    ...parts
      .slice(0, -1)
      .map(({ chunk }, i) => `import { $part as part${i} } from "./${posix.basename(chunk.fileName)}";`),
    `const part${parts.length - 1} = ${asFunction(parts.at(-1))};`,
    `export const workerSource = \`"use strict";{${calls.join("")}}\`;\n`,
  ].join("\n");
}
