/** Cells by the heading of their column. */
export type Row = Record<string, string>;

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

/** One figure for each library, in one cell. */
export function listCell<T>(results: (T | undefined)[], format: (result: T) => string): string {
  return results.map((result) => (result === undefined ? "–" : format(result))).join(" / ");
}

/** Two significant digits or more, with no exponent. */
export function figure(value: number): string {
  return value.toFixed(value >= 10 ? 0 : value >= 1 ? 1 : 2);
}

export function whole(value: number): string {
  return Math.round(value).toLocaleString("en");
}

export function percent(share: number): string {
  return (100 * share).toFixed(share > 0 && share < 0.1 ? 1 : 0);
}
