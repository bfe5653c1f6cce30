import { fileURLToPath } from "node:url";
import { format, resolveConfig } from "prettier";
import { readPublicInterface } from "./publicInterface.js";

export const API_PAGE = fileURLToPath(new URL("../docs/api.md", import.meta.url));

const INTRODUCTION = `# API reference

Everything that the package exports. This page is made from the built types and their comments, and a test fails when the
two differ. After a change that you mean, renew it with \`npm run api\`.`;

/** The text of docs/api.md, for the build in `dist`. */
export async function apiPageAsync(dist) {
  const { entries, declarations } = readPublicInterface(dist);
  const unwritten = new Set(declarations);
  const sections = entries.flatMap(({ specifier, exports }) => [
    `## ${specifier}`,
    listNames("Values", exports, true),
    listNames("Types", exports, false),
    ...exports.filter(({ declaration }) => unwritten.delete(declaration)).map(({ declaration }) => write(declaration)),
  ]);
  const contents = entries.map(({ specifier }) => `- [${specifier}](#${specifier.replaceAll("/", "")})`).join("\n");
  const rest = [
    "## Types that are not exported",
    "These appear in the signatures above.",
    ...[...unwritten].map(write),
  ];
  const page = [INTRODUCTION, contents, ...sections, ...rest].join("\n\n");
  return format(page, { ...(await resolveConfig(API_PAGE)), parser: "markdown" });
}

function listNames(title, exports, areValues) {
  const links = exports
    .filter(({ isValue }) => isValue === areValues)
    .map(({ name, declaration }) => `[${name}](#${declaration.name.toLowerCase()})`);
  return links.length === 0 ? "" : `${title}: ${links.join(", ")}.`;
}

function write({ name, parts }) {
  const texts = parts.flatMap(({ comment, code }) => [
    comment.replace(/^@param (\w+)/gm, "- `$1`:"),
    // Not marked "ts", which is for snippets that compile by themselves.
    ["```typescript", code, "```"].join("\n"),
  ]);
  return [`### ${name}`, ...texts].join("\n\n");
}
