import { during, isStorage, type Problem } from "../../forms/terms.ts";
import { heightOf } from "../../mesh/from-layers.ts";
import { Equations } from "../equations.ts";
import type { Physics, Until } from "../physics.ts";
import type { Written } from "../written/index.ts";
import { hintsOf, kindOf, switchesOf, writtenOutputs } from "../written/physics.ts";
import { normOutput } from "./cover.ts";
import type { HeldTotal } from "./totals.ts";
import type { AnyRequest } from "./types.ts";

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
  const until = Object.entries((study?.type === "transient" && study.until) || {}).map(
    ([name, value]): Until => ({ value: Number(value), isOf: ({ kind }) => kind === kindOf(name) }),
  );
  const physics: Physics = {
    ...hintsOf(problem, written, study?.type === "transient"),
    layers: [...layers, ...written.lessons.layers.values()],
    start,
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
    inTime: { needsSteps: true, timings: [{ switches, panels: [] }], until: until.length > 0 ? until : undefined },
  };
  // The height of a mesh of layers means nothing, so it is taken out of every integral.
  const breadth = mesh.oneDimensional ? depth / heightOf(mesh) : depth;
  const domain = { mesh, axisymmetric, depth: breadth, reads: written.reads, breaksSymmetry: study?.type === "modes" };
  return new Equations(domain, [physics], tolerance, isTimed);
}
