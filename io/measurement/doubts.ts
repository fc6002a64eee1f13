import { quote } from "../suggest.ts";
import type { Header } from "./header.ts";
import { readHeading, trailingUnit } from "./headings.ts";
import type { Rows } from "./rows.ts";
import type { MeasuredValues } from "./values.ts";

/** How a heading with no unit may hint at its quantity. */
const LIKELY_NAMES = {
  time: /^t[_ ]|sec/i,
  potential: /pot|volt|^[euv]([_ ]|[a-z]{0,4}$)/i,
  current: /curr|amps|^[ij]([_ ]|[a-z]{0,4}$)/i,
};

export function mostlyPositive(values: readonly number[], share: number): boolean {
  return values.reduce((count, value) => count + Number(value > 0), 0) > share * values.length;
}

function correlation(xs: readonly number[], ys: readonly number[]): number {
  const [meanX, meanY] = [xs, ys].map((values) => values.reduce((sum, value) => sum + value, 0) / values.length);
  let [xx, xy, yy] = [0, 0, 0];
  for (let i = 0; i < xs.length; i++) {
    xx += (xs[i] - meanX) ** 2;
    xy += (xs[i] - meanX) * (ys[i] - meanY);
    yy += (ys[i] - meanY) ** 2;
  }
  return xy / Math.sqrt(xx * yy);
}

/** A warning if the values look as though their sign were the other one. `suspect` files need no evidence. */
export function signDoubts(data: MeasuredValues, suspect: boolean): string[] {
  const impedance = data.impedance ?? data.specificImpedance;
  if (impedance) {
    if (!mostlyPositive(impedance.im, 0.8)) return [];
    return [
      "The imaginary part is mostly positive, as for an inductor. If the column really holds −Z″, set imaginary to negated.",
    ];
  }
  const current = data.current ?? data.currentDensity;
  if (!current) return [];
  const falling = data.potential !== undefined && correlation(data.potential, current) < -0.5;
  if (!falling && !suspect) return [];
  const cause = falling
    ? "The current falls as the potential rises"
    : "This instrument can count either current as positive";
  return [`${cause}. It was read as anodic positive; if it is not, set positive to cathodic.`];
}

/** Warnings for the lines that were left out. */
export function omissions(parts: readonly Rows[]): string[] {
  const incomplete = [...new Set(parts.map((part) => part.incomplete))].flat();
  const notes = [...new Set(parts.map((part) => part.notes))].flat();
  const some = ({ length }: readonly unknown[], noun: string): string =>
    length === 1 ? `1 ${noun}` : `${length} ${noun}s`;
  const warnings: string[] = [];
  if (incomplete.length > 0) {
    warnings.push(`Left out ${some(incomplete, "incomplete row")}, starting at line ${incomplete[0]}.`);
  }
  if (notes.length > 0) {
    warnings.push(
      `Left out ${some(notes, "line")} of text, starting at line ${notes[0].line}: ${quote(notes[0].text)}.`,
    );
  }
  return warnings;
}

/** The headings of the columns that were not read. */
export function unreadLabels({ labels, columns }: Header): string[] {
  return labels.filter((label, index) => label !== "" && !columns.some((column) => column.index === index));
}

/** Warnings for columns that were not read, and that may hold what the measurement lacks or a better form of it. */
export function columnDoubts(header: Header): string[] {
  const { labels, units = [], columns } = header;
  const unread = unreadLabels(header);
  const some = (list: readonly string[]): string => list.slice(0, 4).map(quote).join(", ");
  if (columns[0].role === "frequency") {
    const corrected = unread.filter((label) => /^z(real|imag)drcor$/i.test(label));
    if (corrected.length < 2) return [];
    return [
      `The file also has drift-corrected columns. The uncorrected ones were read; for the others, set columns to real=${corrected[0]},imaginary=${corrected[1]}.`,
    ];
  }
  return (["time", "potential", "current"] as const).flatMap((role) => {
    if (columns.some((column) => column.role === role)) return [];
    const likely = unread.filter((label) => {
      const unit = units[labels.indexOf(label)];
      if (trailingUnit(unit ? `${label} (${unit})` : label, role)) return true;
      return !unit && !/[([/]/.test(label) && LIKELY_NAMES[role].test(label) && !readHeading(label, false);
    });
    if (likely.length === 0) return [];
    return [
      `No ${role} was read, since the heading ${some(likely)} is not known. If it holds the ${role}, name it with the columns option.`,
    ];
  });
}
