import { isVolume } from "../../forms/selection.ts";
import {
  during,
  type Field,
  type Initial,
  isStorage,
  type Problem,
  type Scalar,
  startIn,
  unevenStarts,
  unknownsOf,
} from "../../forms/terms.ts";
import { heightOf } from "../../mesh/from-layers.ts";
import { Equations } from "../equations.ts";
import type { Physics, Until } from "../physics.ts";
import type { Written } from "../written/index.ts";
import { kindOf, switchesOf, writtenOutputs } from "../written/physics.ts";
import { normOutput } from "./cover.ts";
import type { HeldTotal } from "./totals.ts";
import type { AnyRequest } from "./types.ts";

/** Nothing says where fields fade in an open layer. Its elements are cheap, so they go out this many times its thickness. */
const OPEN_LAYER_REACH = 1e6;

/**
 * A problem's initial values, with those of its `start` that the first state would not hold exactly: a value for each
 * region, and any value beside a Dirichlet value that varies, since that is lifted into the elements along its edge.
 */
function initialOf({ terms, start, initial }: Problem, isTransient: boolean): Map<Field | Scalar, Initial> {
  const all = new Map(initial);
  for (const field of unknownsOf(terms).fields) {
    const given = all.get(field);
    if (typeof given === "function") continue;
    const value = given ?? start?.get(field) ?? 0;
    const isLifted = terms.some(
      (term) => term.kind === "fixed" && term.field === field && typeof term.value !== "number",
    );
    if (typeof value === "function" || (isTransient && isLifted)) all.set(field, (_x, _y, k) => startIn(value, k));
  }
  return all;
}

/** Any problem as one piece of physics. Nothing is known of it but its terms, which may read the time, so a transient is stepped. */
export function equationsOf(
  given: Problem,
  written: Written,
  request: AnyRequest,
  totals: readonly HeldTotal[],
  tolerance: number,
): Equations {
  const { scales = {}, cover = [], study } = request;
  const problem = { ...given, terms: written.terms, initial: written.initial };
  const { mesh, axisymmetric, depth = 1, terms, layers = [], start } = problem;
  const storage = terms.filter(isStorage);
  const isTimed = study?.type === "transient" || study?.type === "periodic";
  const switches = isTimed ? switchesOf(study.switches, study.type === "periodic" ? study.period : undefined) : [];
  const { reads } = written;
  const until = Object.entries((study?.type === "transient" && study.until) || {}).map(
    ([name, value]): Until => ({ value: Number(value), isOf: ({ kind }) => kind === kindOf(name) }),
  );
  const physics: Physics = {
    layers: [...layers, ...written.lessons.layers.values()],
    reach: mesh.oneDimensional ? OPEN_LAYER_REACH * heightOf(mesh) : 0,
    start,
    initial: initialOf(problem, study?.type === "transient"),
    varies: reads.includes(true),
    keepsToStart: unevenStarts(problem).length > 0,
    terms: () => [
      ...terms.filter((term) => !isStorage(term)),
      ...during(["dynamic", "relaxed"], storage),
      ...totals.flatMap((each) => each.terms()),
    ],
    conserved: totals.map(({ leak }) => leak),
    outputs: () => [...writtenOutputs(written), ...cover.map(normOutput)],
    scales: () => ({
      write(list) {
        for (const [k, name] of Object.keys(written.outputs).entries())
          if (Object.hasOwn(scales, name)) list[k] = scales[name] ?? list[k];
      },
    }),
    ...(storage.some(({ over }) => isVolume(over)) && { diffusionRates: () => [] }),
    inTime: { needsSteps: true, timings: [{ switches, panels: [] }], until: until.length > 0 ? until : undefined },
  };
  // The height of a mesh of layers means nothing, so it is taken out of every integral.
  const breadth = mesh.oneDimensional ? depth / heightOf(mesh) : depth;
  const domain = { mesh, axisymmetric, depth: breadth, reads, breaksSymmetry: study?.type === "modes" };
  return new Equations(domain, [physics], tolerance, isTimed);
}
