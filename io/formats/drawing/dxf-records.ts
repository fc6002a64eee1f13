import { InputError } from "../../../base/errors.ts";
import type { Point } from "../../../mesh/mesh.ts";
import { quote } from "../../suggest.ts";
import { unescapeText } from "./dxf-text.ts";

/** A DXF entity, table entry or header variable: a run of group codes with their values. */
export class DxfRecord {
  readonly codes: number[] = [];
  readonly values: string[] = [];
  /** The vertices of a POLYLINE, or the entities of a BLOCK. */
  readonly children: DxfRecord[] = [];

  constructor(
    readonly type: string,
    readonly line: number,
    private readonly file: string | undefined,
  ) {}

  text(code: number, fallback = ""): string {
    return unescapeText(this.values[this.codes.indexOf(code)] ?? fallback);
  }

  numberAt(index: number): number {
    const text = this.values[index];
    const value = text === "" ? Number.NaN : Number(text.replace(",", "."));
    if (Number.isFinite(value)) return value;
    const message = `Expected a number in this ${this.type}, but found ${quote(text)}. Save the drawing again.`;
    throw new InputError(message, [], { file: this.file, line: this.line + 2 * index + 2 });
  }

  number(code: number, fallback = 0): number {
    const index = this.codes.indexOf(code);
    return index < 0 ? fallback : this.numberAt(index);
  }

  numbers(code: number): number[] {
    return this.codes.flatMap((own, index) => (own === code ? [this.numberAt(index)] : []));
  }

  /** The point whose x has this code. */
  point(code: number): Point {
    return [this.number(code), this.number(code + 10)];
  }

  points(code: number): Point[] {
    const ys = this.numbers(code + 10);
    return this.numbers(code).map((x, i) => [x, ys[i] ?? 0]);
  }
}

/** Names are in capitals, since DXF ignores their case. */
export interface DxfFile {
  readonly variables: Map<string, DxfRecord>;
  readonly layers: Map<string, DxfRecord>;
  readonly blocks: Map<string, DxfRecord>;
  readonly entities: DxfRecord[];
  /** Dictionaries, clipping boundaries and the like, by handle. */
  readonly objects: Map<string, DxfRecord>;
}

function* records(text: string, file: string | undefined): Generator<DxfRecord> {
  const lines = text.split(/\r*\n|\r/);
  let record: DxfRecord | undefined;
  for (let at = 0; at + 1 < lines.length; at += 2) {
    while (at < lines.length && lines[at].trim() === "") at++;
    if (at + 1 >= lines.length) break;
    const [code, value] = [Number(lines[at]), lines[at + 1].trim()];
    if (!Number.isInteger(code)) {
      const message = `Expected a DXF group code, but found ${quote(lines[at])}. Save the drawing again as ASCII DXF.`;
      throw new InputError(message, [], { file, line: at + 1 });
    }
    if (code === 0 || code === 9) {
      if (record) yield record;
      record = new DxfRecord(value.toUpperCase(), at + 2, file);
      if (record.type === "EOF") break;
    } else {
      record?.codes.push(code);
      record?.values.push(value);
    }
  }
  if (record) yield record;
}

export function parseDxf(text: string, file: string | undefined): DxfFile {
  const dxf: DxfFile = { variables: new Map(), layers: new Map(), blocks: new Map(), entities: [], objects: new Map() };
  let section = "";
  let list: DxfRecord[] = [];
  let line = 1;
  for (const record of records(text, file)) {
    const { type } = record;
    const name = record.text(2).toUpperCase();
    line = record.line + 2 * record.codes.length;
    if (type === "SECTION") {
      section = name;
      list = name === "ENTITIES" ? dxf.entities : [];
    } else if (type === "ENDSEC") section = "";
    else if (section === "HEADER") dxf.variables.set(type, record);
    else if (section === "OBJECTS") dxf.objects.set(record.text(5, "none").toUpperCase(), record);
    else if (type === "LAYER") dxf.layers.set(name, record);
    else if (type === "BLOCK") {
      dxf.blocks.set(name, record);
      list = record.children;
    } else if (type === "VERTEX") list.at(-1)?.children.push(record);
    else if (section !== "" && !["ENDBLK", "SEQEND", "EOF"].includes(type)) list.push(record);
  }
  if (section === "") return dxf;
  throw new InputError(`The drawing is cut off in its ${section} section. Save or copy it again.`, [], { file, line });
}
