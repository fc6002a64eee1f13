/**
 * EC-Lab's binary .mpr file, which BioLogic does not document. The layouts and the columns' numbers are facts that the
 * galvani and yadg projects found out.
 */
import { InputError } from "../../../../base/errors.ts";
import type { MeasurementOptions } from "../options.ts";
import type { Contents } from "../rows.ts";
import { contentsOf } from "./listing.ts";

const FIRST_MODULE = 52;
/** From "MODULE" to the module's length, past its short and long names. */
const NAMES_LENGTH = 41;

/** By the version of the data module: where the columns' numbers start, the bytes of each, and where the records start. */
const LAYOUTS: ReadonlyMap<number, readonly [number, number, number]> = new Map([
  [0, [5, 1, 100]],
  [2, [5, 2, 405]],
  [3, [5, 2, 406]],
  [10, [6, 2, 1007]],
  [11, [6, 2, 1007]],
]);

/** The columns of floats that can be read, by number, with the headings that the text export gives them. */
const LABELS: Readonly<Record<number, string>> = {
  4: "time/s",
  5: "control/V/mA",
  6: "Ewe/V",
  7: "dq/mA.h",
  8: "I/mA",
  9: "Ece/V",
  11: "<I>/mA",
  16: "Analog IN 1/V",
  17: "Analog IN 2/V",
  19: "control/V",
  20: "control/mA",
  27: "Ewe-Ece/V",
  32: "freq/Hz",
  35: "Phase(Z)/deg",
  36: "|Z|/Ohm",
  37: "Re(Z)/Ohm",
  38: "-Im(Z)/Ohm",
  76: "<I>/mA",
  77: "<Ewe>/V",
  100: "Re(Zce)/Ohm",
  101: "-Im(Zce)/Ohm",
  174: "<Ewe>/V",
  182: "step time/s",
  424: "Re(Zstack)/Ohm",
  425: "-Im(Zstack)/Ohm",
  432: "Re(Zwe-ce)/Ohm",
  433: "-Im(Zwe-ce)/Ohm",
  438: "step time/s",
  471: "<Ece>/V",
};

const CURRENTS = [8, 11, 76];
/** All the flags of a record share one byte. */
const FLAGS = [1, 2, 3, 21, 31, 65];
/** The numbers of the other columns, by their bytes. Numbers from 498 to 503 differ between instruments, and are left out. */
const WIDTHS: Readonly<Record<number, string>> = {
  1: "509",
  2: "39 131 295",
  4: `5 6 8 9 16 17 19 20 26 27 32-38 69 70 75-78 96 98-101 163 168 169 172-174 178 179 185 212 213 217 218 220 221 223 224
      230-242 271 272 301 302 326 331 332 361 362 391 392 422-426 430-435 441 462 468 469 471 473-481 486-497 505 981`,
  8: "4 7 11 13 23 24 74 123-126 182 211 368 379 438 467",
};

function widthOf(id: number): number | undefined {
  const covers = (range: string): boolean => {
    const [low, high = low] = range.split("-").map(Number);
    return id >= low && id <= high;
  };
  const found = Object.entries(WIDTHS).find(([, ids]) => ids.split(/\s+/).some(covers));
  return found && Number(found[0]);
}

function unreadable(cause: string): InputError {
  return new InputError(`This BioLogic file ${cause}. Export it from EC-Lab as text (.mpt).`);
}

function findData(bytes: Uint8Array): { data: DataView; version: number } {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  for (let at = FIRST_MODULE; at + NAMES_LENGTH + 24 <= bytes.length; ) {
    const name = String.fromCharCode(...bytes.subarray(at, at + 16));
    if (!name.startsWith("MODULE")) throw unreadable(`is damaged at byte ${at}`);
    const word = (k: number): number => view.getUint32(at + NAMES_LENGTH + 4 * k, true);
    // From EC-Lab 11.50 on, the length follows a word of ones, and the version has a second word. Then comes a date.
    const [length, version, words] = word(0) === 0xffffffff ? [word(1), word(2) + word(3), 6] : [word(0), word(1), 4];
    const start = at + NAMES_LENGTH + 4 * words;
    at = start + length;
    if (at > bytes.length) break;
    if (name.includes("VMP data"))
      return { data: new DataView(bytes.buffer, bytes.byteOffset + start, length), version };
  }
  throw unreadable("ends before its data do, as when it is copied during a run");
}

