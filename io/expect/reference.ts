import { formatPoint, formatQuantity } from "../../base/format.ts";
import { type Complex, complex } from "../../solvers/numerics/complex.ts";
import { POSITION, POSITIVE, type Range, type Reader, toFunction, type Variables } from "../case/reader.ts";
import { isMap } from "../case/schema.ts";
import { evaluateComplex } from "../quantity/complex.ts";
import { DIMENSIONLESS, type Dimension } from "../quantity/dimension.ts";
import { type Expression, mentions } from "../quantity/expression.ts";
import { KINDS, kindOf } from "../quantity/kinds.ts";
import type { Quantity } from "../quantity/quantity.ts";
import { QuantityError } from "../quantity/value.ts";
import type { DetailedExpectation, ExpectationSpec, ExpectedFunction, ListedValue } from "./spec.ts";

/** What the numbers of a study may run along. */
export type Axis = "time" | "frequency" | "mode";

/** A place on such an axis. It is empty for a single number. */
export type Moment = Partial<Record<Axis, number>>;

const VARIABLES: Record<Axis, Variables> = {
  time: new Map([["t", KINDS.time.dimension]]),
  frequency: new Map([
    ["frequency", KINDS.frequency.dimension],
    ["omega", KINDS.frequency.dimension],
    ["j", DIMENSIONLESS],
  ]),
  mode: new Map([["mode", DIMENSIONLESS]]),
};

const PLURALS: Record<Axis, string> = { time: "times", frequency: "frequencies", mode: "modes" };
const SHARE: Range = { wanted: "between 0 and 1, such as 1e-3", allows: (value) => value > 0 && value < 1 };
export const ZERO_FIELD =
  "The exact field is zero, so no error can be relative to it. Give { value: 0, scale: … } with a typical size.";
const AN_OBJECT = "A function is given one object, as in ({ t, r0 }) => …, and returns a number in SI units.";

export function variablesAlong(axis: Axis | undefined): Variables {
  return axis ? VARIABLES[axis] : new Map();
}

function namesAt({ time, frequency, mode }: Moment): Record<string, number> {
  if (frequency !== undefined) return { frequency, omega: 2 * Math.PI * frequency };
  return time !== undefined ? { t: time } : mode !== undefined ? { mode } : {};
}

function describe({ time, frequency, mode }: Moment): string {
  if (frequency !== undefined) return ` at ${formatQuantity(frequency, "Hz")}`;
  return time !== undefined ? ` at t = ${formatQuantity(time, "s")}` : mode !== undefined ? ` for mode ${mode}` : "";
}

/** An expression at a moment, given the values of any further variables. */
export function evaluateAt(expression: Expression, at: Moment, reader: Reader, more = {}): Complex {
  const names = Object.entries(namesAt(at)).map(([name, value]) => [name, complex(value)]);
  try {
    return evaluateComplex(expression, { ...Object.fromEntries(names), j: complex(0, 1), ...more });
  } catch (error) {
    throw error instanceof QuantityError ? reader.error(`In this expression, ${error.message}`) : error;
  }
}

/** One entry of `expect`, with its dimensions checked. It knows nothing of the solve. */
export class Reference {
  readonly scale?: number;
  readonly printed?: number;
  readonly tolerance?: number;
  private readonly spec: DetailedExpectation;
  private readonly valueReader: Reader;
  private readonly value: Expression | readonly (readonly Expression[] | null)[] | ExpectedFunction;
  private readonly accuracy?: Expression;

  /** A whole field, which is `ofPlace`, may also depend on x and y. */
  constructor(
    given: ExpectationSpec,
    private readonly reader: Reader,
    dimension: Dimension,
    private readonly axis: Axis | undefined,
    ofPlace = false,
  ) {
    const isDetailed = isMap(given) && "value" in given;
    this.spec = (isDetailed ? given : { value: given }) as DetailedExpectation;
    this.valueReader = isDetailed ? reader.at("value") : reader;
    const { value, scale, accuracy, tolerance, printed } = this.spec;
    const [kind, variables] = [kindOf(dimension), variablesAlong(axis)];
    const read = (each: Quantity, here: Reader): Expression =>
      here.value(each, kind, ofPlace ? new Map([...POSITION, ...variables]) : variables).expression;
    const readListed = (each: ListedValue, k: number): Expression[] | null => {
      const here = this.valueReader.at(k);
      if (!Array.isArray(each)) return each === null ? null : [read(each as Quantity, here)];
      return each.map((part, p) => read(part, here.at(p)));
    };
    if (ofPlace && Array.isArray(this.spec.label))
      throw reader.at("label").error("A whole field has one label. Give a text.");
    if (typeof value === "function") this.value = value;
    else if (!Array.isArray(value)) this.value = read(value as Quantity, this.valueReader);
    else if (ofPlace) throw this.valueReader.error("A whole field cannot be a list. Give an expression of x and y.");
    else if (value.every((each) => each === null))
      throw this.valueReader.error("This list checks nothing. Give it a value.");
    else this.value = value.map(readListed);
    if (scale !== undefined) this.scale = reader.at("scale").number(scale, kind, POSITIVE);
    if (ofPlace && this.isZero && scale === undefined) throw reader.error(ZERO_FIELD);
    if (printed !== undefined) this.printed = reader.at("printed").number(printed, kind);
    if (tolerance !== undefined) this.tolerance = reader.at("tolerance").number(tolerance, KINDS.number, SHARE);
    if (accuracy !== undefined)
      this.accuracy = reader.at("accuracy").value(accuracy, KINDS.number, variables).expression;
  }

