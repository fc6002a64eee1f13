import type { Sampling } from "../../forms/sampling.ts";
import { selectRegions } from "../../forms/selection.ts";
import { type Field, type Problem, unknownsOf, valueAt } from "../../forms/terms.ts";
import type { CellEquations } from "../cell/equations.ts";
import type { Snapshot } from "../cell/state.ts";
import { drawingOf } from "./drawing.ts";
import { powerOf } from "./power.ts";
import { SurfaceReader } from "./surface.ts";
import type { Detail, FieldMap, Frame } from "./types.ts";

/** Values in all the maps together. Past it, fewer frames are kept. */
const MOST_VALUES = 2e7;

/** A field's conductivity or diffusivity at each point. */
function coefficientsOf({ mesh, terms }: Problem, field: Field, { points, region }: Sampling): Float64Array {
  const values = new Float64Array(region.length);
  for (const term of terms) {
    if (term.kind !== "diffusion" || term.field !== field) continue;
    const chosen = selectRegions(mesh, term.regions);
    for (let k = 0; k < values.length; k++) {
      if (chosen[region[k]]) values[k] += valueAt(term.coefficient, points[2 * k], points[2 * k + 1]);
    }
  }
  return values;
}

/** The solutions behind a result, as plain data. All of them are on one discretisation. */
export function detailOf(equations: CellEquations, snapshots: readonly Snapshot[]): Detail {
  const { cell, problem, terminals } = equations;
  const { on } = snapshots[0];
  const sampling = on.sample();
  const { points, triangles, region, rim } = sampling;
  const drawing = drawingOf(cell);
  const metal = new Set(drawing.electrodes);
  const inlet = new Uint8Array(region.length);
  for (let k = 0; k < rim.length; k += 2) {
    const { open, names } = cell.mesh.segments[rim[k + 1]];
    if (open || names.some((name) => metal.has(name))) inlet[rim[k]] = 1;
  }

  const { fields } = unknownsOf(problem.terms);
  const coefficients = fields.map((field) => coefficientsOf(problem, field, sampling));
  const readers = terminals.map((terminal) => new SurfaceReader(equations, terminal, on, sampling));
  const stride = Math.ceil((snapshots.length * fields.length * region.length) / MOST_VALUES);
  const kept = snapshots.filter(({ mode }, k) =>
    mode === undefined ? (snapshots.length - 1 - k) % stride === 0 : k * stride < snapshots.length,
  );
  const frames = kept.map((snapshot): Frame => {
    const { x, time, mode } = snapshot;
    const maps = fields.map((field, k): FieldMap => {
      const { values, gradients: flux } = sampling.read(field, x, mode !== undefined);
      for (let i = 0; i < flux.length; i++) flux[i] *= -coefficients[k][i >> 1];
      return { kind: field === equations.solution ? "potential" : "concentration", name: field.name, values, flux };
    });
    return {
      ...(time !== undefined && { time }),
      ...(mode !== undefined && { mode }),
      fields: maps,
      profiles: readers.map((reader) => reader.profile(snapshot)),
    };
  });

  const last = kept[kept.length - 1];
  const { profiles } = frames[frames.length - 1];
  const numbers = (): Detail["engineering"] => ({
    surfaces: Object.fromEntries(
      readers.map((reader, k) => [reader.path.plain.name, reader.numbers(last, profiles[k])]),
    ),
    ...powerOf(equations, last),
  });
  return {
    drawing,
    mesh: { points, triangles, region, inlet },
    surfaces: readers.map(({ path }) => path.plain),
    frames,
    engineering: last.mode === undefined ? numbers() : { surfaces: {} },
  };
}
