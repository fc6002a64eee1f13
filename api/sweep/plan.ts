import { InputError, unlessInvalid } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { openCase, type ResolveOptions } from "../../io/case/common.ts";
import type { Case } from "../../io/case/index.ts";
import { numberOf, type Parameter } from "../../io/case/parameters.ts";
import { either, flag, list, object, optional } from "../../io/case/schema.ts";
import { tidy } from "../../io/case/sequence.ts";
import { quantity } from "../../io/case/values.ts";
import { kindOf, siUnit } from "../../io/quantity/kinds.ts";
import { type Quantity, readQuantity } from "../../io/quantity/quantity.ts";
import type { Varied } from "../../report/sweep/result.ts";
import { withCase } from "../case.ts";
import { pickParameters, withUnit } from "../parameters.ts";

/** Both ends are included. The values are evenly spaced, or by equal ratios with `log`. */
export interface SweepRange {
  readonly from: Quantity;
  readonly to: Quantity;
  readonly count: Quantity;
  readonly log?: boolean;
}

export interface SweepOptions extends ResolveOptions {
  /** The values of each parameter. Every combination is run, and the last parameter changes fastest. */
  readonly vary?: Readonly<Record<string, SweepRange | readonly (Quantity | SweepRange)[]>>;
  /** Differentiates each run's results with respect to these parameters; with `true`, to all that the case has. */
  readonly sensitivities?: boolean | readonly string[];
}

const range = object<SweepRange>({ from: quantity, to: quantity, count: quantity, log: optional(flag) });
const entries = list(either<Quantity | SweepRange>("a quantity or { from, to, count }", [quantity, range], range));

/** One entry of a list: its values are made only when asked for. */
interface Stretch {
  readonly count: number;
  at(k: number): Quantity;
}

/** The runs of a sweep, by number. */
export class SweepPlan {
  readonly varied: readonly Varied[];
  readonly count: number;
  readonly units: ReadonlyMap<string, string>;
  /** The parameters to differentiate by. */
  readonly sensitive: readonly string[];
  /** The largest size that each varied parameter takes. */
  readonly sizes = new Map<string, number>();
  private readonly spec: Case;
  private readonly set: SweepOptions["set"];
  private readonly stretches: Stretch[][];

  constructor(spec: Case, { vary = {}, set, sensitivities = false }: SweepOptions) {
    this.spec = spec;
    this.set = set;
    const known = withCase(spec, (checked) => openCase(checked, { set }).parameters.resolved);
    const names = Object.keys(vary);
    const parameters = pickParameters(names, known, "vary");
    const units = new Map([...known].map(([name, { unit }]) => [name, unit]));
    this.stretches = names.map((name, k) => {
      const given = entries.check([vary[name]].flat(), ["options", "vary", name]);
      if (given.length === 0) throw new InputError("The list is empty. Give a value.", ["options", "vary", name]);
      return given.map((entry) => {
        const { unit, ...stretch } = this.stretch(name, entry);
        // The case may give a parameter as a bare number, as in geometry.unit. The unit is then that of the swept values.
        units.set(name, parameters[k].unit || unit);
        return stretch;
      });
    });
    this.units = units;
    this.varied = names.map((name, k) => ({
      name,
      unit: units.get(name) ?? "",
      count: this.stretches[k].reduce((sum, { count }) => sum + count, 0),
    }));
    this.count = this.varied.reduce((product, { count }) => product * count, 1);
    openCase({}).at("options", "vary").limit(this.count, LIMITS.sweepRuns, "runs");
    this.sensitive = sensitivities === true ? [...known.keys()] : sensitivities || [];
    pickParameters(this.sensitive, known, "sensitivities");
    if (names.length + this.sensitive.length === 0) {
      throw new InputError("There is nothing to sweep. Name a parameter and its values.", ["options", "vary"]);
    }
  }

  /** The values to set for a run, counted from 0. */
  setFor(index: number): Record<string, Quantity> {
    let stride = this.count;
    const own = this.varied.map(({ name, count }, k) => {
      stride /= count;
      let place = Math.floor(index / stride) % count;
      let piece = 0;
      for (; place >= this.stretches[k][piece].count; piece++) place -= this.stretches[k][piece].count;
      return [name, this.stretches[k][piece].at(place)];
    });
    return { ...this.set, ...Object.fromEntries(own) };
  }

  /** The varied parameters of a run, in SI units. They may be written in terms of one another. */
  parametersFor(index: number): Record<string, number> {
    const set = this.setFor(index);
    // A run whose values are invalid will fail, but it still needs parameter values to be listed under.
    const value = (name: string): number =>
      unlessInvalid(() => numberOf(openCase(this.spec, { set }).parameters.lookUp(name))) ??
      this.read(name, set[name]).value;
    return Object.fromEntries(this.varied.map(({ name }) => [name, value(name)]));
  }

  /** Reads a value as the parameter's, apart from the parameters that depend on it. */
  private read(name: string, value: Quantity): Parameter {
    const { parameters } = openCase(this.spec, { set: this.set });
    const own = parameters.lookUp(name);
    const path = ["options", "vary", name];
    const read = readQuantity(value, parameters, path, own.written ? kindOf(own.dimension) : undefined);
    return { value: numberOf(read), unit: siUnit(own.written ? own.dimension : read.dimension) };
  }

  private stretch(name: string, entry: Quantity | SweepRange): Stretch & { unit: string } {
    const isRange = typeof entry === "object" && "from" in entry;
    const [from, to = from] = (isRange ? [entry.from, entry.to] : [entry]).map((end) => this.read(name, end));
    this.sizes.set(name, Math.max(this.sizes.get(name) ?? 0, Math.abs(from.value), Math.abs(to.value)));
    if (!isRange) return { count: 1, unit: from.unit, at: () => entry };
    const reader = openCase(this.spec, { set: this.set }).at("options", "vary", name);
    const count = reader.at("count").count(entry.count, 2, LIMITS.sweepRuns);
    const unit = from.unit || to.unit;
    if (from.unit !== to.unit && from.value !== 0 && to.value !== 0) {
      throw reader.error("The ends of the range differ in dimension. Give both a unit.");
    }
    if (entry.log && !(to.value / from.value > 0 && from.value !== 0)) {
      throw reader.error("A logarithmic range cannot reach or cross 0. Give two ends of one sign.");
    }
    const between = (k: number): number => {
      if (entry.log) return from.value * (to.value / from.value) ** (k / (count - 1));
      const [before, after] = [from.value * (count - 1 - k), to.value * k];
      return Math.abs(before + after) < 1e-14 * Math.abs(after) ? 0 : (before + after) / (count - 1);
    };
    return { count, unit, at: (k) => withUnit(tidy(between(k)), unit) };
  }
}
