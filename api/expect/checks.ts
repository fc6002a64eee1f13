import type { Expectation } from "../../io/expect/read.ts";
import { type Axis, evaluateAt, type Moment, ZERO_FIELD } from "../../io/expect/reference.ts";
import type { BaseResult, Check } from "../../physics/base-result.ts";
import { at } from "../../report/scales.ts";
import { type Complex, complex, modulus } from "../../solvers/numerics/complex.ts";
import type { ErrorAtTime, FieldError } from "../../studies/field-errors.ts";
import type { Spectrum } from "../../studies/spectrum.ts";

/** What checks read of a result of any model. */
export interface Solved extends BaseResult {
  readonly times?: readonly number[];
  readonly frequencies?: readonly number[];
  readonly rates?: readonly number[];
  readonly impedance?: Spectrum;
  readonly stopped?: { readonly time: number; readonly reason: string };
}

const NORMS = ["L2", "energy"] as const;
/** An exact field that varies by less than this share of its level is uniform. */
const UNIFORM_SHARE = 1e-9;
/** A span counts as at least this share of the level, whose rounding it carries. */
const LEAST_SPAN = 1e-6;

function momentsOf({ times = [], frequencies = [], rates = [] }: Solved, axis: Axis | undefined): Moment[] {
  if (axis === "time") return times.map((time) => ({ time }));
  return axis === "frequency"
    ? frequencies.map((frequency) => ({ frequency }))
    : rates.map((_, k) => ({ mode: k + 1 }));
}

function largest(values: readonly number[]): number {
  return values.reduce((most, value) => Math.max(most, Math.abs(value) || 0), 0);
}

function judged(check: Omit<Check, "error" | "passed">): Check {
  const { computed, expected, scale, tolerance } = check;
  const error = computed === expected ? 0 : Math.abs(computed - expected) / scale;
  return { ...check, error, passed: error <= tolerance };
}

/** What all the checks of one moment share. */
function common({ key, unit, reference }: Expectation, moment: Moment, k: number, asked: number) {
  const { time, frequency } = moment;
  const accuracy = reference.accuracyAt(moment);
  const { printed, tolerance = asked } = reference;
  return {
    key,
    quantity: reference.label(key, moment, k),
    unit,
    ...(time !== undefined && { time }),
    ...(frequency !== undefined && { frequency }),
    ...(accuracy !== undefined && { accuracy }),
    ...(printed !== undefined && { printed }),
    tolerance: tolerance + (accuracy ?? 0),
  };
}

function checkCount(expectation: Expectation, count: number | undefined, result: Solved): void {
  expectation.reference.checkCount(count, result.stopped !== undefined);
  expectation.limitChecks(count ?? 1);
}

/** An output's error is relative to its largest expected size, as the estimate's is. */
export function outputChecks(expectation: Expectation, result: Solved, asked: number): Check[] {
  const { key, reference, axis } = expectation;
  const found = at(result, ["outputs", key]) as number | null | (number | null)[];
  const computed = [found].flat().map((value) => value ?? Number.NaN);
  const moments = Array.isArray(found) ? momentsOf(result, axis) : [{}];
  checkCount(expectation, Array.isArray(found) ? moments.length : undefined, result);
  const expected = moments.map((moment, k) => reference.at(moment, k, false)?.re);
  const own = largest(expected.map((value) => value ?? 0));
  // The estimate has a larger scale where the output is next to zero, or is largest at a time that is not checked. It has
  // none where the output is nothing but rounding.
  const estimates = at(result, ["scales", "outputs", key]) as number | null | undefined;
  const checked = largest(computed.filter((_, k) => expected[k] !== undefined));
  const wider = typeof estimates === "number" && estimates > 1.01 * checked ? estimates : 0;
  const scale = reference.scale ?? (Math.max(own, wider) || (estimates === null ? Number.POSITIVE_INFINITY : checked));
  return moments.flatMap((moment, k) => {
    const value = expected[k];
    return value === undefined
      ? []
      : judged({ ...common(expectation, moment, k, asked), computed: computed[k], expected: value, scale });
  });
}

