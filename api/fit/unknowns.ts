import { formatQuantity } from "../../base/format.ts";
import type { Parameter } from "../../io/case/parameters.ts";
import { quote } from "../../io/suggest.ts";
import { POTENTIAL_SCALE, pickParameters } from "../parameters.ts";
import { type FitOptions, optionError } from "./options.ts";

/** A free parameter, and the scale on which it is searched. Its start is at 0, and a change of 1 is a large one. */
export class Unknown {
  readonly name: string;
  readonly parameter: Parameter;
  readonly logarithmic: boolean;
  /** The size of a linear unknown's unit step. */
  scale: number;

  constructor(name: string, parameter: Parameter, linear: boolean) {
    const { value, unit, min, max } = parameter;
    this.name = name;
    this.parameter = parameter;
    const crosses = value > 0 ? (min ?? 0) < 0 : (max ?? 0) > 0;
    this.logarithmic = !linear && value !== 0 && unit !== "V" && !crosses;
    const width = (max ?? Infinity) - (min ?? -Infinity);
    this.scale = Math.min(unit === "V" ? POTENTIAL_SCALE : Math.abs(value) || 1, width / 2);
  }

  /** A start of zero says nothing about the size of the parameter. */
  get unscaled(): boolean {
    return this.parameter.value === 0 && this.parameter.unit !== "V";
  }

  get lower(): number {
    return Math.min(...this.ends());
  }

  get upper(): number {
    return Math.max(...this.ends());
  }

  valueAt(x: number): number {
    const { value, min = -Infinity, max = Infinity } = this.parameter;
    return Math.max(min, Math.min(max, this.logarithmic ? value * Math.exp(x) : value + x * this.scale));
  }

  private ends(): number[] {
    const { value, min = -Infinity, max = Infinity } = this.parameter;
    return [min, max].map((end) =>
      this.logarithmic ? Math.log(Math.max(0, end / value)) : (end - value) / this.scale,
    );
  }
}

export function readUnknowns({ free, linear = [] }: FitOptions, known: ReadonlyMap<string, Parameter>): Unknown[] {
  if (!Array.isArray(free) || free.length === 0) throw optionError("free", "Name at least one parameter to fit.");
  const parameters = pickParameters(free, known, "free");
  const stray = linear.find((name) => !free.includes(name));
  if (stray !== undefined) throw optionError("linear", `${quote(stray)} is not free. Free it, or leave it out.`);
  return parameters.map((parameter, k) => {
    const { value, unit, min = -Infinity, max = Infinity } = parameter;
    const name = quote(free[k]);
    if (min === max) throw optionError("free", `${name} has the same min and max, so it cannot move. Widen them.`);
    if (value < min || value > max) {
      throw optionError("free", `${name} starts at ${formatQuantity(value, unit)}, outside its min and max. Move it.`);
    }
    return new Unknown(free[k], parameter, linear.includes(free[k]));
  });
}
