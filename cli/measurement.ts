import type { MeasurementInspection } from "../api/index.ts";
import { formatQuantity } from "../base/format.ts";
import { formatTable } from "../report/table.ts";

function rangeOf(values: readonly number[], unit: string): string[] {
  return [Math.min, Math.max].map((pick) =>
    formatQuantity(
      values.reduce((a, b) => pick(a, b)),
      unit,
    ),
  );
}

/** What was read from a measurement, and how. */
export function describeMeasurement(found: MeasurementInspection): string[] {
  const { format, encoding, separator, decimal, rows, line, columns } = found.understood;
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
  const ranges = quantities.flatMap(([name, values, unit]) => (values ? [[name, ...rangeOf(values, unit)]] : []));
  return [
    `${rows} rows from line ${line} (${format}; ${encoding}; separator: ${separator}; decimal ${decimal}).`,
    formatTable(["column", "heading", "read as", "unit", "sign"], readings, [1, 2, 3, 4]),
    formatTable(["quantity", "least", "greatest"], ranges, [0]),
  ];
}