/** Each impedance is relative to its own modulus, and each rate to itself. */
export function listChecks(expectation: Expectation, result: Solved, asked: number): Check[] {
  const { reference, axis, expression = 0, reader } = expectation;
  const { impedance, rates = [] } = result;
  const moments = momentsOf(result, axis);
  // A cell may have fewer modes than were asked for, and one that is expected in vain fails its check.
  while (axis === "mode" && moments.length < reference.listed) moments.push({ mode: moments.length + 1 });
  checkCount(expectation, moments.length, result);
  const rows = moments.flatMap((moment, k) => {
    const entry = impedance
      ? { impedance: complex(impedance.re[k], impedance.im[k]) }
      : { rates: complex(rates[k] ?? Number.NaN) };
    const expected = reference.at(moment, k, impedance !== undefined);
    return expected ? { moment, k, expected, computed: evaluateAt(expression, moment, reader, entry) } : [];
  });
  const isComplex =
    impedance !== undefined && rows.some(({ expected, computed }) => expected.im !== 0 || computed.im !== 0);
  const parts: (keyof Complex)[] = isComplex ? ["re", "im"] : ["re"];
  // A rate of zero has no size of its own.
  const whole = largest(rows.flatMap(({ expected, computed }) => [modulus(expected), modulus(computed)]));
  return rows.flatMap(({ moment, k, expected, computed }) => {
    const shared = common(expectation, moment, k, asked);
    const scale = reference.scale ?? (modulus(expected) || whole);
    return parts.map((part) =>
      judged({
        ...shared,
        ...(isComplex && { part, quantity: `${part === "re" ? "Re" : "Im"} ${shared.quantity}` }),
        computed: computed[part],
        expected: expected[part],
        scale,
      }),
    );
  });
}

/** What the two errors of a field are relative to. A level, such as the 300 K under a small rise, must not hide an error. */
function fieldScales(errors: readonly ErrorAtTime[], given: number | undefined): FieldError["exact"] {
  const [{ unit }] = errors;
  const [size, steepness] = NORMS.map((norm) => largest(errors.map(({ exact }) => exact[norm])));
  if (given !== undefined) return { L2: given * unit.L2, energy: Math.max(steepness, given * unit.energy) };
  const ends = errors.flatMap(({ range }) => range);
  const [span, level] = [Math.max(...ends) - Math.min(...ends), size / unit.L2];
  const typical = span > UNIFORM_SHARE * level ? Math.min(level, Math.max(span, LEAST_SPAN * level)) : level;
  const isUniform = steepness <= UNIFORM_SHARE * level * unit.energy;
  return { L2: typical * unit.L2, energy: isUniform ? typical * unit.energy : steepness };
}

/** The energy error squared is of the order of the error in an output, so its tolerance is the root of theirs. */
export function fieldChecks(expectation: Expectation, errors: readonly ErrorAtTime[], asked: number): Check[] {
  const scales = fieldScales(errors, expectation.reference.scale);
  if (scales.L2 === 0) throw expectation.reader.error(ZERO_FIELD);
  return NORMS.flatMap((norm) =>
    errors.map(({ time, [norm]: computed }, k) => {
      const shared = common(expectation, { time }, k, asked);
      const tolerance = norm === "L2" ? shared.tolerance : Math.sqrt(shared.tolerance);
      const quantity = `${norm} error of ${shared.quantity}`;
      return judged({ ...shared, quantity, unit: "", norm, computed, expected: 0, scale: scales[norm], tolerance });
    }),
  );
}

/** A run that stopped has left some times unchecked, unless its stop is what was expected. */
export function stopChecks(expectations: readonly Expectation[], { stopped }: Solved, asked: number): Check[] {
  if (!stopped || expectations.some(({ key }) => /\bstopped\.time\b/.test(key))) return [];
  const check = { key: "stopped.time", quantity: "the run's early stop", unit: "s", note: stopped.reason };
  return [judged({ ...check, computed: stopped.time, expected: Number.NaN, scale: Number.NaN, tolerance: asked })];
}
