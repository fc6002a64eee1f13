import { InputError, SolveError } from "../../base/errors.ts";
import type { Method, StudyPass } from "../../forms/discretisation.ts";
import { type Problem, unknownsOf } from "../../forms/terms.ts";
import { SingularMatrixError } from "../../solvers/systems/singular.ts";
import { errorsByName } from "../field-errors.ts";
import { progressInTime } from "../progress.ts";
import { withHidden } from "../solved-fields.ts";
import { checkDetermined } from "../written/determined.ts";
import { DIFFERENCE_ERROR } from "../written/differences.ts";
import { Written } from "../written/index.ts";
import { Lessons } from "../written/lessons.ts";
import { covering } from "./cover.ts";
import { equationsOf } from "./equations.ts";
import { newLayers } from "./layers.ts";
import { type Found, passOf } from "./pass.ts";
import { keepStates, States, statesOf } from "./states.ts";
import { heldTotalsOf } from "./totals.ts";
import type { AnyRequest, AnySolution, ProblemStudy } from "./types.ts";

const SINGULAR =
  "The equations have no single solution: some unknown is fixed by nothing, or fixed twice. Check the terms.";

/** So many of the first passes are searched for thin layers, in so many states, while starting again is cheap. */
const EARLY = { passes: 3, states: 4, unknowns: 5000 };

function withQuantitiesOf(written: Written, study: ProblemStudy): ProblemStudy {
  if (study.type !== "impedance") return study;
  const [voltage, current] = (["voltage", "current"] as const).map((key) => written.output(study[key], key));
  return { ...study, voltage, current };
}

function solveWritten(problem: Problem, written: Written, request: AnyRequest, method: Method): AnySolution {
  const { study = { type: "steady" }, cover = [], tolerance = 1e-4 } = request;
  const names = Object.keys(written.outputs);
  const isOwnState = study.type === "steady" || study.type === "transient";
  const totals = isOwnState ? [] : heldTotalsOf(written, problem.mesh);
  const equations = equationsOf(problem, written, request, totals, tolerance);
  const { onProgress, onTime } = progressInTime(request.onProgress);
  const plain = passOf(equations, withQuantitiesOf(written, study), names, onTime);
  const { fields, scalars } = unknownsOf(problem.terms);
  const undecided = [...fields, ...scalars].filter((unknown) => totals.every(({ field }) => field !== unknown));
  const check = (): void => {
    for (const total of totals) total.confirm();
    checkDetermined(written, problem.mesh, undecided, study.type === "transient");
  };
  const { lessons } = written;
  let passes = 0;
  const pass: StudyPass<Found> = (on, leeway) => {
    const solved = plain(on, leeway);
    // Rounding may let a singular system through, with any level at all.
    check();
    if (++passes <= EARLY.passes && on.size < EARLY.unknowns && written.forms.size > 0) {
      const states = solved.report(solved.outputs.values).covered();
      const some = states.filter((_, k) => (states.length - 1 - k) % Math.ceil(states.length / EARLY.states) === 0);
      lessons.learnLayers(newLayers({ ...problem, terms: written.terms }, some, lessons.layers));
    }
    // Spectra and modes are made of the slopes themselves. Elsewhere slopes only lead the way to the solution.
    const usesSlopes = written.isDifferenced && (study.type === "impedance" || study.type === "modes");
    const otherError = solved.otherError + (usesSlopes ? DIFFERENCE_ERROR : 0);
    return covering({ ...solved, otherError }, cover, (found, k) => found.scaleOf(names.length + k));
  };
  let converged: ReturnType<typeof method<Found>>;
  try {
    converged = method(equations.problem, pass, { tolerance, onProgress });
  } catch (error) {
    const cause = written.explain(error);
    if (cause instanceof SolveError || cause instanceof SingularMatrixError) check();
    throw cause instanceof SingularMatrixError ? new SolveError(SINGULAR) : cause;
  }
  const { result, errorEstimate, unknowns } = converged;
  const values = Object.fromEntries(names.map((name, k) => [name, result.read(k)]));
  for (const name of names) written.checkValues(name, [values[name]].flat());
  for (const total of study.type === "periodic" ? [] : totals)
    for (const { on, x } of result.covered()) total.checkBalance(on, x, tolerance);
  const states = new States(equations.problem, result.snapshots());
  const solution = {
    values,
    ...result.own,
    errorEstimate,
    unknowns,
    warnings: written.warnings,
    ...(request.exact && { errors: errorsByName(equations.problem, states.pictured, request.exact) }),
    ...(request.maps && { maps: states.maps() }),
  };
  states.on.release();
  keepStates(solution, states);
  return withHidden(solution, "field", states.field.bind(states)) as AnySolution;
}

/** Runs a study of any weak form until its outputs meet the tolerance. */
export function solveStudy(given: Problem, request: AnyRequest, method: Method): AnySolution {
  const { from, study, outputs = {} } = request;
  const earlier = from && statesOf(from);
  if (from !== undefined && !earlier)
    throw new InputError("This must be the very object that solveProblem returned, and not a copy.", [
      "options",
      "from",
    ]);
  const problem = earlier ? { ...given, initial: earlier.initialFor(given, study?.type === "transient") } : given;
  const isTimed = study?.type === "transient" || study?.type === "periodic";
  const lessons = new Lessons();
  return lessons.settle(() =>
    solveWritten(problem, new Written({ ...problem, outputs, hasFreeSigns: true }, lessons, isTimed), request, method),
  );
}
