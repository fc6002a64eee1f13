/** Writes small files in the instruments' own formats. */
import { strToU8, zipSync } from "fflate";

type MprColumn = readonly [id: number, type: "flag" | "u2" | "f4" | "f8", values?: readonly number[]];

const WIDTHS = { flag: 0, u2: 2, f4: 4, f8: 8 };

function moduleOf(name: string, version: number, body: Buffer): Buffer {
  const words = version >= 10 ? [0xffffffff, body.length, 0, version] : [body.length, version];
  const names = Buffer.from(`MODULE${name.padEnd(10)}${name.padEnd(25)}`);
  return Buffer.concat([names, new Uint8Array(Uint32Array.from(words).buffer), Buffer.from("01/01/26"), body]);
}

/** A BioLogic file whose data module has this version. The flags must come first. */
export function mpr(columns: readonly MprColumn[], version = 3): Buffer {
  const rows = Math.max(...columns.map(([, , values = []]) => values.length));
  const flags = Number(columns[0][1] === "flag");
  const size = columns.reduce((sum, [, type]) => sum + WIDTHS[type], flags);
  const start = version === 0 ? 100 : version >= 10 ? 1007 : 403 + version;
  const data = Buffer.alloc(start + rows * size);
  data.writeUInt32LE(rows);
  data[4] = columns.length;
  let offset = flags;
  for (const [k, [id, type, values = []]] of columns.entries()) {
    if (version === 0) data[5 + k] = id;
    else data.writeUInt16LE(id, (version >= 10 ? 6 : 5) + 2 * k);
    for (const [row, value] of values.entries())
      data[type === "f8" ? "writeDoubleLE" : "writeFloatLE"](value, start + row * size + offset);
    offset += WIDTHS[type];
  }
  const magic = Buffer.from(`${"BIO-LOGIC MODULAR FILE\x1a".padEnd(48)}\0\0\0\0`);
  const settings = moduleOf("VMP Set", version >= 10 ? 10 : 0, Buffer.from("a MODULE in a comment"));
  return Buffer.concat([magic, settings, moduleOf("VMP data", version, data)]);
}

/** One of PalmSens's arrays, by the type of its unit. */
export function dataArray(unit: string, values: readonly unknown[]) {
  return { Description: "data", Unit: { Type: `PalmSens.Units.${unit}` }, DataValues: values.map((V) => ({ V })) };
}

export function sessionText(...measurements: readonly object[]): string {
  return JSON.stringify({ Type: "PalmSens.DataFiles.SessionFile", Measurements: measurements });
}

export const utf16 = (text: string): Buffer => Buffer.from(`\ufeff${text}\ufeff`, "utf16le");

export function idf(method: string, technique: string, rows: readonly (readonly unknown[])[]): string {
  const table = ["primary_data    ", rows[0].length, rows.length, ...rows.map((row) => row.join("  "))];
  const settings = ["\0\0\0\0H\0\0\0", `Method=${method}`, `Technique=${technique}`, "Title=Scan"];
  return [...settings, ...table, "osc_data", "1", "3", "1", "9 9 9", "\0\0\0\0"].join("\r\n");
}

/** A string is a shared string, and `{ xml }` is a cell's attributes and content as they stand in the sheet. */
type Cell = number | string | undefined | { readonly xml: string };

/** The parts of a workbook. Style 1 is a date, style 2 a duration and style 3 a number with a unit. */
export function workbookParts(sheets: Record<string, readonly (readonly Cell[])[]>): Record<string, string> {
  const strings: string[] = [];
  const content = (cell: NonNullable<Cell>): string => {
    if (typeof cell === "object") return cell.xml;
    return typeof cell === "number" ? `><v>${cell}</v>` : ` t="s"><v>${strings.push(cell) - 1}</v>`;
  };
  const rowOf = (cells: readonly Cell[], row: number): string => {
    const written = cells.map((cell, k) =>
      cell === undefined ? "" : `<c r="${String.fromCharCode(65 + k)}${row + 1}"${content(cell)}</c>`,
    );
    return cells.length === 0 ? "" : `<row r="${row + 1}">${written.join("")}</row>`;
  };
  const names = Object.keys(sheets);
  const each = (write: (name: string, k: number) => string): string => names.map(write).join("");
  const parts = names.map((name, k) => [
    `xl/worksheets/sheet${k}.xml`,
    `<worksheet><sheetData>${sheets[name].map(rowOf).join("")}</sheetData></worksheet>`,
  ]);
  const state = (name: string): string => (name === "hidden" ? ' state="hidden"' : "");
  return {
    ...Object.fromEntries(parts),
    "xl/workbook.xml": `<workbook><sheets>${each((name, k) => `<sheet name="${name}"${state(name)} r:id="r${k}"/>`)}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${each((_, k) => `<Relationship Id="r${k}" Target="worksheets/sheet${k}.xml"/>`)}</Relationships>`,
    "xl/sharedStrings.xml": `<sst>${strings.map((text) => `<si><t>${text}</t></si>`).join("")}</sst>`,
    "xl/styles.xml": `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="[h]:mm:ss"/><numFmt numFmtId="165" formatCode="0.0&quot; s&quot;"/></numFmts><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/><xf numFmtId="164"/><xf numFmtId="165"/></cellXfs></styleSheet>`,
  };
}

export function zip(parts: Record<string, string>, level: 0 | 6 = 6): Buffer {
  const entries = Object.entries(parts).map(([name, text]) => [name, strToU8(text)]);
  return Buffer.from(zipSync(Object.fromEntries(entries), { level, mtime: "2026-01-01" }));
}

export const xlsx = (sheets: Parameters<typeof workbookParts>[0]): Buffer => zip(workbookParts(sheets));
