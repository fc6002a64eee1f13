import { unknownsOf } from "../../forms/terms.ts";
import type { States } from "../../studies/problem/states.ts";
import { drawingOf } from "./drawing.ts";
import { alongX } from "./line.ts";
import { fieldPathsOf, ownFieldMaps, shownAsWritten } from "./own-fields.ts";
import type { Detail, Frame } from "./types.ts";

/** The fields of a user's own problem, in the form in which those of a cell are drawn. */
export function detailOfProblem({ problem, on, pictured }: States): Detail {
  const { mesh } = problem;
  const sampling = mesh.oneDimensional ? alongX(on.sample()) : on.sample();
  const { points, triangles, region } = sampling;
  const fields = unknownsOf(problem.terms).fields.map((field) => shownAsWritten(mesh, field));
  const paths = fieldPathsOf(mesh, fields, sampling);
  const frames = pictured.map(
    (snapshot): Frame => ({
      time: snapshot.time,
      mode: snapshot.mode,
      fields: ownFieldMaps(fields, sampling, snapshot),
      profiles: [],
      alongPaths: paths.map(([, read]) => read(snapshot)),
    }),
  );
  return {
    drawing: drawingOf(problem),
    mesh: { points, triangles, region, inlet: new Uint8Array(region.length) },
    elements: on.outlines(),
    surfaces: [],
    fieldPaths: paths.map(([path]) => path),
    frames,
    engineering: { surfaces: {} },
  };
}
