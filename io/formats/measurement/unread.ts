/** Warnings for the columns of a table that were not read. */
import { quote } from "../../suggest.ts";
import type { Column } from "./columns.ts";
import type { Header } from "./header.ts";
import { readHeading, trailingUnit } from "./headings.ts";
import type { Role } from "./units.ts";

/** How a heading with no unit may hint at its quantity. */
const LIKELY_NAMES = {
  time: /^t[_ ]|sec/i,
  potential: /pot|volt|^[euv]([_ ]|[a-z]{0,4}$)/i,
  current: /curr|amps|^[ij]([_ ]|[a-z]{0,4}$)/i,
};

const some = (labels: readonly string[]): string => labels.slice(0, 4).map(quote).join(", ");

/** The headings of the columns that were not read. */
export function unreadLabels({ labels, columns }: Header): string[] {
  return labels.filter((label, index) => label !== "" && !columns.some((column) => column.index === index));
}

function driftWarnings(unread: readonly string[]): string[] {
  const [real, imaginary] = [/^zrealdrcor$/i, /^zimagdrcor$/i].map((name) => unread.find((label) => name.test(label)));
  if (!real || !imaginary) return [];
  return [
    `The file also has drift-corrected columns. The uncorrected ones were read; for the others, set columns to real=${real},imaginary=${imaginary}.`,
  ];
}

/** A spectrum that has lost a column would pass for a transient, since instruments record the time and the bias too. */
function partialSpectrumWarnings(unread: readonly string[]): string[] {
  const parts = unread.filter((label) => readHeading(label, true)?.unit);
  const roles = new Set(parts.map((label) => readHeading(label, true)?.role));
  const has = (...all: Role[]): boolean => all.every((role) => roles.has(role));
  const paired = has("real", "imaginary") || has("modulus", "phase");
  if (roles.size < 2 || (paired && has("frequency"))) return [];
  const lack = paired ? "frequency" : "complete impedance";
  return [
    `The columns ${some(parts)} belong to a spectrum, but no ${lack} was found, so only the direct-current columns were read. Export the spectrum again, or name its columns with the columns option.`,
  ];
}

/** Warnings for columns that may hold what the measurement lacks, or a better form of it. */
export function columnWarnings(header: Header): string[] {
  const { labels, units = [], columns, clock } = header;
  const unread = unreadLabels(header);
  if (columns[0].role === "frequency") return driftWarnings(unread);
  const lacking = (["time", "potential", "current"] as const).flatMap((role) => {
    if (columns.some((column) => column.role === role)) return [];
    if (role === "time" && clock)
      return `No time was read, since ${quote(clock)} holds clock times or dates. For a transient, add a column of seconds since the start.`;
    const likely = unread.filter((label) => {
      const unit = units[labels.indexOf(label)];
      if (trailingUnit(unit ? `${label} (${unit})` : label, role)) return true;
      return !unit && !/[([/]/.test(label) && LIKELY_NAMES[role].test(label) && !readHeading(label, false);
    });
    if (likely.length === 0) return [];
    return `No ${role} was read, since the heading ${some(likely)} is not known. If it holds the ${role}, name it with the columns option.`;
  });
  return [...partialSpectrumWarnings(unread), ...lacking];
}

/** Whether a heading may name other values of the same quantity, and not the same values in another unit or as applied. */
function isRival(label: string, { role, rank, unit, stem }: Column): boolean {
  const impedance = role === "real";
  const known = readHeading(label, impedance);
  if (known?.unit) {
    const alike = known.role === role && known.rank === rank;
    return alike && (role === "potential" ? known.stem !== stem : known.unit.name === unit?.name);
  }
  // A potential with more words is mostly that of another electrode, which makes no other curve.
  if (role === "potential" || readHeading(label.trim().split(/[\s_]/)[0], impedance)?.role !== role) return false;
  return unit !== undefined && trailingUnit(label, role)?.specific === unit.specific && !/range|limit/i.test(label);
}

/** Warnings for columns such as "Current blank (mA)" beside "Current (mA)", which may be the curve that was meant. */
export function rivalWarnings(header: Header): string[] {
  const unread = unreadLabels(header);
  return header.columns.flatMap((column) => {
    const { role, label } = column;
    const rivals = ["real", "potential", "current"].includes(role) ? unread.filter((own) => isRival(own, column)) : [];
    if (rivals.length === 0) return [];
    return `${quote(label)} was read, and not ${some(rivals)}. The columns option picks another, or confirms this one.`;
  });
}
