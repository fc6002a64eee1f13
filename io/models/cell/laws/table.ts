import { areEqual } from "../../../../base/equal.ts";
import { InputError } from "../../../../base/errors.ts";
import { readNamedFile, readTableChoice } from "../../../case/files.ts";
import { POSITIVE, type Reader } from "../../../case/reader.ts";
import { flag, object, oneOf, optional, text } from "../../../case/schema.ts";
import { quantity } from "../../../case/values.ts";
import { readMeasurement } from "../../../formats/measurement/index.ts";
import { type PolarizationCurve, polarizationCurve } from "../../../formats/measurement/polarization.ts";
import { KINDS } from "../../../quantity/kinds.ts";
import type { Quantity } from "../../../quantity/quantity.ts";
import { quote } from "../../../suggest.ts";
import type { CellContext } from "../context.ts";
import { anodicBranchSchema, type MeasuredLaw, pointsSchema, readBranch, readPoints } from "./anodic-branch.ts";
import { BASE_FIELDS, type Law } from "./law.ts";

interface ByColumn {
  readonly potential?: string;
  readonly current?: string;
}

/** A measured polarization curve: current density against E − φ. Takes `file` or `points`. */
export interface TableLaw extends MeasuredLaw {
  readonly law: "table";
  /** Pairs of a potential and a current density, in any order. */
  readonly points?: readonly (readonly [Quantity, Quantity])[];
  readonly file?: string;
  /** Of the electrode that was measured. A file of current densities needs none. */
  readonly area?: Quantity;
  /** These override what the file says: a column's heading or number, its unit, and so on. */
  readonly columns?: { readonly [Role in keyof ByColumn]: string | number };
  readonly units?: ByColumn;
  readonly positive?: "anodic" | "cathodic";
  readonly decimal?: "point" | "comma";
  readonly table?: Quantity;
}

/** A file's curve, before it is divided by the area. */
interface Loaded {
  readonly bytes: Uint8Array;
  readonly curve: PolarizationCurve | undefined;
  readonly perArea: boolean;
  readonly warnings: readonly string[];
}

const FILE_KEYS = ["area", "columns", "units", "positive", "decimal", "table"] as const;
const MOST_KEPT = 8;

/** A sweep or a fit reads the same few files at every step. */
const kept = new Map<string, Loaded>();

function load(file: string, spec: TableLaw, reader: Reader, context: CellContext): Loaded {
  const { columns, units, positive, decimal } = spec;
  const table = readTableChoice(spec.table, reader.at("table"));
  const options = { file, columns, units, positive, decimal, table, polarization: true };
  const bytes = readNamedFile(file, reader.at("file"), context.options);
  const key = JSON.stringify(options);
  const known = kept.get(key);
  if (known && areEqual(known.bytes, bytes)) return known;
  const { potential, current, currentDensity, warnings } = readMeasurement(bytes, options);
  const currents = currentDensity ?? current;
  if (!potential || !currents) {
    const message = 'A polarization curve needs a potential and a current. Name their columns under "columns".';
    throw new InputError(message, [], { file });
  }
  const curve = polarizationCurve(potential, currents);
  const loaded = { bytes: new Uint8Array(bytes), curve, perArea: currentDensity !== undefined, warnings };
  if (kept.size >= MOST_KEPT) kept.clear();
  kept.set(key, loaded);
  return loaded;
}

/** The curve, and the area by which its currents are to be divided. */
function readCurve(spec: TableLaw, reader: Reader, context: CellContext): { curve: PolarizationCurve; area: number } {
  const [key, source] = reader.exactlyOne(spec, ["file", "points"]);
  const here = reader.at(key);
  if (typeof source !== "string") {
    reader.atMostOne(spec, ["points", ...FILE_KEYS]);
    return { curve: readPoints(source, here), area: 1 };
  }
  const { curve, perArea, warnings } = load(source, spec, reader, context);
  if (!curve) throw here.error("A curve needs at least two different potentials. Add more points.");
  if (!perArea && spec.area === undefined) {
    throw reader.error(
      `${quote(source)} holds total currents. Add the "area" of the electrode measured, such as 1 cm2.`,
    );
  }
  const area = reader.at("area").number(spec.area ?? 1, KINDS.area, POSITIVE);
  for (const warning of warnings) context.warnings.add(`${source}: ${warning}`);
  if (perArea && spec.area !== undefined)
    context.warnings.add(`${source}: The file holds current densities, so "area" was not used.`);
  return { curve, area: perArea ? 1 : area };
}

const byColumn = optional(object<ByColumn>({ potential: optional(text), current: optional(text) }));

export const table: Law<TableLaw> = {
  schema: object<TableLaw>({
    law: oneOf("table"),
    points: optional(pointsSchema),
    file: optional(text),
    area: optional(quantity),
    columns: byColumn,
    units: byColumn,
    positive: optional(oneOf("anodic", "cathodic")),
    decimal: optional(oneOf("point", "comma")),
    table: optional(quantity),
    anodic: optional(anodicBranchSchema),
    plating: optional(flag),
    ...BASE_FIELDS,
  }),
  resolve(spec, reader, context) {
    const { curve, area } = readCurve(spec, reader, context);
    const { current, slope, range, monotone } = curve;
    return {
      rate: { kind: "function", current: (eta) => current(eta) / area, slope: (eta) => slope(eta) / area },
      equilibrium: 0,
      measured: { range, monotone },
      anodicBranch: readBranch(curve, area, spec, reader, context),
    };
  },
};
