import { InputError, unlessInvalid } from "../../base/errors.ts";
import { formatPoint } from "../../base/format.ts";
import { adapt } from "../../fem/adaptive/adapt.ts";
import type { Accuracy, Discretisation, Measure } from "../../forms/discretisation.ts";
import { type Integral, integral } from "../../forms/quantities.ts";
import type { Field, Term } from "../../forms/terms.ts";
import { addMultiple } from "../../solvers/numerics/dot.ts";
import { Equations } from "../../studies/equations.ts";
import { checkFirstPass } from "../../studies/first-pass.ts";
import { jumpsBetween } from "../../studies/jumps.ts";
import type { Output } from "../../studies/output.ts";
import type { InTime, Physics } from "../../studies/physics.ts";
import type { OwnScales } from "../../studies/scales.ts";
import { transientStudy } from "../../studies/transient/index.ts";
import { Schedule } from "../../studies/transient/schedule.ts";
import { Drive } from "./drive.ts";
import { type Fault, stopWarning } from "./laws.ts";
import type { SheetPlates, SheetResult } from "./model.ts";
import { CHARGE, MEAN_CHARGE, NEGATIVE, POSITIVE, SheetForms } from "./sheet-forms.ts";
import { sheetMaps } from "./sheet-maps.ts";
import { SheetSurvey } from "./sheet-survey.ts";

/** At each time the outputs are the loss, the spread, and then these for each probe. */
const PROBED = ["current", "charge", "potential", "potential"] as const;

function probeOutputs({ probes }: SheetPlates, forms: SheetForms): Output[] {
  const sum =
    (...operands: number[]): Integral["integrand"] =>
    (at, gradient) => {
      for (const k of operands) gradient[k] = 1;
      return operands.reduce((total, k) => total + at.value[k], 0);
    };
  const density: Integral["integrand"] = (at, gradient) => forms.currentAt(at, gradient);
  const integrands = [density, sum(CHARGE, MEAN_CHARGE), sum(POSITIVE), sum(NEGATIVE)];
  return probes.flatMap(({ name, at }) =>
    PROBED.map((kind, k): Output => {
      const integrand = integrands[k];
      const bind = (on: Discretisation): Measure => {
        const measure = unlessInvalid(() =>
          on.measure(integral({ over: { point: at }, of: forms.operands, integrand })),
        );
        if (measure) return measure;
        const message = `The point ${formatPoint(...at)} is not on the plates' active area. Move it there.`;
        throw new InputError(message, ["probes", name]);
      };
      return { kind, role: kind === "current" ? "density" : "state", local: true, bind };
    }),
  );
}

/** The root mean square of i − ī. The mean is the discrete one, so that it needs no time. */
function spreadMeasure(forms: SheetForms, elements: Discretisation): Measure {
  const over = { over: forms.active, of: forms.operands };
  let mean = 0;
  const total = elements.measure(integral({ ...over, integrand: (at, gradient) => forms.currentAt(at, gradient) }));
  const squares = elements.measure(
    integral({
      ...over,
      integrand(at, gradient) {
        const excess = forms.currentAt(at, gradient) - mean;
        for (let k = 0; k < gradient.length; k++) gradient[k] *= excess;
        return excess ** 2;
      },
    }),
  );
  return (x, t, gradient) => {
    mean = total(x, t) / forms.area;
    // One sweep gives the spread and its gradient, which is divided by the spread afterward.
    const own = gradient && new Float64Array(gradient.length);
    const spread = Math.sqrt(squares(x, t, own) / forms.area);
    if (gradient && own && spread > 0) addMultiple(gradient, 1 / (spread * forms.area), own);
    return spread;
  };
}

/** Two resistive sheets as a piece of physics, for the transient study. */
class Sheets implements Physics {
  readonly forms: SheetForms;
  readonly inTime: InTime;
  /** Why the latest run stopped, if it did. */
  fault: Fault | undefined;
  private readonly surveys = new WeakMap<Discretisation, SheetSurvey>();

