import type { Comparison, Entry, Spread } from "./compare.ts";

const rounded = (value: number, digits = 3): string => String(Number(value.toPrecision(digits)));

function withSpread(spread?: Spread): string {
  if (!spread) return "";
  const { median, least, most } = spread;
  return least === most ? rounded(median) : `${rounded(median)} ±${Math.round((50 * (most - least)) / median)}%`;
}

/** The best peer's figure over ours, so that above 1 we win. */
function ratio([ours, ...peers]: readonly Entry[], figure: (entry: Entry) => number): string {
  const best = peers.reduce((a, b) => (figure(b) < figure(a) ? b : a));
  return `${rounded(figure(best) / figure(ours), 2)}× ${best.program}`;
}

export type Table = string[][];

export function summaryOf(comparisons: readonly Comparison[]): Table {
  return [
    ["Work", "Ours, warm, ms", "Speed, warm", "Speed as a process", "Economy of memory", "Aim"],
    ...comparisons.map(({ title, target, entries }) => [
      title,
      rounded(entries[0].warm.median),
      ratio(entries, ({ warm }) => warm.median),
      ratio(entries, ({ process }) => process.median),
      ratio(entries, ({ megabytes }) => megabytes),
      target,
    ]),
  ];
}

export function detailsOf(comparisons: readonly Comparison[]): Table {
  return [
    ["Row", "Program", "Order", "Size", "True error", "Warm, ms", "Process, ms", "On all cores", "Peak MB"],
    ...comparisons.flatMap(({ name, tolerance, entries }) =>
      entries.map((entry, k) => [
        k === 0 ? name : "",
        entry.program,
        String(entry.order ?? ""),
        String(entry.unknowns),
        tolerance === 0 ? "" : entry.error.toExponential(1) + (entry.error <= tolerance ? "" : " MISSED"),
        ...[entry.warm, entry.process, entry.allCores].map(withSpread),
        String(Math.round(entry.megabytes)),
      ]),
    ),
  ];
}

export function formatTable(table: Table, markdown: boolean): string {
  const [heading, ...body] = table;
  if (markdown) return [heading, heading.map(() => "---"), ...body].map((row) => `| ${row.join(" | ")} |`).join("\n");
  const widths = heading.map((_, k) => Math.max(...table.map((row) => row[k].length)));
  const line = (row: string[]): string => row.map((text, k) => text.padEnd(widths[k])).join("  ");
  return table.map((row) => line(row).trimEnd()).join("\n");
}
