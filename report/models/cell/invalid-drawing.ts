import { unlessInvalid } from "../../../base/errors.ts";
import { openCase, type ResolveOptions } from "../../../io/case/common.ts";
import { readNamedFile } from "../../../io/case/files.ts";
import type { Stroke } from "../../../io/formats/drawing/arcs.ts";
import { OpenOutlineError } from "../../../io/formats/drawing/gaps.ts";
import { readStrokes } from "../../../io/formats/drawing/index.ts";
import { isDrawing } from "../../../io/geometry/formats.ts";
import { resolveGeometry } from "../../../io/models/cell/cell.ts";
import type { CellCase } from "../../../io/models/cell/spec.ts";
import { KINDS } from "../../../io/quantity/kinds.ts";
import { readUnitOf } from "../../../io/quantity/quantity.ts";
import { scale } from "../../../io/quantity/units.ts";
import { drawingOf } from "../../../physics/detail/drawing.ts";
import type { Drawing } from "../../../physics/detail/types.ts";
import { drawingOfStrokes } from "../../figures/strokes.ts";

/** The lines of the drawing that a case names, as its own keys have them read. */
function strokesOf({ geometry }: CellCase, options: ResolveOptions): Stroke[] {
  const { file = "", ignore } = geometry;
  if (!isDrawing(file)) return [];
  const [unit, fileUnit] = [geometry.unit, geometry.fileUnit].map((name) =>
    name === undefined ? undefined : scale(1, readUnitOf(name, KINDS.length, [])),
  );
  return readStrokes(readNamedFile(file, openCase({}), options), { file, unit, fileUnit, ignore }).strokes;
}

/** A cell with a mistake is still drawn, since the drawing shows the names that it may use, or the mistake itself. */
export function drawInvalidCell(spec: CellCase, options: ResolveOptions, fault: unknown): Drawing | undefined {
  const whole = unlessInvalid(() => drawingOf(resolveGeometry(spec, openCase(spec), options)));
  const strokes = whole ? [] : (unlessInvalid(() => strokesOf(spec, options)) ?? []);
  return strokes.length > 0 ? drawingOfStrokes(strokes, fault instanceof OpenOutlineError ? fault.ends : []) : whole;
}
