import { InputError, OVERFLOWED, SolveError } from "../base/errors.ts";
import { formatQuantity } from "../base/format.ts";
import { LIMITS } from "../base/limits.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { rangeOf } from "../mesh/refined/coarse-mesh.ts";
import type { Converged, Discretisation, Pass, StudyPass } from "./discretisation.ts";

/** A mesh or a grid that is chosen in advance, and is not refined to meet a tolerance. */
export interface FixedMesh {
  /** The longest side of an element, or the widest cell of a grid, before the halvings. In m. */
  readonly size: number;
  /** Of the elements. A grid has no choice of order. */
  readonly order: number;
  /** How many times every side is then halved. */
  readonly halvings: number;
  /** On a grid, the outputs are extrapolated from all its halvings. Otherwise they are those of the last. */
  readonly extrapolated?: boolean;
}

export const DEFAULT_ORDER = 2;
/** Without a size, about this many elements lie across the cell. */
const DEFAULT_ELEMENTS_ACROSS = 8;
/** About 200 units of rounding, since outputs are long sums. */
const LEAST_ERROR = 5e-14;
/** The relative error that the time steps of a first, rough run may have. */
const FIRST_LEEWAY = 0.05;
/** A side that exceeds the size by less than this part does so only by rounding. */
export const SIZE_SLACK = 1e-9;

/** The width or the height of a mesh, whichever is greater. */
export function extentOf({ points }: Mesh): number {
  return Math.max(...[0, 1].map((axis) => rangeOf(points, axis)).map(([least, most]) => most - least));
}

export function defaultSize(mesh: Mesh): number {
  return extentOf(mesh) / DEFAULT_ELEMENTS_ACROSS;
}

/** The number of equal pieces, none of them longer than `size`, into which a length is cut. */
export function piecesIn(length: number, size: number): number {
  return Math.max(1, Math.ceil((length / size) * (1 - SIZE_SLACK)));
}

/** Refuses a mesh that would have more of something than the limit. */
export function checkCount(count: number, most: number, plural: string): void {
  if (count <= most) return;
  const needed = Number.isFinite(count) ? `about ${formatQuantity(count, "", 2)}` : "countless";
  throw new InputError(
    `This mesh would have ${needed} ${plural}, and the limit is ${most}. Give a larger size or a lower order, or leave "mesh" out for one that is fine only where it must be.`,
    ["mesh"],
  );
}

export function checkUnknowns(count: number): void {
  checkCount(count, LIMITS.unknowns, "unknowns");
}

/** Time steps are sized by the scales of the outputs, which a rough run finds first. Without them they may crawl. */
export function fullPass<Result>(study: StudyPass<Result>, on: Discretisation): Pass<Result> {
  const first = study(on, FIRST_LEEWAY);
  return first.rough ? study(on, 0) : first;
}

/** The result of a study's only pass. Its estimate holds just rounding and time steps, and not the error of the mesh. */
export function resultOf<Result>(
  pass: Pass<Result>,
  unknowns: number,
  values = pass.outputs.values,
): Converged<Result> {
  if (Number.isNaN(pass.otherError)) throw new SolveError(OVERFLOWED);
  if (pass.incomplete) throw new SolveError("There are too few unknowns to hold that many modes.");
  return { result: pass.report(values), unknowns, errorEstimate: pass.otherError + LEAST_ERROR };
}

/** What a failure adds to its message. */
export const MAY_BE_TOO_COARSE =
  'The mesh is fixed, and may be too coarse. Give it a smaller size, or leave "mesh" out.';