/**
 * Where each column stands in a record. The width of an unknown column is never guessed: the columns before the first
 * are placed from the start of the record, those after the last from its end, and those between have no place.
 */
function placesOf(widths: readonly (number | undefined)[], size: number): number[] {
  const sum = (part: readonly (number | undefined)[]): number =>
    part.reduce((total: number, width) => total + (width ?? Number.NaN), 0);
  const unknown = widths.filter((width) => width === undefined).length;
  const spare = size - sum(widths.map((width) => width ?? 0));
  if (!Number.isInteger(spare) || spare < unknown || spare > 8 * unknown) {
    throw unreadable("has records whose length does not fit their columns");
  }
  return widths.map((_, k) => {
    const before = sum(widths.slice(0, k));
    return Number.isNaN(before) ? size - sum(widths.slice(k)) : before;
  });
}

/** The mean current in mA before each time, from the charge in mA h that passed since the time before. */
function meanCurrents(times: readonly number[], charges: readonly number[]): number[] {
  return charges.map((charge, k) => (charge === 0 ? 0 : (charge * 3600) / (times[k] - times[k - 1])));
}

export function readBioLogic(bytes: Uint8Array, options: MeasurementOptions): Contents {
  const { data, version } = findData(bytes);
  const layout = LAYOUTS.get(version);
  if (!layout) throw unreadable(`holds data of version ${version}, which is not known`);
  const [idsAt, idBytes, recordsAt] = layout;
  if (data.byteLength <= recordsAt || data.getUint32(0, true) === 0) throw unreadable("holds no points");
  const [rows, count] = [data.getUint32(0, true), data.getUint8(4)];
  if (idsAt + count * idBytes > recordsAt) throw unreadable("lists more columns than it has room for");
  const ids = Array.from({ length: count }, (_, k) =>
    idBytes === 1 ? data.getUint8(idsAt + k) : data.getUint16(idsAt + 2 * k, true),
  );
  const firstFlag = ids.findIndex((id) => FLAGS.includes(id));
  const widths = ids.map((id, k) => (FLAGS.includes(id) ? Number(k === firstFlag) : widthOf(id)));
  const size = (data.byteLength - recordsAt) / rows;
  const places = placesOf(widths, size);
  const unknown = ids.filter((_, k) => widths[k] === undefined).join(", ");
  const lost = ids.flatMap((id, k) => (Number.isNaN(places[k]) ? (LABELS[id] ?? []) : []));
  const warning = unknown
    ? `The BioLogic file has columns of unknown numbers (${unknown}), which were not read${lost.length > 0 ? `, nor ${lost.join(", ")} between them` : ""}. Its text export (.mpt) names them.`
    : undefined;
  // Beside number 77, which is then the potential, 174 is the phase of the whole cell.
  const labels = ids.map((id, k) =>
    Number.isNaN(places[k]) || (id === 174 && ids.includes(77)) ? "" : (LABELS[id] ?? ""),
  );
  const stored = (k: number): number[] =>
    Array.from({ length: rows }, (_, row) => {
      const at = recordsAt + row * size + places[k];
      return widths[k] === 8 ? data.getFloat64(at, true) : data.getFloat32(at, true);
    });
  const [time, charge] = [LABELS[4], LABELS[7]].map((label) => labels.indexOf(label));
  // Cycling techniques store no current. EC-Lab works it out for its text export, and so it is worked out here.
  if (time >= 0 && charge >= 0 && !ids.some((id) => CURRENTS.includes(id))) labels.push("<I>/mA");
  const column = (k: number): number[] => {
    if (!labels[k]) throw unreadable(`has in column ${k + 1} nothing that can be read from it`);
    const values = k < count ? stored(k) : meanCurrents(stored(time), stored(charge));
    // The digits are those that EC-Lab writes, so that the file and its text export give the very same numbers.
    return values.map((value) => Number(value.toPrecision(widths[k] === 4 ? 8 : 16)));
  };
  return contentsOf("BioLogic", [{ labels, column, warning, warnings: warning ? [warning] : [] }], options);
}
