import { formatQuantity } from "../base/format.ts";
import type { ImageResult } from "../physics/image/model.ts";
import type { CellResult, ModesResult, TransientResult } from "../physics/result.ts";
import { formatArea, largest, type Writer, writer } from "./digits.ts";
import { type FurtherResult, furtherTables, isFurther } from "./further-models.ts";
import { effectiveTables } from "./image.ts";
import { impedanceTable, onsetLine } from "./impedance-table.ts";
import { peaksTable } from "./peaks.ts";
import { type Column, hasPotentials, speciesColumns, speciesTables } from "./species.ts";
import { formatTable, longTable, paragraphs, printable } from "./table.ts";

const SECONDS_PER_HOUR = 3600;

type State = Exclude<CellResult, TransientResult>;

interface Writers {
  readonly potential: Writer;
  readonly current: Writer;
  /** For values that are their own scale. */
  readonly own: (unit: string, values: readonly (number | null | undefined)[]) => Writer;
}

/** The scales come from the reported numbers, which is near enough to the estimate's own for choosing digits. */
function writersFor(result: CellResult): Writers {
  const electrodes = Object.values(result.electrodes);
  const potentials = [...electrodes, ...Object.values(result.probes)].flatMap(({ potential }) => potential);
  const level = result.openBoundary ? 0 : potentials[0];
  const span = largest(potentials.map((potential) => potential - level)) || largest(potentials);
  const currents = [...electrodes, ...Object.values(result.interfaces ?? {})].flatMap(({ current, anodicCurrent }) =>
    [current, anodicCurrent].flat(),
  );
  const own: Writers["own"] = (unit, values) => writer(unit, largest(values), result.errorEstimate);
  return { potential: writer("V", span, result.errorEstimate), current: own("A", currents), own };
}

function stateTables(result: State): string[] {
  const { potential, current, own } = writersFor(result);
  const growth = (rate: number | undefined): string =>
    rate === undefined ? "" : own("m/h", [rate * SECONDS_PER_HOUR])(rate * SECONDS_PER_HOUR);
  const electrodes = [...Object.entries(result.electrodes), ...Object.entries(result.interfaces ?? {})].flatMap(
    ([name, electrode]) => {
      const anodic = current(electrode.anodicCurrent);
      // It is news only on an electrode that is anodic in one place and cathodic in another.
      const bipolar = anodic !== current(0) && anodic !== current(electrode.current);
      return [
        [
          name,
          "potential" in electrode ? potential(Number(electrode.potential)) : "(interface)",
          current(electrode.current),
          bipolar ? anodic : "",
          formatArea(electrode.area),
        ],
        ...Object.entries(electrode.reactions).map(([law, part]) => {
          return [`  ${law}`, "", current(part.current), "", "", growth(part.growthRate)];
        }),
      ];
    },
  );
  if (result.openBoundary) electrodes.push(["(far away)", "", current(result.openBoundary.current)]);
  const ohmic = hasPotentials(result);
  const probes = Object.entries(result.probes).filter(([, at]) => ohmic || at.currentDensity !== undefined);
  const density = own(
    "A/m²",
    probes.map(([, probe]) => probe.currentDensity),
  );
  return [
    formatTable(["electrode", "potential", "current", "anodic part", "area", "mean growth"], electrodes),
    formatTable(
      ["probe", "potential", "in the matrix", "current density", "growth"],
      probes.map(([name, at]) => [
        name,
        ohmic ? potential(at.potential) : "",
        potential(at.matrixPotential),
        density(at.currentDensity),
        growth(at.growthRate),
      ]),
    ),
    ...speciesTables(result),
  ];
}

function transientTable(result: TransientResult): string {
  const { potential, current, own } = writersFor(result);
  const columns: Column[] = [];
  for (const [name, electrode] of Object.entries(result.electrodes)) {
    columns.push({ name: `E ${name}`, values: electrode.potential, write: potential });
    columns.push({ name: `I ${name}`, values: electrode.current, write: current });
    for (const [law, part] of Object.entries(electrode.reactions)) {
      columns.push({ name: `I ${name}/${law}`, values: part.current, write: current });
    }
  }
  for (const [name, { current: values }] of Object.entries(result.interfaces ?? {}))
    columns.push({ name: `I ${name}`, values, write: current });
  const ohmic = hasPotentials(result);
  const [first] = Object.entries(result.electrodes);
  for (const [name, { potential: values, currentDensity }] of Object.entries(result.probes)) {
    if (ohmic) columns.push({ name: `φ ${name}`, values, write: potential });
    // What a reference electrode there reads, as in an interruption.
    const reading = first?.[1].potential.map((metal, k) => metal - values[k]);
    if (ohmic && reading) columns.push({ name: `E ${first[0]} − φ ${name}`, values: reading, write: potential });
    if (currentDensity) columns.push({ name: `i ${name}`, values: currentDensity, write: own("A/m²", currentDensity) });
  }
  columns.push(...speciesColumns(result));
  return longTable(["time", ...columns.map(({ name }) => name)], result.times.length, (k) => [
    formatQuantity(result.times[k], "s", 7),
    ...columns.map(({ values, write }) => write(values[k])),
  ]);
}

function modesTable({ rates, errorEstimate }: ModesResult): string {
  const write = (value: number, unit: string): string => writer(unit, value, errorEstimate)(value).trimEnd();
  return longTable(["mode", "rate (1/s)", "time constant"], rates.length, (k) => [
    String(k + 1),
    write(rates[k], ""),
    rates[k] > 0 ? write(1 / rates[k], "s") : "never decays",
  ]);
}

function tables(result: CellResult | ImageResult | FurtherResult): string[] {
  if (isFurther(result)) return furtherTables(result);
  switch (result.study) {
    case "effective":
      return effectiveTables(result);
    case "transient":
      return [transientTable(result), peaksTable(result)];
    case "impedance":
      return [...stateTables(result), impedanceTable(result), onsetLine(result)];
    case "modes":
      return [...stateTables(result), modesTable(result)];
    default:
      return stateTables(result);
  }
}

/** A result as plain tables in readable units, with only the digits that its error estimate supports. */
export function summarise(result: CellResult | ImageResult | FurtherResult, title?: string): string {
  const size = result.unknowns > 0 ? `, with ${result.unknowns} unknowns` : "";
  const footer = `Estimated relative error ${result.errorEstimate.toExponential(1)}${size}.`;
  return paragraphs([title && printable(title), ...tables(result), footer]);
}
