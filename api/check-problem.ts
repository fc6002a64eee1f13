import { InputError } from "../base/errors.ts";
import { LIMITS } from "../base/limits.ts";
import type { Quantity } from "../forms/quantities.ts";
import {
  type Diffusion,
  type Field,
  type Fixed,
  isStorage,
  type Problem,
  type Scalar,
  type Term,
  unknownOf,
  unknownsOf,
  type WeakForm,
} from "../forms/terms.ts";
import { quote, suggest } from "../io/suggest.ts";
import type { ProblemStudy, SteadyRequest } from "../studies/solve.ts";

/** Every key of a type. Those marked false are for galvafem's own use, so no message lists them. */
type Keys<T> = Readonly<Record<keyof T, boolean>>;
type Request = SteadyRequest<string> & {
  readonly method?: string;
  readonly mesh?: object;
  readonly study?: ProblemStudy;
};

const OPTIONS: Keys<Request> = {
  outputs: true,
  tolerance: true,
  scales: true,
  method: true,
  mesh: true,
  study: true,
  maps: true,
  exact: true,
  onProgress: true,
};
const STUDIES: { [Study in ProblemStudy as Study["type"]]: Keys<Study> } = {
  transient: { type: true, times: true, switches: true },
  periodic: { type: true, period: true, times: true, switches: true },
  impedance: { type: true, frequencies: true, input: true, voltage: true, current: true },
  modes: { type: true, count: true },
};
const PROBLEM: Keys<Problem> = {
  ...{ mesh: true, terms: true, axisymmetric: true, depth: true, varies: true, start: true, initial: true },
  ...{ layers: false, tips: false, reach: false, reads: false, breaksSymmetry: false },
};
const PARTS: { diffusion: Keys<Diffusion>; form: Keys<WeakForm>; fixed: Keys<Fixed> } = {
  diffusion: { kind: false, regimes: false, field: true, coefficient: true, regions: true },
  form: {
    ...{ over: true, of: true, integrand: true, linear: true, symmetric: true, convective: true, timeOrder: true },
    ...{ kind: false, regimes: false, constant: false, kinked: false, isUniform: false, coefficients: false },
  },
  fixed: { kind: false, regimes: false, field: true, on: true, value: true, plus: true, influx: true },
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

const isSupport = (over: unknown): boolean =>
  over === "everywhere" || over === "nowhere" || ["regions", "edges", "point"].some((key) => key in Object(over));

function checkTerm(term: Term, k: number, study?: ProblemStudy): void {
  if (!Object.hasOwn(PARTS, term?.kind))
    throw new InputError(`terms[${k}] is not a term. Make it with diffusion, weakForm, fixed or linearEquation.`);
  const order = (term.kind === "form" && term.timeOrder) || 0;
  if (!(order >= 0 && order <= 1) || (study?.type === "modes" && !Number.isInteger(order)))
    throw new InputError(
      `The timeOrder of terms[${k}] must be 1 or, in a transient or a spectrum, a fraction between 0 and 1.`,
    );
  if (order > 0 && !study) {
    throw new InputError(
      `terms[${k}] has a timeOrder, so it multiplies a time derivative, but without a study solveProblem finds only steady states. Give a study, or take the term out.`,
    );
  }
  checkKeys(term, PARTS[term.kind], `terms[${k}]`);
  if (term.kind === "diffusion" && typeof term.coefficient !== "function" && !Number.isFinite(term.coefficient))
    throw new InputError(`The coefficient of terms[${k}] must be a finite number, or a function of x and y.`);
  if (term.kind !== "form") return;
  if (!isSupport(term.over))
    throw new InputError(`terms[${k}] must be over "everywhere", "nowhere", { regions }, { edges } or { point }.`);
  if (!Array.isArray(term.of) || !term.of.every((operand) => operand?.kind))
    throw new InputError(`The "of" of terms[${k}] must list the fields and scalars themselves, and not their names.`);
}

/** Storage is read once, so a Jacobian that changes with the operands or the time would silently be a wrong one. */
function checkStorage({ of, integrand }: WeakForm, k: number, [x, y]: Float64Array): void {
  const [first, second] = [1, 2].map((size) => {
    const [value, zeros] = [size, 0].map((each) => new Float64Array(of.length).fill(each));
    const site = { x, y, t: size, nx: 1, ny: 0, region: 0, value, level: zeros, deviation: value, rate: zeros };
    const jacobian = new Float64Array(of.length ** 2);
    integrand(site, new Float64Array(of.length), jacobian);
    return jacobian;
  });
  if (first.every((entry, i) => Object.is(entry, second[i]))) return;
  throw new InputError(
    `terms[${k}] has a timeOrder, so its Jacobian must not change with its operands or the time. Make the stored amount a field of its own.`,
  );
}

function checkOutput(output: Quantity, owner: string): void {
  if (["scalar", "integral"].includes(output?.kind)) return;
  throw new InputError(
    `${owner} is not one number. Give a scalar, or make it with pointValue, integralOf or integral.`,
  );
}

function checkRequest(request: Request): void {
  checkKeys(request ?? {}, OPTIONS, "solveProblem");
  const { outputs = {}, scales = {}, tolerance, method }: Partial<Request> = request ?? {};
  const names = Object.keys(outputs);
  if (names.length === 0 && ["transient", "periodic"].includes(request?.study?.type ?? "transient"))
    throw new InputError("solveProblem needs outputs to refine for, as in outputs: { top: pointValue(u, [0, 1]) }.");
  for (const name of names) checkOutput(outputs[name], `The output ${quote(name)}`);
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

function checkExact(exact: Request["exact"], fields: readonly Field[]): void {
  const names = fields.map(({ name }) => name);
  const example = `Give a function for each field, as in exact: { ${names[0]}: (x, y, t) => x * y }.`;
  if (exact !== undefined && (typeof exact !== "object" || exact === null))
    throw new InputError(example, ["options", "exact"]);
  for (const [name, solution] of Object.entries(exact ?? {})) {
    const refuse = (message: string): InputError => new InputError(message, ["options", "exact", name]);
    if (!names.includes(name)) throw refuse(`There is no field ${quote(name)}. ${suggest(name, names, "fields")}`);
    if (names.indexOf(name) !== names.lastIndexOf(name))
      throw refuse(`Two fields are called ${quote(name)}. Rename one.`);
    if (typeof solution !== "function") throw refuse(example);
  }
}

function checkList(list: readonly number[], key: string, most: number, ascends: boolean): void {
  const isSound = (value: number, k: number): boolean =>
    Number.isFinite(value) && (ascends ? value >= 0 && !(value <= list[k - 1]) : value > 0);
  if (Array.isArray(list) && list.length > 0 && list.length <= most && list.every(isSound)) return;
  const kind = ascends ? "ascending times in s, none of them negative" : "positive frequencies in Hz";
  throw new InputError(`The study's ${quote(key)} must be a list of 1 to ${most} ${kind}.`);
}

function checkStudy(study: ProblemStudy, { terms }: Problem): void {
  const type = String(study?.type);
  if (!Object.hasOwn(STUDIES, type))
    throw new InputError(
      `There is no study ${quote(type)}. ${suggest(type, Object.keys(STUDIES), "studies")} A steady state needs none.`,
    );
  checkKeys(study, STUDIES[study.type], "The study");
  if (!terms.some(isStorage))
    throw new InputError(
      "Nothing in this problem is stored, so it has only a steady state. Add a weakForm with timeOrder: 1.",
    );
  if (study.type === "transient" || study.type === "periodic") {
    checkList(study.times, "times", LIMITS.times, true);
    if (study.switches && study.switches.length !== 0) checkList(study.switches, "switches", LIMITS.times, true);
    const last = Math.max(study.times.at(-1) ?? 0, study.switches?.at(-1) ?? 0);
    if (study.type === "periodic" && !(Number.isFinite(study.period) && study.period > 0 && last <= study.period))
      throw new InputError(
        `The study's "period" must be a positive time in s, and its times and switches lie within it.`,
      );
  } else if (study.type === "impedance") {
    checkList(study.frequencies, "frequencies", LIMITS.frequencies, false);
    if (!unknownsOf(terms).scalars.includes(study.input))
      throw new InputError(
        'The study\'s "input" must be a scalar of the problem. The signal is added to its equation.',
      );
    for (const key of ["voltage", "current"] as const) checkOutput(study[key], `The study's ${quote(key)}`);
  } else if (!(Number.isInteger(study.count) && study.count > 0 && study.count <= LIMITS.modes))
    throw new InputError(`The study's "count" must be a whole number of modes, from 1 to ${LIMITS.modes}.`);
}

/** Refuses keys that a solve would silently ignore. The compiler cannot check a caller's JavaScript. */
export function checkProblem(problem: Problem, request: Request): void {
  checkKeys(problem, PROBLEM, "A problem");
  if (!problem.mesh || !Array.isArray(problem.terms))
    throw new InputError("A problem needs a mesh and a list of terms, as in { mesh, terms }.");
  for (const [k, term] of problem.terms.entries()) checkTerm(term, k, request?.study);
  const { fields, scalars } = unknownsOf(problem.terms);
  const unknowns = [...fields, ...scalars];
  const isUsed = (unknown: Field | Scalar): boolean => unknowns.includes(unknown);
  for (const unknown of unknowns)
    checkKeys(unknown, UNKNOWNS[unknown.kind], `The ${unknown.kind} ${quote(unknown.name)}`);
  const { start = new Map() } = problem;
  if (!(start instanceof Map) || ![...start.keys()].every(isUsed))
    throw new InputError('"start" must be a Map from the fields and scalars of the terms, as in new Map([[u, 1]]).');
  for (const [k, term] of problem.terms.entries()) if (isStorage(term)) checkStorage(term, k, problem.mesh.points);
  checkRequest(request);
  for (const [name, output] of Object.entries(request.outputs ?? {})) {
    const read = output.kind === "scalar" ? [output] : output.of.map(unknownOf);
    const stray = read.find((unknown) => !isUsed(unknown));
    if (stray)
      throw new InputError(
        `The output ${quote(name)} reads ${quote(stray.name)}, which no term uses. Give it the terms' own ${stray.kind}.`,
      );
  }
  checkExact(request.exact, fields);
  if (request.study !== undefined) checkStudy(request.study, problem);
}
