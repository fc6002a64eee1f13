import { InputError } from "../base/errors.ts";
import { LIMITS } from "../base/limits.ts";
import { MAX_ORDER } from "../fem/element/basis.ts";
import type { Method } from "../forms/discretisation.ts";
import { DEFAULT_ORDER, defaultSize, type FixedMesh } from "../forms/fixed-mesh.ts";
import type { Problem } from "../forms/terms.ts";
import { quote, suggest } from "../io/suggest.ts";
import { largest } from "../report/digits.ts";
import { errorOnFixedMesh, NOT_ESTIMATED } from "../studies/mesh-error.ts";
import { type MethodName, methodOf } from "../studies/methods.ts";
import type { Spectrum } from "../studies/spectrum.ts";

/** A mesh or a grid that is fixed in advance. Its error is estimated, and not held to the tolerance. */
export interface ProblemMesh {
  /** The longest side of an element, or the spacing of a grid, in m. By default an eighth of the problem's width or height. */
  readonly size?: number;
  /** Of the elements, from 1 to 12; 2 by default. */
  readonly order?: number;
  /** How many times every side is then halved; none by default. */
  readonly halvings?: number;
}

interface Request {
  readonly mesh?: ProblemMesh;
  readonly method?: MethodName;
  readonly tolerance?: number;
  readonly scales?: Readonly<Partial<Record<string, number>>>;
}

/** The numbers that a solution of any study may hold. */
interface Solution {
  readonly values: Readonly<Record<string, number | number[]>>;
  readonly mean?: Readonly<Record<string, number>>;
  readonly impedance?: Spectrum;
  readonly rates?: readonly number[];
  readonly times?: readonly number[];
  readonly warnings: string[];
  readonly unknowns: number;
  readonly errorEstimate: number;
}

const KEYS = ["size", "order", "halvings"];

function readMesh({ mesh }: Problem, given: ProblemMesh): FixedMesh {
  const refuse = (message: string): InputError => new InputError(message, ["options", "mesh"]);
  const keys = typeof given === "object" && given ? Object.keys(given) : [];
  if (keys.length === 0) throw refuse("Give a size or an order, as in { size: 1e-4, order: 2 }.");
  const stray = keys.find((key) => !KEYS.includes(key));
  if (stray !== undefined) throw refuse(`There is no option ${quote(stray)}. ${suggest(stray, KEYS, "options")}`);
  const { size = defaultSize(mesh), order = DEFAULT_ORDER, halvings = 0 } = given;
  if (!(Number.isFinite(size) && size > 0)) throw refuse("The size must be a positive number, in metres.");
  if (!(Number.isInteger(order) && order >= 1 && order <= MAX_ORDER))
    throw refuse(`The order must be a whole number from 1 to ${MAX_ORDER}.`);
  if (!(Number.isInteger(halvings) && halvings >= 0 && halvings <= LIMITS.halvings))
    throw refuse(`The halvings must be a whole number from 0 to ${LIMITS.halvings}.`);
  return { size, order, halvings };
}

/** The largest difference between two solutions, each number relative to its given scale or else its own largest size. */
function differenceBetween(found: Solution, reference: Solution, { scales = {} }: Request): number {
  const differences = Object.keys(found.values).map((name) => {
    const [own, other] = [found, reference].map(({ values, mean }) => [values[name], mean?.[name] ?? 0].flat());
    const sizes = [largest(own), largest(other)];
    const scale = scales[name] ?? (Math.min(...sizes) || Math.max(...sizes));
    return largest(own.map((value, k) => value - other[k] || 0)) / scale;
  });
  const ofRates = (reference.rates ?? []).map((rate, k) => Number(found.rates?.[k]) / rate - 1);
  const ofSpectrum = (reference.impedance?.re ?? []).map((re, k) => {
    const im = Number(reference.impedance?.im[k]);
    const change = Math.hypot(Number(found.impedance?.re[k]) - re, Number(found.impedance?.im[k]) - im);
    return change / Math.hypot(re, im);
  });
  // A run that ends at its `until` has that moment as its last time.
  const ofEnd = Number(found.times?.at(-1)) / Number(reference.times?.at(-1)) - 1;
  return largest([ofEnd, ...differences, ...ofRates, ...ofSpectrum].map((each) => each || 0));
}

/**
 * Solves a problem by the method and on the mesh that its options name. `solveBy` is given a `tolerance` only for the
 * adaptive solves that estimate the error of a fixed mesh, of which nothing but the numbers is read.
 */
export function solveAsAsked<Found extends Solution>(
  problem: Problem,
  options: Request,
  solveBy: (method: Method, tolerance?: number) => Found,
): Found {
  if (options.mesh === undefined) return solveBy(methodOf(options.method));
  const found = solveBy(methodOf(options.method, readMesh(problem, options.mesh)));
  const error = errorOnFixedMesh(
    found,
    options.tolerance ?? 1e-4,
    (tolerance) => solveBy(methodOf("fem"), tolerance),
    (reference) => differenceBetween(found, reference, options),
  );
  if (error === undefined) found.warnings.push(NOT_ESTIMATED);
  return Object.assign(found, { errorEstimate: error ?? 1 });
}
