import { extent } from "d3-array";
import type { MeasurementInspection } from "../api/index.ts";
import { formatQuantity } from "../base/format.ts";
import { formatTable, printable } from "../report/table.ts";

const MOST_LISTED = 30;

function describeContents(contents: MeasurementInspection["understood"]["contents"]): string[] {
  const named = contents.some(({ name }) => name);
  const listed = contents
    .slice(0, MOST_LISTED)
    .map(({ name = "", line, rows, roles, columns, read }, k) => [
      String(k + 1),
      named ? name : `line ${line}`,
      String(rows),
      roles.map((role, place) => `${role} (${columns[place]})`).join(", "),
      read ? "yes" : "no",
    ]);
  const table = formatTable(["table", named ? "name" : "from", "rows", "columns", "read"], listed, [1, 3, 4]);
  return contents.length > MOST_LISTED ? [table, `There are ${contents.length} tables in all.`] : [table];
}

/** What was read from a measurement, and how. */
export function describeMeasurement(found: MeasurementInspection): string[] {
  const { format, encoding, separator, decimal, rows, line, columns, unread, contents } = found.understood;
  const impedance = found.impedance ?? found.specificImpedance;
  const ohms = found.impedance ? "Ω" : "Ω m²";
  const quantities: [string, number[] | undefined, string][] = [
    ["frequency", found.frequencies, "Hz"],
    ["Z′", impedance?.re, ohms],
    ["Z″", impedance?.im, ohms],
    ["time", found.times, "s"],
    ["potential", found.potential, "V"],
    ["current", found.current, "A"],
    ["current density", found.currentDensity, "A/m²"],
  ];
  const readings = columns.map(({ column, heading, role, unit, negated }) => [
    String(column),
    heading,
    role,
    unit,
    negated ? "reversed" : "as written",
  ]);
  const ranges = quantities.flatMap(([name, values, unit]) =>
    values ? [[name, ...extent(values).map((end = 0) => formatQuantity(end, unit))]] : [],
  );
  const more = unread.length > MOST_LISTED ? " and more" : "";
  return [
    separator === "none"
      ? `${rows} rows (${format}).`
      : `${rows} rows from line ${line} (${format}; ${encoding}; separator: ${separator}; decimal ${decimal}).`,
    ...(contents.length > 1 ? describeContents(contents) : []),
    formatTable(["column", "heading", "read as", "unit", "sign"], readings, [1, 2, 3, 4]),
    ...(unread.length > 0 ? [printable(`Not read: ${unread.slice(0, MOST_LISTED).join(", ")}${more}.`)] : []),
    formatTable(["quantity", "least", "greatest"], ranges, [0]),
  ];
}
