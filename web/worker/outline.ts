import { parseCase } from "../../api/case.ts";
import { inspect } from "../../api/inspect.ts";
import { modelOf } from "../../api/models/index.ts";
import { unlessInvalid } from "../../base/errors.ts";
import { openCase, type ResolveOptions } from "../../io/case/common.ts";
import type { Case } from "../../io/case/index.ts";
import type { Parameter } from "../../io/case/parameters.ts";
import { withOnly } from "../../io/case/with-only.ts";
import type { Drawing } from "../../physics/detail/types.ts";
import { geometryFigure } from "../../report/figures/geometry.ts";
import type { Figure } from "../../report/figures/svg.ts";
import { reportFor } from "../../report/models/index.ts";
import { namedFiles, needsOf } from "../needs.ts";
import type { Names, Outline } from "../protocol.ts";
import { knobsOf } from "./knobs.ts";
import { problemOf } from "./problem.ts";

/** The parameters, even if one is out of bounds and needs its slider. Setting any one skips the check of bounds. */
function parametersOf(spec: Case): ReadonlyMap<string, Parameter> | undefined {
  const set = Object.entries(spec.parameters ?? {})
    .slice(0, 1)
    .map(([name, entry]) => [name, typeof entry === "object" && "value" in entry ? entry.value : entry]);
  return unlessInvalid(() => openCase(spec, { set: Object.fromEntries(set) }).parameters.resolved);
}

/** What is being typed may be at fault, so the case is read without it. */
function namesInOutputs(spec: Case, options: ResolveOptions): Pick<Names, "results" | "locals"> {
  const { results = [], locals } = modelOf(spec).outputNames?.(withOnly(spec), options) ?? {};
  return { results: [...Object.keys(spec.outputs ?? {}), ...results], ...(locals && { locals }) };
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
    found.figure = reportFor(spec.model).sketch?.(spec, options);
  } catch (error) {
    found.problem = problemOf(error);
    drawing = spec && reportFor(spec.model).drawInvalid?.(spec, options, error);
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
    states: [("species" in spec && spec.species) || {}, ("fields" in spec && spec.fields) || {}].flatMap(Object.keys),
    ...(/\b(outputs|until|expect)\b/.test(text) && namesInOutputs(spec, options)),
  };
  return found;
}
