import { escapeText } from "../figures/svg.ts";
import type { Tiles } from "../figures/tiles.ts";
import { type OutputFile, textFile } from "./file.ts";

type Numbers = Float64Array | Int32Array | Uint8Array;

interface Column {
  readonly name: string;
  readonly values: Numbers;
  /** Holds x and y in turn. */
  readonly vector?: boolean;
}

/** Triangles or quadrilaterals in the plane. */
interface Grid {
  readonly points: Float64Array;
  readonly corners: 3 | 4;
  readonly cells: Int32Array;
  readonly onPoints?: readonly Column[];
  readonly onCells?: readonly Column[];
}

const CELL_TYPES = { 3: 5, 4: 9 };
/** A multiple of three, so that the pieces of base64 join. */
const BLOCK_BYTES = 3 * 8192;
const HEAD = '<?xml version="1.0"?>\n<VTKFile version="1.0" byte_order="LittleEndian"';

function* dataArray({ name, values: given, vector }: Column): Iterable<string> {
  const values = vector ? new Float64Array(1.5 * given.length) : given;
  if (vector) for (let k = 0; k < given.length; k++) values[k + (k >> 1)] = given[k];
  const type = { 8: "Float64", 4: "Int32", 1: "UInt8" }[values.BYTES_PER_ELEMENT];
  const bytes = new Uint8Array(4 + values.byteLength);
  new DataView(bytes.buffer).setUint32(0, values.byteLength, true);
  bytes.set(new Uint8Array(values.buffer, values.byteOffset, values.byteLength), 4);
  yield `<DataArray type="${type}" Name="${escapeText(name)}"${vector ? ' NumberOfComponents="3"' : ""} format="binary">`;
  for (let k = 0; k < bytes.length; k += BLOCK_BYTES) {
    yield btoa(Reflect.apply(String.fromCharCode, null, bytes.subarray(k, k + BLOCK_BYTES)));
  }
  yield "</DataArray>\n";
}

function* unstructured({ points, corners, cells, onPoints = [], onCells = [] }: Grid): Iterable<string> {
  const count = cells.length / corners;
  const sections: Record<string, readonly Column[]> = {
    PointData: onPoints,
    CellData: onCells,
    Points: [{ name: "points", values: points, vector: true }],
    Cells: [
      { name: "connectivity", values: cells },
      { name: "offsets", values: new Int32Array(count).map((_, k) => corners * (k + 1)) },
      { name: "types", values: new Uint8Array(count).fill(CELL_TYPES[corners]) },
    ],
  };
  yield `${HEAD} type="UnstructuredGrid" header_type="UInt32">\n<UnstructuredGrid>\n`;
  yield `<Piece NumberOfPoints="${points.length / 2}" NumberOfCells="${count}">\n`;
  for (const [tag, columns] of Object.entries(sections)) {
    yield `<${tag}>\n`;
    for (const column of columns) yield* dataArray(column);
    yield `</${tag}>\n`;
  }
  yield "</Piece>\n</UnstructuredGrid>\n</VTKFile>\n";
}

/** One VTU file, or one for each step with a PVD file that lists them. */
export function vtkSeries(steps: readonly (number | undefined)[], gridAt: (index: number) => Grid): OutputFile[] {
  const single = steps[0] === undefined;
  const files = steps.map((_, k) => ({
    name: single ? "fields.vtu" : `fields-${String(k).padStart(3, "0")}.vtu`,
    pieces: () => unstructured(gridAt(k)),
  }));
  if (single) return files;
  const entries = files.map(({ name }, k) => `<DataSet timestep="${steps[k]}" part="0" file="${name}"/>\n`).join("");
  const listing = `${HEAD} type="Collection">\n<Collection>\n${entries}</Collection>\n</VTKFile>\n`;
  return [textFile("fields.pvd", listing), ...files];
}

/** A quadrilateral for each tile that has a value. */
export function tileGrid(
  [left, right]: number[],
  [top, bottom]: number[],
  maps: { name: string; tiles: Tiles }[],
): Grid {
  const [rows, columns] = [maps[0].tiles.length, maps[0].tiles[0].length];
  const points = new Float64Array(2 * (rows + 1) * (columns + 1)).map((_, k) =>
    k & 1
      ? top + ((bottom - top) * Math.floor((k >> 1) / (columns + 1))) / rows
      : left + ((right - left) * ((k >> 1) % (columns + 1))) / columns,
  );
  const kept = maps[0].tiles.flatMap((row, j) => row.flatMap((value, i) => (value === null ? [] : [[i, j]])));
  const cells = kept.flatMap(([i, j]) => [columns + 1, columns + 2, 1, 0].map((step) => i + j * (columns + 1) + step));
  return {
    points,
    corners: 4,
    cells: Int32Array.from(cells),
    onCells: maps.map(({ name, tiles }) => ({
      name,
      values: Float64Array.from(kept, ([i, j]) => tiles[j][i] ?? Number.NaN),
    })),
  };
}
