/** The cells of an Excel workbook, which is a ZIP archive of XML parts (ECMA-376, part 1, chapter 18). */
import { type UnzipFileInfo, unzipSync } from "fflate/browser";
import { Parser } from "saxen";
import { InputError } from "../../../../base/errors.ts";
import { LIMITS } from "../../../../base/limits.ts";
import { decodeText } from "../../encoding.ts";
import { unreadFormat } from "../foreign.ts";

export interface Sheet {
  readonly name: string;
  /** Row k of the sheet is line k, with tabs between its cells. */
  readonly text: string;
}

type Attributes = Readonly<Record<string, string | undefined>>;

interface Visitor {
  open?(tag: string, attributes: () => Attributes): void;
  /** The text of a value or a string, without the phonetic reading that may follow it. */
  text?(text: string): void;
  close?(tag: string): void;
}

const WANTED =
  /^xl\/(workbook\.xml|_rels\/workbook\.xml\.rels|sharedStrings\.xml|styles\.xml|worksheets\/[^/]+\.xml)$/i;
const DAYS_TO_1970 = 25569;

const AS_XLSX = "Save the sheet with the measurement as .xlsx or as CSV.";
/** Other formats that are ZIP archives, each with a part that gives it away. */
const ARCHIVES = [
  { part: "content.xml", name: "an OpenDocument file, such as .ods", fix: AS_XLSX },
  { part: "xl/workbook.bin", name: "a binary workbook (.xlsb)", fix: AS_XLSX },
  { part: "Index/Document.iwa", name: "an Apple Numbers or Pages file", fix: AS_XLSX },
  { part: "word/document.xml", name: "a Word document", fix: "Copy the table into a workbook or a CSV file." },
];

function damaged(): InputError {
  return new InputError("This workbook or archive is damaged. Save it again, or save its sheet as CSV.");
}

function tooLarge(what: string): InputError {
  return new InputError(`The workbook has more than the limit of ${what}. Save the sheet with the measurement as CSV.`);
}

/** The names of all parts, and those that hold cells by their names in lower case. Their stated sizes bound what is unpacked. */
function unpack(bytes: Uint8Array): { parts: Map<string, Uint8Array>; names: Set<string> } {
  const names = new Set<string>();
  let [size, entries] = [0, 0];
  const filter = ({ name, size: packed, originalSize }: UnzipFileInfo): boolean => {
    if (++entries > LIMITS.workbookParts) throw tooLarge(`${LIMITS.workbookParts} parts`);
    names.add(name);
    if (!WANTED.test(name)) return false;
    size += Math.max(packed, originalSize);
    if (size > LIMITS.workbookBytes) throw tooLarge(`${LIMITS.workbookBytes / 2 ** 20} MiB of cells, once unpacked`);
    return true;
  };
  try {
    const parts = Object.entries(unzipSync(bytes, { filter }));
    return { parts: new Map(parts.map(([name, part]) => [name.toLowerCase(), part])), names };
  } catch (error) {
    throw error instanceof InputError ? error : damaged();
  }
}

function visit(part: Uint8Array | undefined, visitor: Visitor): void {
  if (!part) return;
  const local = (name: string): string => name.slice(name.indexOf(":") + 1);
  const parser = new Parser();
  let [inside, phonetic, depth] = ["", false, 0];
  parser.on("openTag", (name, attributes, decode) => {
    inside = local(name);
    depth++;
    phonetic ||= inside === "rPh";
    visitor.open?.(inside, () =>
      Object.fromEntries(Object.entries(attributes()).map(([key, value]) => [local(key), decode(value)])),
    );
  });
  parser.on("text", (text, decode) => {
    if ((inside === "v" || inside === "t") && !phonetic) visitor.text?.(decode(text));
  });
  parser.on("closeTag", (name) => {
    inside = "";
    depth--;
    phonetic &&= local(name) !== "rPh";
    visitor.close?.(local(name));
  });
  parser.on("error", () => {
    throw damaged();
  });
  parser.parse(decodeText(part).text);
  if (depth !== 0) throw damaged();
}

/** The attributes of each element with this tag. */
function elements(part: Uint8Array | undefined, wanted: string): Attributes[] {
  const found: Attributes[] = [];
  visit(part, { open: (tag, attributes) => tag === wanted && found.push(attributes()) });
  return found;
}

function readStrings(part: Uint8Array | undefined): string[] {
  const strings: string[] = [];
  visit(part, {
    open: (tag) => tag === "si" && strings.push(""),
    text: (text) => strings.push((strings.pop() ?? "") + text),
  });
  return strings;
}

