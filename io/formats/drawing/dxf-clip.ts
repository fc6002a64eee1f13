import { boxWindow, polygonWindow, type Window } from "./clip.ts";
import type { DxfFile, DxfRecord } from "./dxf-records.ts";
import type { Pen } from "./pen.ts";
import { compose, IDENTITY, type Transform } from "./transform.ts";

/** The object that a dictionary holds under a name. Its handle follows the name. */
function entryOf(dictionary: DxfRecord | undefined, name: string, dxf: DxfFile): DxfRecord | undefined {
  const at = dictionary?.values.indexOf(name) ?? -1;
  return dictionary && at >= 0 ? dxf.objects.get(dictionary.values[at + 1]?.toUpperCase()) : undefined;
}

/** The boundary that XCLIP gave an INSERT, if it is switched on. `transform` takes the block's coordinates to metres. */
export function clipOf(insert: DxfRecord, transform: Transform, dxf: DxfFile, pen: Pen): Window | undefined {
  const own = dxf.objects.get(insert.text(360).toUpperCase());
  const filters = entryOf(own, "ACAD_FILTER", dxf);
  const filter = entryOf(filters, "SPATIAL", dxf);
  for (const record of [own, filters, filter]) pen.copy(0, record?.codes.length ?? 0);
  const corners = filter?.points(10) ?? [];
  if (!filter || filter.number(71, 1) === 0 || corners.length < 2) return undefined;
  // Two matrices of three rows by four end the record. The first takes the boundary into the block's coordinates.
  const m = filter.numbers(40).slice(-24);
  const map = compose(transform, m.length === 24 ? [m[0], m[4], m[1], m[5], m[3], m[7]] : IDENTITY);
  return corners.length === 2 ? boxWindow([...corners[0], ...corners[1]], map) : polygonWindow(corners, map);
}
