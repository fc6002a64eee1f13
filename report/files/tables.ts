import type { Detail, Profile } from "../../physics/detail/types.ts";
import type { ImageResult } from "../../physics/image/model.ts";
import type { PlatesResult } from "../../physics/plates/model.ts";
import type { CellResult } from "../../physics/result.ts";
import { withFileNames } from "../names.ts";
import { type AnyResult, byModel } from "../result.ts";
import { BYTE_ORDER_MARK, csvRow, heading } from "../sweep/csv.ts";
import { alongOf, listOutputs, outputsOf } from "../sweep/outputs.ts";
import type { OutputFile } from "./file.ts";

type Cell = string | number | null | undefined;

interface Table {
  readonly name: string;
  readonly heading: readonly string[];
  rows(): Iterable<readonly Cell[]>;
}

/** The result's own numbers: those that run along the times or frequencies, and the single ones. */
function resultTables(result: AnyResult): Table[] {
  const outputs = listOutputs(outputsOf(result));
  const along = "times" in result || "frequencies" in result ? alongOf(result) : undefined;
  const lists = outputs.flatMap(({ label, unit, value }) =>
    Array.isArray(value) ? { label, unit, values: value } : [],
  );
  const singles = outputs.flatMap(({ label, unit, value }) => (Array.isArray(value) ? [] : [[label, value, unit]]));
  const tables: Table[] = [];
  if (singles.length > 0) tables.push({ name: "summary", heading: ["quantity", "value", "unit"], rows: () => singles });
  if (!along) return tables;
  const applied = "cellCurrent" in result ? [{ label: "current", unit: "A", values: result.cellCurrent }] : [];
  const columns = [along, ...applied, ...lists];
  tables.push({
    name: result.study,
    heading: columns.map(({ label, unit }) => heading(label, unit)),
    *rows() {
      for (let k = 0; k < along.values.length; k++) yield columns.map(({ values }) => values[k]);
    },
  });
  return tables;
}

function profileColumns({
  currentDensity,
  drop,
  reactions,
  concentrations = [],
  efficiency,
  growthRate,
  thickness,
}: Profile): [string, Float64Array][] {
  const columns: [string, Float64Array | undefined][] = [
    [heading("current density", "A/m²"), currentDensity],
    [heading("E - phi", "V"), drop],
    ...reactions.map((law): [string, Float64Array] => [
      heading(`current density of ${law.name}`, "A/m²"),
      law.currentDensity,
    ]),
    ...concentrations.map(({ name, values }): [string, Float64Array] => [
      heading(`concentration of ${name}`, "mol/m³"),
      values,
    ]),
    ["current efficiency", efficiency],
    [heading("growth rate", "m/s"), growthRate],
    [heading("net deposit", "m"), thickness],
  ];
  return columns.flatMap(([label, values]) => (values ? [[label, values]] : []));
}

function profileTables({ surfaces, frames }: Detail): Table[] {
  const { time, mode } = frames[0];
  const leading = time !== undefined ? [heading("time", "s")] : mode !== undefined ? ["mode"] : [];
  return surfaces.map(({ name, x, y, distance }, index) => ({
    name: `profile ${name}`,
    heading: [
      ...leading,
      ...["distance", "x", "y"].map((label) => heading(label, "m")),
      ...profileColumns(frames[0].profiles[index]).map(([label]) => label),
    ],
    *rows() {
      for (const frame of frames) {
        const columns = [distance, x, y, ...profileColumns(frame.profiles[index]).map(([, values]) => values)];
        const when = leading.map(() => frame.time ?? (frame.mode ?? 0) + 1);
        for (let k = 0; k < x.length; k++) yield [...when, ...columns.map((values) => values[k])];
      }
    },
  }));
}

function engineeringRows({ engineering: { surfaces, jouleHeat, voltage } }: Detail): Cell[][] {
  const each = (prefix: string, values: object | undefined, unit: string): Cell[][] =>
    Object.entries(values ?? {}).map(([key, value]) => [`${prefix}.${key}`, value, unit]);
  const { current, overpotentials, ...parts } = voltage ?? {};
  const rows: Cell[][] = [
    ...Object.entries(surfaces).flatMap(
      ([name, { currentDensity, growthRate, thickness, wagner, efficiency, length }]) => [
        ...each(`${name}.currentDensity`, currentDensity, "A/m²"),
        ...each(`${name}.growthRate`, growthRate, "m/s"),
        ...each(`${name}.thickness`, thickness, "m"),
        ...each(name, { wagner, efficiency }, ""),
        ...each(name, { length }, "m"),
      ],
    ),
    ["jouleHeat", jouleHeat, "W"],
    ["voltage.current", current, "A"],
    ...each("voltage", parts, "V"),
    ...each("voltage.overpotentials", overpotentials, "V"),
  ];
  return rows.filter(([, value]) => value !== undefined);
}

function cellTables({ detail }: CellResult): Table[] {
  if (!detail) return [];
  const rows = engineeringRows(detail);
  const numbers = { name: "engineering", heading: ["quantity", "value", "unit"], rows: () => rows };
  return [...(rows.length > 0 ? [numbers] : []), ...profileTables(detail)];
}

/** The maps of a pair of plates, each with its name and unit. */
export function plateMaps(result: PlatesResult): { label: string; unit: string; maps: (number | null)[][][] }[] {
  const per = "x" in result ? "/m²" : "";
  return [
    { label: "current", unit: `A${per}`, maps: result.current },
    { label: "charge", unit: `C${per}`, maps: result.charge },
    { label: "heat", unit: `W${per}`, maps: result.heat },
    { label: "positive potential", unit: "V", maps: result.potential.positive },
    { label: "negative potential", unit: "V", maps: result.potential.negative },
  ];
}

function platesTables(result: PlatesResult): Table[] {
  const all = plateMaps(result);
  const place = "x" in result ? [heading("x", "m"), heading("y", "m")] : ["column", "row"];
  function* rows(): Iterable<Cell[]> {
    for (const [t, time] of result.times.entries()) {
      for (const [j, row] of result.current[t].entries()) {
        for (let i = 0; i < row.length; i++) {
          const at = "x" in result ? [result.x[i], result.y[j]] : [i, j];
          if (row[i] !== null) yield [time, ...at, ...all.map(({ maps }) => maps[t][j][i])];
        }
      }
    }
  }
  return [
    {
      name: "maps",
      heading: [heading("time", "s"), ...place, ...all.map(({ label, unit }) => heading(label, unit))],
      rows,
    },
  ];
}

function imageTables({ currentMap: { tile, values }, size }: ImageResult): Table[] {
  const rows = (): Cell[][] =>
    values.flatMap((row, j) => row.map((value, i) => [(i + 0.5) * tile, size[1] - (j + 0.5) * tile, value]));
  return [{ name: "current map", heading: [heading("x", "m"), heading("y", "m"), "|i| / mean"], rows }];
}

export function csvFile(table: Table): OutputFile {
  return {
    name: `${table.name}.csv`,
    *pieces() {
      yield BYTE_ORDER_MARK + csvRow(table.heading);
      for (const row of table.rows()) yield csvRow(row.map((cell) => (Number.isNaN(cell) ? null : cell)));
    },
  };
}

/** A result as CSV files in SI units. A singular value is an empty cell. */
export function tableFiles(result: AnyResult): OutputFile[] {
  const own = byModel(result, { cell: cellTables, plates: platesTables, stripLine: () => [], image: imageTables });
  return withFileNames([...resultTables(result), ...own]).map(csvFile);
}
