import { InputError } from "../../../base/errors.ts";
import { formatQuantity } from "../../../base/format.ts";
import type { Region } from "../../../mesh/outline.ts";
import { quote, suggest } from "../../suggest.ts";
import { checkDataSize, decodeText } from "../encoding.ts";
import { unpack } from "../gzip.ts";
import { binaryFormatOf } from "../signatures.ts";
import type { Arc, Stroke } from "./arcs.ts";
import { drawDxf } from "./dxf.ts";
import { declaredEncoding } from "./dxf-text.ts";
import { mend } from "./mend.ts";
import { Pen, type Sheet, type UnitChoice } from "./pen.ts";
import { findRegions, type Naming } from "./regions.ts";
import { drawSvg } from "./svg.ts";

export { restoreCurves } from "./curves.ts";
export { ARC_ACCURACY } from "./pen.ts";

export interface DrawingOptions extends UnitChoice, Partial<Naming> {
  /** The file's name, for messages. */
  readonly file?: string;
  /** The widest gap to close, in metres. By default a thousandth of the drawing's size. */
  readonly gap?: number;
  /** Layers, blocks and ids to leave out. */
  readonly ignore?: readonly string[];
}

export interface Drawing {
  readonly format: "DXF" | "SVG";
  /** In metres, with y upward. Several may share a name. */
  readonly regions: Region[];
  /** The arcs in those regions that only stand in for ellipses and splines. See `restoreCurves`. */
  readonly standIns: Arc[];
  /** Metres in one unit of the file, as it was read. */
  readonly unit: number;
  /** How many of each kind of thing were passed over, such as text and dimensions. */
  readonly skipped: { readonly kind: string; readonly count: number }[];
  readonly warnings: string[];
}

function formatOf(text: string, file: string | undefined): Drawing["format"] {
  const start = text.slice(0, 4096).trimStart();
  if (start.startsWith("<")) return "SVG";
  if (/^(0+\s+section|999\s)/i.test(start)) return "DXF";
  let cause = "This is neither a DXF nor an SVG drawing.";
  if (start.startsWith("AutoCAD Binary DXF")) cause = "This is a binary DXF file.";
  if (/^AC10\d\d/.test(start)) cause = "This is a DWG file.";
  throw new InputError(`${cause} Save it as ASCII DXF or as SVG.`, [], { file, line: 1 });
}

function textOf(stored: Uint8Array, file: string | undefined): { format: Drawing["format"]; text: string } {
  checkDataSize(stored, file);
  const bytes = binaryFormatOf(stored)?.id === "gzip" ? unpack(stored, file) : stored;
  const binary = binaryFormatOf(bytes);
  if (binary && binary.id !== "dwg") {
    throw new InputError(`This is ${binary.name}, not a DXF or SVG drawing. ${binary.fix}`, [], { file });
  }
  const { text, encoding } = decodeText(bytes);
  const format = formatOf(text, file);
  // A DXF of 2007 or later is UTF-8 whatever code page it names, and so are older ones from many programs.
  const declared = format === "DXF" && !/^utf/i.test(encoding) ? declaredEncoding(text) : undefined;
  return { format, text: declared ? new TextDecoder(declared).decode(bytes) : text };
}

function unitWarnings({ unit, declared }: Sheet, choice: UnitChoice): string[] {
  if (choice.fileUnit !== undefined) return [];
  const size = formatQuantity(unit, "m");
  if (choice.unit === undefined) {
    return declared
      ? []
      : [`The drawing gives no unit of length, so one unit was taken as ${size}. Set geometry.unit.`];
  }
  if (Math.abs(unit / choice.unit - 1) < 1e-6) return [];
  const asked = formatQuantity(choice.unit, "m");
  return [`The drawing's own unit, ${size}, was used and not geometry.unit, ${asked}. geometry.fileUnit overrides it.`];
}

function withoutIgnored(strokes: readonly Stroke[], { ignore = [], file }: DrawingOptions): Stroke[] {
  const known = new Set(strokes.flatMap(({ names }) => names));
  const unknown = ignore.find((name) => !known.has(name));
  if (unknown !== undefined) {
    const message = `The drawing has nothing named ${quote(unknown)} to ignore. ${suggest(unknown, known, "names")}`;
    throw new InputError(message, [], { file });
  }
  return strokes.filter(({ names, arcs }) => arcs.length > 0 && !names.some((name) => ignore.includes(name)));
}

/** The lines of a DXF or SVG drawing as they were drawn, whether or not they close. */
export function readStrokes(
  bytes: Uint8Array,
  options: DrawingOptions,
): { format: Drawing["format"]; sheet: Sheet; strokes: Stroke[] } {
  const { file } = options;
  const { format, text } = textOf(bytes, file);
  const pen = new Pen(file);
  const sheet = (format === "DXF" ? drawDxf : drawSvg)(text, pen, options);
  if (pen.cutAt) {
    const cause = `Shapes that are clipped in part were read whole, from line ${pen.cutAt.line} on.`;
    sheet.warnings.push(`${cause} Trim them to what the cell should have.`);
  }
  return { format, sheet, strokes: withoutIgnored(pen.strokes, options) };
}

/** Reads the regions of a DXF or SVG drawing. A loop inside another is a hole, unless `isRegion` accepts its name. */
export function readDrawing(bytes: Uint8Array, options: DrawingOptions = {}): Drawing {
  const { file, gap, isRegion = () => false, isBoundary = () => false } = options;
  const { format, sheet, strokes } = readStrokes(bytes, options);
  const { figures, standIns, warnings } = mend(strokes, isBoundary, gap);
  const regions = findRegions(figures, { isRegion, isBoundary });
  const skipped = [...sheet.skipped].map(([kind, count]) => ({ kind, count }));
  if (regions.length === 0) {
    const list = skipped.map(({ kind, count }) => `${count} ${kind}`).join(", ");
    const cause = `The drawing has no closed outline${list && ` (passed over: ${list})`}.`;
    throw new InputError(`${cause} Draw the cell with visible lines, arcs or curves.`, [], { file });
  }
  return {
    format,
    regions,
    standIns,
    unit: sheet.unit,
    skipped,
    warnings: [...unitWarnings(sheet, options), ...sheet.warnings, ...warnings],
  };
}