  constructor(private readonly plates: SheetPlates) {
    const { current, times, untilLoss } = plates;
    const drive = new Drive(current, times.at(-1) ?? 0);
    this.forms = new SheetForms(plates, drive);
    const noting = (fault: Fault | undefined): string | undefined => {
      this.fault = fault;
      return fault?.reason;
    };
    this.inTime = {
      needsSteps: true,
      switches: drive.switches,
      timings: current.kind === "function" ? [current.timing ?? { switches: [], panels: [] }] : [],
      until:
        untilLoss === undefined
          ? undefined
          : [{ isOf: ({ kind }) => kind === "potential", value: untilLoss, rises: true }],
      veto: (on) => (x, t) => noting(this.surveyOn(on).fault(x, t)),
      // Steps may stall just short of a pole or a root of a law. Extrapolating the state a little finds which law it is.
      explainStall: (on, ahead, t) => {
        const survey = this.surveyOn(on);
        let found: Fault | undefined;
        for (let distance = 1e-10; !found && distance < 0.01; distance *= 10) found = survey.fault(ahead(distance), t);
        return noting(found ?? survey.weakest());
      },
    };
  }

  terms(): readonly Term[] {
    return this.forms.problem.terms;
  }

  outputs(): Output[] {
    const { forms } = this;
    return [
      { kind: "potential", role: "state", affine: true, local: true, bind: (on) => on.measure(forms.loss) },
      { kind: "current", role: "flux", local: true, bind: (on) => spreadMeasure(forms, on) },
      ...probeOutputs(this.plates, forms),
    ];
  }

  /** Each kind's scale is its largest size anywhere. Before any current has flowed, that is nothing but rounding. */
  scales(outputs: readonly Output[]): OwnScales {
    const { typical, potentials, charge, loss, meanCharge, fresh } = this.forms;
    const largest: Record<string, number> = {
      potential: 1e-6 * typical[0],
      current: 1e-6 * typical[1],
      charge: 1e-6 * typical[2],
    };
    const addField = (on: Discretisation, x: Float64Array): void => {
      const survey = this.surveyOn(on);
      survey.fault(x, 0);
      const [lost, mean] = [loss, meanCharge].map((each) => Math.abs(x[on.indexOf(each)]));
      const sizeOf = (field: Field): number => Math.max(...on.range(field, x).map(Math.abs));
      largest.potential = Math.max(largest.potential, lost, ...potentials.map(sizeOf));
      largest.current = Math.max(largest.current, survey.sound.current, lost / (survey.sound.mostResistance || fresh));
      largest.charge = Math.max(largest.charge, mean, sizeOf(charge));
    };
    return {
      addField,
      write: (scales) =>
        scales.set(outputs.map(({ kind }, k) => Math.max(largest[kind], Number.isFinite(scales[k]) ? scales[k] : 0))),
    };
  }

  private surveyOn(on: Discretisation): SheetSurvey {
    const survey = this.surveys.get(on) ?? new SheetSurvey(this.forms, on, this.plates.element);
    this.surveys.set(on, survey);
    return survey;
  }
}

/** Makes every check that needs no solve. */
export function checkSheetPlates(plates: SheetPlates): void {
  const sheets = new Sheets(plates);
  if (plates.probes.length > 0)
    checkFirstPass(sheets.forms.problem, adapt, plates.tolerance, (on) =>
      sheets.outputs().map(({ bind }) => bind(on, false)),
    );
}

/** Plates of any outline, as two resistive sheets on adaptive finite elements. */
export function solveSheetPlates(plates: SheetPlates, onProgress?: Accuracy["onProgress"]): SheetResult {
  const { mesh, tolerance, current, probes } = plates;
  const sheets = new Sheets(plates);
  const { forms } = sheets;
  const equations = new Equations({ mesh }, [sheets], tolerance, true);
  const study = transientStudy(equations, new Schedule(equations, plates.times), { keepsAll: true });
  const measured: typeof study = (on, leeway) => {
    forms.measureArea(on);
    return study(on, leeway);
  };
  const { result, unknowns, errorEstimate } = adapt(equations.problem, measured, { tolerance, onProgress });
  const { on, asked, times, series, stop } = result;
  const stopped = stop && sheets.fault && { time: stop.time, ...sheets.fault };
  return {
    format: 1,
    model: "plates",
    study: "transient",
    unknowns,
    times: asked,
    loss: series(0),
    cellCurrent: times.map((t) => forms.drive.currentAt(t)),
    errorEstimate,
    warnings: stopped ? [stopWarning(stopped)] : [],
    ...(stopped && { stopped }),
    ...jumpsBetween([current], times),
    area: forms.area,
    spread: series(1),
    probes: Object.fromEntries(
      probes.map(({ name }, k) => {
        const [current, charge, positive, negative] = PROBED.map((_, j) => series(2 + PROBED.length * k + j));
        return [name, { current, charge, potential: { positive, negative } }];
      }),
    ),
    ...sheetMaps(plates, forms, on, result.snapshots()),
  };
}
