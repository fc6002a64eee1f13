import { withCase } from "../../api/case.ts";
import { type Case, inspect, parseCase } from "../../api/index.ts";
import { resolveGeometry } from "../../io/cell/cell.ts";
import { resolveImage } from "../../io/image/case.ts";
import { openCase, type ResolveOptions } from "../../io/index.ts";
import { resolvePlates } from "../../io/plates/plates.ts";
import { resolveStripLine } from "../../io/strip-line/strip-line.ts";
import { drawingOf } from "../../physics/detail/drawing.ts";
import type { Drawing } from "../../physics/detail/types.ts";
import { type Figure, geometryFigure } from "../../report/figures/index.ts";
import { namedFiles, unlessFaulty } from "../needs.ts";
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

/** A cell with a mistake elsewhere is still drawn, since the drawing shows the names that it may use. */
function bareDrawing(spec: Case, options: ResolveOptions): Drawing | undefined {
  if (spec.model !== undefined && spec.model !== "cell") return undefined;
  return unlessFaulty(() => drawingOf(resolveGeometry(spec, openCase(spec), options)));
}

export function outlineOf(text: string, options: ResolveOptions): Omit<Outline, "picture"> & { figure?: Figure } {
  const found: ReturnType<typeof outlineOf> = {};
  let spec: Case | undefined;
  let drawing: Drawing | undefined;
  try {
    spec = parseCase(text);
    found.title = spec.title;
    found.needs = namedFiles(spec);
    found.knobs = knobsOf(
      text,
      withCase(spec, (checked) => openCase(checked).parameters.resolved),
    );
    const inspection = inspect(spec, { ...options, detail: true });
    drawing = "drawing" in inspection ? inspection.drawing : undefined;
    found.figure = sketchOf(spec, options);
  } catch (error) {
    found.problem = problemOf(error);
    drawing = spec && bareDrawing(spec, options);
  }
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
