import type { CrowdLibrary } from "../crowds/crowdLibrary.js";
import type { Level } from "../levels.js";

/** Cells by the heading of their column. */
export type Row = Record<string, string>;

/** One table, with a row for each level that it applies to. The first library is ours, and the rest are its peers. */
export interface Report {
  title: string;
  /** The levels to run when none is named, if not the usual ones. */
  levels?: string[];
  measure(level: Level, libraries: CrowdLibrary[]): Promise<Row | undefined>;
}

/** The rows as a Markdown table, ready for the docs. */
export function formatTable(rows: Row[]): string {
  const headings = [...new Set(rows.flatMap(Object.keys))];
  const lines = [headings, ...rows.map((row) => headings.map((heading) => row[heading] ?? ""))];
  const widths = headings.map((_, column) => Math.max(...lines.map((cells) => cells[column].length)));
  lines.splice(
    1,
    0,
    widths.map((width) => "-".repeat(width)),
  );
  return lines.map((cells) => `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |`).join("\n");
}
