import { InputError } from "../base/errors.ts";
import type { SteadyRequest } from "../forms/solve.ts";
import {
  type Diffusion,
  type Field,
  type Fixed,
  type Problem,
  type Scalar,
  type Term,
  unknownsOf,
  type WeakForm,
} from "../forms/terms.ts";
import { quote, suggest } from "../io/suggest.ts";

/** Every key of a type. Those marked false are for galvafem's own use, so no message lists them. */
type Keys<T> = Readonly<Record<keyof T, boolean>>;
type Request = SteadyRequest<string> & { readonly method?: string };

const OPTIONS: Keys<Request> = { outputs: true, tolerance: true, scales: true, method: true, onProgress: true };
const PROBLEM: Keys<Problem> = {
  ...{ mesh: true, terms: true, axisymmetric: true, depth: true, varies: true, start: true },
  ...{ layers: false, tips: false, reach: false },
};
const PARTS: { diffusion: Keys<Diffusion>; form: Keys<WeakForm>; fixed: Keys<Fixed> } = {
  diffusion: { kind: false, field: true, coefficient: true, regions: true },
  form: {
    ...{ over: true, of: true, integrand: true, linear: true, symmetric: true, convective: true },
    ...{ kind: false, timeOrder: false, constant: false },
  },
  fixed: { kind: false, field: true, on: true, value: true, plus: true, influx: true },
};
const UNKNOWNS: { field: Keys<Field>; scalar: Keys<Scalar> } = {
  field: {
    ...{ regions: true, cuts: true, scale: true, levelled: true, farGradient: true },
    ...{ kind: false, name: false, bounded: false },
  },
  scalar: { kind: false, name: false, scale: true },
};

function checkKeys(given: object, keys: Readonly<Record<string, boolean>>, owner: string): void {
  const [stray] = Object.entries(given).find(([key, value]) => value !== undefined && !Object.hasOwn(keys, key)) ?? [];
  if (stray === undefined) return;
  const listed = Object.keys(keys).filter((key) => keys[key]);
  throw new InputError(`${owner} has no option ${quote(stray)}. ${suggest(stray, listed, "options")}`);
}

function checkTerm(term: Term, k: number): void {
  if (!Object.hasOwn(PARTS, term?.kind))
    throw new InputError(`terms[${k}] is not a term. Make it with diffusion, weakForm, fixed or linearEquation.`);
  if ("timeOrder" in term && term.timeOrder) {
    throw new InputError(
      `terms[${k}] has a timeOrder, so it multiplies a time derivative, but solveProblem finds only steady states. Take the term out to have the steady state.`,
    );
  }
  checkKeys(term, PARTS[term.kind], `terms[${k}]`);
}

function checkRequest(request: Request): void {
  checkKeys(request ?? {}, OPTIONS, "solveProblem");
  const { outputs = {}, scales = {}, tolerance, method }: Partial<Request> = request ?? {};
  const names = Object.keys(outputs);
  if (names.length === 0)
    throw new InputError("solveProblem needs outputs to refine for, as in outputs: { top: pointValue(u, [0, 1]) }.");
  for (const name of names) {
    if (["scalar", "integral"].includes(outputs[name]?.kind)) continue;
    throw new InputError(
      `The output ${quote(name)} is not one number. Give a scalar, or make it with pointValue, integralOf or integral.`,
    );
  }
  for (const [name, scale] of Object.entries(scales)) {
    if (!names.includes(name))
      throw new InputError(`"scales" names ${quote(name)}, which is no output. ${suggest(name, names, "outputs")}`);
    if (scale !== undefined && !(typeof scale === "number" && scale > 0))
      throw new InputError(`The scale of ${quote(name)} must be a positive number.`);
  }
  if (tolerance !== undefined && !(typeof tolerance === "number" && tolerance > 0 && tolerance < 1))
    throw new InputError("The tolerance is a relative error, so it must be a number between 0 and 1, such as 1e-4.");
  if (method !== undefined && method !== "fem" && method !== "fd") {
    const name = String(method);
    throw new InputError(`There is no method ${quote(name)}. ${suggest(name, ["fem", "fd"], "methods")}`);
  }
}

/** Refuses keys that a steady solve would silently ignore. The compiler cannot check a caller's JavaScript. */
export function checkProblem(problem: Problem, request: Request): void {
  checkKeys(problem, PROBLEM, "A problem");
  if (!problem.mesh || !Array.isArray(problem.terms))
    throw new InputError("A problem needs a mesh and a list of terms, as in { mesh, terms }.");
  problem.terms.forEach(checkTerm);
  const { fields, scalars } = unknownsOf(problem.terms);
  for (const unknown of [...fields, ...scalars])
    checkKeys(unknown, UNKNOWNS[unknown.kind], `The ${unknown.kind} ${quote(unknown.name)}`);
  checkRequest(request);
}
