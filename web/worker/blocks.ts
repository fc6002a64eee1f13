import type { Block } from "../protocol.ts";

/** A column begins wherever text follows two places that are blank in every line. */
function tableOf(lines: readonly string[]): Block | undefined {
  const width = Math.max(...lines.map((line) => line.length));
  const filled = Array.from({ length: width }, (_, at) =>
    lines.some((line) => (line[at] ?? " ") !== " ") ? "x" : " ",
  );
  const starts = [...filled.join("").matchAll(/(?<= {2})x/g)].map(({ index }) => index);
  if (lines.length < 2 || starts.length === 0) return undefined;
  const [heading, ...rows] = lines.map((line) => [0, ...starts].map((from, k) => line.slice(from, starts[k]).trim()));
  // In a column that is set to the left, an indented name belongs to the row above, as a law does to its electrode.
  const setLeft = new Set(lines.map((line) => line.slice(0, starts[0]).trimEnd().length)).size > 1;
  rows.forEach((row, k) => {
    if (setLeft && row[0] && lines[k + 1].startsWith("  ")) row[0] = `└ ${row[0]}`;
  });
  return { heading, rows };
}

/** The command's text as tables and sentences, so that the page shows the very digits that the command prints. */
export function blocksOf(summary: string): Block[] {
  return summary.split("\n\n").flatMap((paragraph) => {
    const lines = paragraph.replace(/--json gives/g, "The download has").split("\n");
    const notes = lines.length > 1 && !lines[lines.length - 1].includes("  ") ? lines.splice(-1) : [];
    const table = tableOf(lines);
    return [...(table ? [table] : lines), ...notes];
  });
}