/** For each style of cell, whether it shows its number as a date or a time of day. */
function readDateStyles(part: Uint8Array | undefined): boolean[] {
  const codes = new Map(elements(part, "numFmt").map(({ numFmtId, formatCode }) => [numFmtId, formatCode ?? ""]));
  let dates: boolean[] | undefined;
  visit(part, {
    open(tag, attributes) {
      if (tag === "cellXfs") dates = [];
      if (tag !== "xf") return;
      const id = attributes().numFmtId ?? "";
      const code = (codes.get(id) ?? "").slice(0, 255).replace(/"[^"]*"|\[[^\]]{3,}\]|[\\_*]./g, "");
      dates?.push(codes.has(id) ? /[dhsy]/i.test(code) : /^(1[4-9]|2[0-2]|4[5-7])$/.test(id));
    },
  });
  return dates ?? [];
}

/** A date is a count of days, which must not pass for seconds. */
function dateOf(days: string): string {
  return new Date((Number(days) - DAYS_TO_1970) * 86_400_000).toJSON() ?? days;
}

/** A stored 1.234 gets a fourth decimal, so that it cannot pass for 1234 among cells of text that have decimal commas. */
function numberOf(value: string): string {
  return /\.\d{3}$/.test(value) ? `${value}0` : value;
}

/** `spend` is told of the characters that the sheet's text will take, before they are made. */
function readCells(
  part: Uint8Array,
  strings: readonly string[],
  dates: readonly boolean[],
  spend: (size: number) => void,
): string {
  const rows: string[][] = [];
  let [row, column, value] = [-1, -1, ""];
  let cell: Attributes = {};
  visit(part, {
    open(tag, attributes) {
      if (tag === "row") [row, column] = [Number(attributes().r ?? row + 2) - 1, -1];
      if (tag !== "c") return;
      [cell, value] = [attributes(), ""];
      const letters = /^[A-Z]{1,3}/.exec(cell.r ?? "")?.[0];
      column = letters ? [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0) - 1 : column + 1;
    },
    text(text) {
      value += text;
    },
    close(tag) {
      if (tag !== "c" || value === "") return;
      if (!(Number.isInteger(row) && row >= 0 && row < 2 ** 20 && column < 2 ** 14)) throw damaged();
      const numeric = (cell.t ?? "n") === "n";
      const plain = cell.t === "s" ? strings[Number(value)] : cell.t === "b" ? String(value === "1") : value;
      if (plain === undefined) throw damaged();
      spend(plain.length);
      rows[row] ??= [];
      const shown = numeric ? (dates[Number(cell.s)] ? dateOf : numberOf)(value) : plain;
      rows[row][column] = shown.replace(/[\t\r\n]+/g, " ");
    },
  });
  // Every row gets all the columns, since a cell that is empty has not shifted the others.
  const width = rows.reduce((most, cells) => Math.max(most, cells.length), 0);
  spend(rows.length * width);
  return Array.from(rows, (cells = []) => cells.join("\t") + "\t".repeat(width - Math.max(1, cells.length))).join("\n");
}

/** The sheets of a workbook that are not hidden, in their order. A formula gives the value that was saved with it. */
export function readSheets(bytes: Uint8Array): Sheet[] {
  const { parts, names } = unpack(bytes);
  if (!parts.has("xl/workbook.xml")) {
    const { name, fix } = ARCHIVES.find(({ part }) => names.has(part)) ?? { name: "a ZIP archive", fix: "Unpack it." };
    throw unreadFormat(name, fix);
  }
  const links = elements(parts.get("xl/_rels/workbook.xml.rels"), "Relationship");
  const targets = new Map(links.map(({ Id, Target = "" }) => [Id, Target.toLowerCase().replace(/^(\/?xl\/)?/, "xl/")]));
  const strings = readStrings(parts.get("xl/sharedstrings.xml"));
  const dates = readDateStyles(parts.get("xl/styles.xml"));
  let characters = 0;
  const spend = (size: number): void => {
    characters += size;
    if (characters > LIMITS.workbookBytes) throw tooLarge(`${LIMITS.workbookBytes / 2 ** 20} MiB of text`);
  };
  return elements(parts.get("xl/workbook.xml"), "sheet").flatMap(({ name = "", id, state = "visible" }) => {
    const target = targets.get(id) ?? "";
    const part = parts.get(target);
    // No part is read twice, however many sheets name it.
    parts.delete(target);
    return part && state === "visible" ? { name, text: readCells(part, strings, dates, spend) } : [];
  });
}