  get isList(): boolean {
    return Array.isArray(this.value);
  }

  /** The length of the list, or 0. */
  get listed(): number {
    return Array.isArray(this.value) ? this.value.length : 0;
  }

  get isZero(): boolean {
    return this.value === 0;
  }

  /** Throws unless it suits so many numbers along the axis, or a single one if `count` is undefined. */
  checkCount(count: number | undefined, mayBeCutShort = false): void {
    const { axis, value, accuracy, spec, reader } = this;
    for (const [list, here] of [
      [value, this.valueReader],
      [spec.label, reader.at("label")],
    ] as const) {
      if (!Array.isArray(list)) continue;
      if (count === undefined || !axis)
        throw here.error("This is a list, and its key is a single number. Give one value.");
      if (list.length !== count && !(mayBeCutShort && list.length > count))
        throw here.error(
          `This list has ${list.length} entries, and the study has ${count} ${PLURALS[axis]}. Give one for each.`,
        );
    }
    const formulas = [typeof value === "object" && "kind" in value ? value : 0, accuracy ?? 0];
    const used = [...variablesAlong(axis).keys()].find((name) => formulas.some((each) => mentions(each, name)));
    if (count === undefined && used)
      throw reader.error(`The key is a single number, so its value cannot depend on ${used}. Take that out.`);
  }

  /** The value at the k-th moment, or null if that is not to be checked. */
  at(moment: Moment, k: number, mayBeComplex: boolean): Complex | null {
    const { value } = this;
    const reader = this.isList ? this.valueReader.at(k) : this.valueReader;
    let found: Complex;
    if (typeof value === "function") {
      const given = value({ ...this.parameters(), ...namesAt(moment) });
      found = typeof given === "number" ? complex(given) : { re: given?.re, im: given?.im };
    } else {
      const parts = typeof value === "number" || "kind" in value ? [value] : value[k];
      if (parts === null) return null;
      const [first, second] = parts.map((part) => evaluateAt(part, moment, reader));
      found = second ? complex(first.re - second.im, first.im + second.re) : first;
    }
    if (!Number.isFinite(found.re) || !Number.isFinite(found.im) || (found.im !== 0 && this.axis !== "frequency"))
      throw this.notFinite(reader, describe(moment));
    if (found.im === 0 || mayBeComplex) return found;
    throw reader.error(
      `This is complex${describe(moment)}, and its key is real. Use the key "impedance" for both parts.`,
    );
  }

  /** The value throughout the cell. */
  field(): (x: number, y: number, t: number) => number {
    const { value, axis } = this;
    const names: Record<string, number> = this.parameters();
    const evaluate =
      typeof value === "function"
        ? (x: number, y: number, t: number) => value(Object.assign(names, { x, y, t })) as number
        : toFunction(value as Expression, new Map([...POSITION, ...VARIABLES.time]));
    return (x, y, t) => {
      const found = evaluate(x, y, t);
      if (Number.isFinite(found)) return found;
      throw this.notFinite(this.valueReader, ` at ${formatPoint(x, y)}${describe(axis ? { time: t } : {})}`);
    };
  }

  accuracyAt(moment: Moment): number | undefined {
    if (this.accuracy === undefined) return undefined;
    const here = this.reader.at("accuracy");
    const { re, im } = evaluateAt(this.accuracy, moment, here);
    if (im === 0 && re >= 0 && re < 1) return re;
    throw here.error(`This is ${re}${describe(moment)}. It is a relative error, so it must be at least 0 and below 1.`);
  }

  /** The name of the k-th check. */
  label(key: string, { time, frequency, mode }: Moment, k: number): string {
    const { label = key } = this.spec;
    if (typeof label !== "string") return label[k];
    const short = (value: number): number => Number(value.toPrecision(7));
    if (frequency !== undefined) return `${label} at ${short(frequency)} Hz`;
    return time !== undefined
      ? `${label} at ${short(time)} s`
      : mode !== undefined
        ? `${label} of mode ${mode}`
        : label;
  }

  private parameters(): Record<string, number> {
    return Object.fromEntries([...this.reader.parameters.resolved].map(([name, { value }]) => [name, value]));
  }

  private notFinite(reader: Reader, where: string): Error {
    const fix = typeof this.value === "function" ? AN_OBJECT : "Look for a division by zero or a negative root.";
    return reader.error(`The expected value is not a finite number${where}. ${fix}`);
  }
}
