import { type Case, inspect, parseCase } from "../../api/index.ts";
import { readNamedFile } from "../../io/case/files.ts";
import { OpenOutlineError } from "../../io/formats/drawing/gaps.ts";
import { readStrokes } from "../../io/formats/drawing/index.ts";
import type { Stroke } from "../../io/formats/drawing/pen.ts";
import { isDrawing } from "../../io/geometry/formats.ts";
import { openCase, type Parameter, type ResolveOptions } from "../../io/index.ts";
import { type CellCase, resolveGeometry } from "../../io/models/cell/cell.ts";
import { resolveImage } from "../../io/models/image.ts";
import { resolvePlates } from "../../io/models/plates/plates.ts";
import { resolveStripLine } from "../../io/models/strip-line/strip-line.ts";
import { KINDS } from "../../io/quantity/kinds.ts";
import { readUnitOf } from "../../io/quantity/quantity.ts";
import { scale } from "../../io/quantity/units.ts";
import { drawingOf } from "../../physics/detail/drawing.ts";
import type { Drawing } from "../../physics/detail/types.ts";
import { type Figure, geometryFigure } from "../../report/figures/index.ts";
import { drawingOfStrokes } from "../../report/figures/strokes.ts";
import { namedFiles, needsOf, unlessFaulty } from "../needs.ts";
import type { Outline } from "../protocol.ts";
import { knobsOf } from "./knobs.ts";
import { problemOf } from "./problem.ts";
import { gridSketch, imageSketch, stripSketch } from "./sketches.ts";

function sketchOf(spec: Case, options: ResolveOptions): Figure | undefined {
  if (spec.model === "strip-line") return stripSketch(resolveStripLine(spec, options));
  if (spec.model === "image") {
    const { raster, phases } = resolveImage(spec, options);
    return imageSketch(
      raster,
      phases.map(({ name }) => name),
    );
  }
  const plates = spec.model === "plates" ? resolvePlates(spec, options) : undefined;
  return plates && "columns" in plates ? gridSketch(plates) : undefined;
}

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
function bareDrawing(spec: Case, options: ResolveOptions, fault: unknown): Drawing | undefined {
  if (spec.model !== undefined && spec.model !== "cell") return undefined;
  const whole = unlessFaulty(() => drawingOf(resolveGeometry(spec, openCase(spec), options)));
  const strokes = whole ? [] : (unlessFaulty(() => strokesOf(spec, options)) ?? []);
  return strokes.length > 0 ? drawingOfStrokes(strokes, fault instanceof OpenOutlineError ? fault.ends : []) : whole;
}

/** Only a case's own values are held to their bounds. With one of them set, a value beyond them still gets its slider. */
function parametersOf(spec: Case): ReadonlyMap<string, Parameter> | undefined {
  const set = Object.entries(spec.parameters ?? {})
    .slice(0, 1)
    .map(([name, entry]) => [name, typeof entry === "object" && "value" in entry ? entry.value : entry]);
  return unlessFaulty(() => openCase(spec, { set: Object.fromEntries(set) }).parameters.resolved);
}

export function outlineOf(text: string, options: ResolveOptions): Omit<Outline, "picture"> & { figure?: Figure } {
  const found: ReturnType<typeof outlineOf> = {};
  let spec: Case | undefined;
  let drawing: Drawing | undefined;
  try {
    spec = parseCase(text);
    found.title = spec.title;
    const parameters = parametersOf(spec);
    found.knobs = parameters && knobsOf(text, parameters);
    const inspection = inspect(spec, { ...options, detail: true });
    drawing = "drawing" in inspection ? inspection.drawing : undefined;
    found.figure = sketchOf(spec, options);
  } catch (error) {
    found.problem = problemOf(error);
    drawing = spec && bareDrawing(spec, options, error);
  }
  found.needs = spec ? namedFiles(spec) : needsOf(text);
  if (drawing) found.figure = geometryFigure(drawing);
  if (!spec || !(drawing || found.figure)) return found;
  found.names = {
    parameters: Object.keys(spec.parameters ?? {}),
    regions: drawing?.regions.flatMap(({ names }) => names) ?? [],
    edges: drawing?.edges.flatMap(({ names }) => names) ?? [],
    electrodes: Object.keys(("electrodes" in spec && spec.electrodes) || {}),
    probes: Object.keys(("probes" in spec && spec.probes) || {}),
  };
  return found;
}
