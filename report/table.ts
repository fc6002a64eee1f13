export type Row = readonly string[];

/** Shows control characters in a user's name as escapes, so that they can neither break a row nor steer a terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, "0")}`);
}

/**
 * Plain text in columns, leaving out those that have nothing below the heading.
 * `words` lists the columns that are set to the left; the rest are set to the right.
 */
export function formatTable(heading: Row, body: readonly Row[], words: readonly number[] = [0]): string {
  if (body.length === 0) return "";
  const used = [...heading.keys()].filter((column) => body.some((row) => row[column]));
  const rows = [heading, ...body].map((row) => used.map((column) => printable(row[column] ?? "")));
  const widths = used.map((_, k) => rows.reduce((width, row) => Math.max(width, row[k].length), 0));
  const pad = (cell: string, k: number): string =>
    words.includes(used[k]) ? cell.padEnd(widths[k]) : cell.padStart(widths[k]);
  return rows.map((row) => row.map(pad).join("  ").trimEnd()).join("\n");
}

/** A table with a row for each named item. */
export function listing<Item>(heading: string[], items: Record<string, Item>, cells: (item: Item) => string[]): string {
  const rows = Object.entries(items).map(([name, item]) => [name, ...cells(item)]);
  return formatTable(heading, rows, [...heading.keys()]);
}

/** Joins the blocks that are not empty with blank lines. */
export function paragraphs(blocks: readonly (string | undefined)[]): string {
  return blocks.filter(Boolean).join("\n\n");
}

const MOST_ROWS = 60;

/** A long table keeps evenly spread rows, the first and last among them, and says so. */
export function longTable(heading: readonly string[], count: number, row: (index: number) => string[]): string {
  const stride = count <= MOST_ROWS ? 1 : Math.ceil((2 * count) / MOST_ROWS);
  const shown = Array.from({ length: Math.ceil((count - 1) / stride) + 1 }, (_, k) => Math.min(k * stride, count - 1));
  const table = formatTable(heading, shown.map(row), []);
  return stride === 1 ? table : `${table}\n(${shown.length} of ${count} rows; --json gives them all)`;
}
