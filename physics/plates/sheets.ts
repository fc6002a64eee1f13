import { InputError } from "../../base/errors.ts";
import { formatPoint } from "../../base/format.ts";
import { adapt } from "../../fem/adaptive/adapt.ts";
import type { Accuracy, Discretisation, Measure, Pass, Sample } from "../../forms/discretisation.ts";
import { type Integral, integral } from "../../forms/quantities.ts";
import { adjoints, scaledGradients } from "../../forms/steady.ts";
import type { Support } from "../../forms/terms.ts";
import { toTolerance } from "../../solvers/time/index.ts";
import { checkFirstPass } from "../../studies/first-pass.ts";
import { discharge } from "./discharge.ts";
import { Drive } from "./drive.ts";
import type { SheetPlates, SheetResult } from "./model.ts";
import { CHARGE, MEAN_CHARGE, NEGATIVE, POSITIVE, SheetForms } from "./sheet-forms.ts";
import { sheetMaps } from "./sheet-maps.ts";
import { SheetPair } from "./sheet-pair.ts";

/** The part of the tolerance that time steps may take. */
const TIME_SHARE = 0.5;
/** How many of the reported states steer the refinement. */
const MOST_SAMPLES = 4;
/** At each time the outputs are the loss, the spread, and then these for each probe. */
const PROBED = ["current", "charge", "potential", "potential"] as const;

function probeMeasures({ probes }: SheetPlates, forms: SheetForms, elements: Discretisation): Measure[] {
  const sum =
    (...operands: number[]): Integral["integrand"] =>
    (at, gradient) => {
      for (const k of operands) gradient[k] = 1;
      return operands.reduce((total, k) => total + at.value[k], 0);
    };
  const integrands = [forms.currentAt.bind(forms), sum(CHARGE, MEAN_CHARGE), sum(POSITIVE), sum(NEGATIVE)];
  return probes.flatMap(({ name, at }) => {
    const over: Support = { point: at };
    try {
      return integrands.map((integrand) => elements.measure(integral({ over, of: forms.operands, integrand })));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(`The point ${formatPoint(...at)} is not on the plates' active area. Move it there.`, [
        "probes",
        name,
      ]);
    }
  });
}

/** The root mean square of i − ī. The mean is the discrete one, so that it needs no time. */
function spreadMeasure(forms: SheetForms, elements: Discretisation): Measure {
  const over = { over: forms.active, of: forms.operands };
  let [mean, factor] = [0, 0];
  const total = elements.measure(integral({ ...over, integrand: (at, gradient) => forms.currentAt(at, gradient) }));
  const squares = elements.measure(
    integral({
      ...over,
      integrand(at, gradient) {
        const excess = forms.currentAt(at, gradient) - mean;
        for (let k = 0; k < gradient.length; k++) gradient[k] *= factor * excess;
        return excess ** 2;
      },
    }),
  );
  return (x, t, gradient) => {
    mean = total(x, t) / forms.area;
    const spread = Math.sqrt(squares(x, t) / forms.area);
    factor = 1 / (spread * forms.area);
    if (gradient && spread > 0) squares(x, t, gradient);
    return spread;
  };
}

function sheetPass(plates: SheetPlates, forms: SheetForms, elements: Discretisation): Pass<SheetResult> {
  const pair = new SheetPair(forms, elements, plates.element);
  const measures = [
    elements.measure(forms.loss),
    spreadMeasure(forms, elements),
    ...probeMeasures(plates, forms, elements),
  ];
  const { states, ...course } = toTolerance(TIME_SHARE * plates.tolerance, (tolerance) => {
    const kept: Float64Array[] = [];
    return { states: kept, ...discharge(pair, forms.drive, { ...plates, tolerance }, ({ x }) => kept.push(x.slice())) };
  });
  const rows = states.map((x, k) => Float64Array.from(measures, (measure) => measure(x, course.times[k])));

  const kinds = ["potential", "current", ...plates.probes.flatMap(() => PROBED)] as const;
  const largest = { potential: 0, current: 0, charge: 0 };
  const sizes = new Float64Array(3);
  states.forEach((x, k) => {
    pair.fault(x, course.times[k]);
    pair.sizes(x, sizes);
    largest.potential = Math.max(largest.potential, sizes[0]);
    largest.current = Math.max(largest.current, sizes[1]);
    largest.charge = Math.max(largest.charge, sizes[2], Math.abs(x[elements.indexOf(forms.meanCharge)]));
  });
  // Before any current has flowed, a kind is nothing but rounding.
  const floors = { potential: forms.typical[0], current: forms.typical[1], charge: forms.typical[2] };
  const scales = Float64Array.from(kinds, (kind) => Math.max(largest[kind], 1e-6 * floors[kind]));

  // The moment at which `until` is met has the last row, and its time the last place, so that passes can be compared.
  const width = measures.length;
  const values = new Float64Array((plates.times.length + 1) * width + 1).fill(Number.NaN);
  const outputs = { values, scales: values.map((_, k) => scales[k % width]) };
  course.times.forEach((t, k) => {
    const asked = t === plates.times[k];
    values.set(rows[k], (asked ? k : plates.times.length) * width);
    if (!asked) [values[values.length - 1], outputs.scales[values.length - 1]] = [t, t];
  });

  function* samples(): Iterable<Sample> {
    const count = Math.min(MOST_SAMPLES, states.length);
    for (let j = 0; j < count; j++) {
      const k = Math.round((states.length - 1) * (count > 1 ? j / (count - 1) : 1));
      const [x, t] = [states[k], course.times[k]];
      // One backward step over the recent past stands in for the adjoint in time.
      const rate = 10 / (t || 1e-6 * forms.drive.final || 1);
      const gradients = scaledGradients(measures, { values: rows[k], scales }, x, t);
      yield { primal: [x], rate, duals: adjoints(pair.system.factorise(x, t, rate), gradients) };
    }
  }
  const column = (k: number): number[] => rows.map((row) => row[k]);
  const report = (): SheetResult => ({
    format: 1,
    model: "plates",
    study: "transient",
    unknowns: elements.size,
    ...course,
    area: forms.area,
    spread: column(1),
    probes: Object.fromEntries(
      plates.probes.map(({ name }, k) => {
        const [current, charge, positive, negative] = PROBED.map((_, j) => column(2 + PROBED.length * k + j));
        return [name, { current, charge, potential: { positive, negative } }];
      }),
    ),
    ...sheetMaps(plates, forms, elements, states),
  });
  return { outputs, report, samples, otherError: course.errorEstimate };
}

function formsOf(plates: SheetPlates): SheetForms {
  return new SheetForms(plates, new Drive(plates.current, plates.times.at(-1) ?? 0));
}

/** Makes every check that needs no solve. */
export function checkSheetPlates(plates: SheetPlates): void {
  const forms = formsOf(plates);
  if (plates.probes.length > 0)
    checkFirstPass(forms.problem, adapt, plates.tolerance, (elements) => probeMeasures(plates, forms, elements));
}

/** Plates of any outline, as two resistive sheets on adaptive finite elements. */
export function solveSheetPlates(plates: SheetPlates, onProgress?: Accuracy["onProgress"]): SheetResult {
  const forms = formsOf(plates);
  const accuracy = { tolerance: plates.tolerance, onProgress };
  const { result, errorEstimate } = adapt(forms.problem, (elements) => sheetPass(plates, forms, elements), accuracy);
  return { ...result, errorEstimate };
}
