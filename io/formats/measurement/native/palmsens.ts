/** PSTrace's .pssession file, which is JSON. Older versions write its keys in lower case. */
import { InputError } from "../../../../base/errors.ts";
import { LIMITS } from "../../../../base/limits.ts";
import { isMap } from "../../../case/schema.ts";
import type { MeasurementOptions } from "../options.ts";
import type { Contents } from "../rows.ts";
import { contentsOf, type Listing } from "./listing.ts";

/** Headings by the type of an array's unit. The type holds the prefix: a MicroAmpere has the symbol "A". */
const LABELS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    Time: "time (s)",
    Second: "time (s)",
    Volt: "potential (V)",
    MilliVolt: "potential (mV)",
    Ampere: "current (A)",
    MilliAmpere: "current (mA)",
    MicroAmpere: "current (µA)",
    NanoAmpere: "current (nA)",
    Hertz: "frequency (Hz)",
    ZRe: "Z' (Ω)",
    ZIm: "-Z'' (Ω)",
    Z: "|Z| (Ω)",
    Phase: "-phase (°)",
  }),
);

const field = (owner: unknown, key: string): unknown =>
  isMap(owner) ? (owner[key] ?? owner[key.toLowerCase()]) : undefined;

function listAt(owner: unknown, key: string): unknown[] {
  const list = field(owner, key);
  return Array.isArray(list) ? list : [];
}

function textAt(owner: unknown, key: string): string {
  const text = field(owner, key);
  return typeof text === "string" ? text : "";
}

const pointsOf = (array: unknown): unknown[] => listAt(array, "DataValues");

function labelOf(array: unknown): string {
  const type = textAt(field(array, "Unit"), "Type").replace(/^PalmSens\.Units\./, "");
  return LABELS.get(type) ?? `${textAt(array, "Description")} [${type}]`;
}

function listingOf(titled: readonly unknown[], arrays: readonly unknown[]): Listing {
  const titles = titled.map((owner) => textAt(owner, "Title"));
  return {
    name: titles.filter(Boolean).join(": "),
    labels: arrays.map(labelOf),
    column: (index) =>
      pointsOf(arrays[index]).map((point) => {
        const value = field(point, "V");
        return typeof value === "number" ? value : Number.NaN;
      }),
  };
}

/** A voltammogram has one array of times for all its scans. It is cut among them if it has exactly their points. */
function timesOfScans(arrays: readonly unknown[], axes: readonly unknown[][]): unknown[][] {
  const time = arrays.find((array) => labelOf(array) === LABELS.get("Time"));
  const counts = axes.map(([x]) => pointsOf(x).length);
  if (pointsOf(time).length !== counts.reduce((sum, count) => sum + count, 0)) return [];
  let end = 0;
  return counts.map((count) => {
    end += count;
    return [{ Unit: field(time, "Unit"), DataValues: pointsOf(time).slice(end - count, end) }];
  });
}

function listingsOf(measurement: unknown): Listing[] {
  const arraysOf = (owner: unknown): unknown[] => listAt(field(owner, "DataSet"), "Values");
  const [spectra, curves] = [listAt(measurement, "EISDataList"), listAt(measurement, "Curves")];
  // If a measurement has exactly one spectrum, the measurement's own arrays hold that spectrum.
  const own = spectra.length === 1 && arraysOf(measurement).length > 0;
  if (spectra.length > 0 && !own)
    return spectra.map((spectrum) => listingOf([measurement, spectrum], arraysOf(spectrum)));
  if (own || curves.length === 0) return [listingOf([measurement], arraysOf(measurement))];
  const axes = curves.map((curve) => [field(curve, "XAxisDataArray"), field(curve, "YAxisDataArray")]);
  const others = curves.length === 1 ? [arraysOf(measurement)] : timesOfScans(arraysOf(measurement), axes);
  return curves.map((curve, k) => {
    // A curve plots two quantities, and the measurement may hold more for the same points.
    const belongs = (array: unknown): boolean =>
      pointsOf(array).length === pointsOf(axes[k][0]).length &&
      !axes[k].some((axis) => labelOf(axis) === labelOf(array));
    return listingOf([measurement, curve], [...axes[k], ...(others[k] ?? []).filter(belongs)]);
  });
}

export function isPalmSens(text: string): boolean {
  return /^\s*\{\s*"type"\s*:\s*"PalmSens\./i.test(text.slice(0, 200));
}

export function readPalmSens(text: string, options: MeasurementOptions): Contents {
  if (text.length > LIMITS.sessionCharacters) {
    const limit = `${LIMITS.sessionCharacters / 1e6} million characters`;
    throw new InputError(`The session is past the limit of ${limit}. Save the one measurement from PSTrace.`);
  }
  let session: unknown;
  try {
    // PSTrace ends the file with a second byte-order mark, which trimming removes.
    session = JSON.parse(text.trim());
  } catch {
    throw new InputError(
      "This PalmSens session is damaged or cut off. Save it again from PSTrace, or export it as CSV.",
    );
  }
  return contentsOf("PalmSens", listAt(session, "Measurements").flatMap(listingsOf), options);
}
