import type { OwnScales } from "../../studies/scales.ts";
import type { Link } from "./chain.ts";
import type { UserOutput } from "./model.ts";
import { scaleOf, sensitivityOf, sizeOfTerms, withoutRounding } from "./own-size.ts";

/** How large an output is, beside what it is made of. */
export interface Size {
  readonly own: number;
  readonly terms: number;
  /** How far it moves when each of its inputs errs by that input's scale. */
  readonly sensitivity: number;
  readonly scale: number;
}

/** One of a case's outputs, among those of the cell. */
export interface Placed extends Link {
  readonly output: UserOutput;
}

/** What the solves of one case share. */
export interface Judging {
  readonly tolerance: number;
  /** Outputs are judged by the size of their terms, since a solve has failed to hold them to their own. */
  isRelaxed: boolean;
  /** The sizes that were found last, by the place of each output. */
  readonly sizes: Map<number, Size>;
}

/** The scales of a case's outputs. They follow from their own largest sizes, and from the scales of what they read. */
export class OutputScales implements OwnScales {
  /** For each output, the values of its inputs in the state where it is largest. */
  private readonly peaks: { size: number; inputs: Float64Array }[];
  /** Those of the latest list, by the place of each output. */
  readonly sizes = new Map<number, Size>();

  /** Each of `placed` comes after those that it reads. The outputs at the places `exact` have no error. */
  constructor(
    private readonly placed: readonly Placed[],
    private readonly exact: readonly number[],
    private readonly judging: Judging,
  ) {
    this.peaks = placed.map(({ inputs }) => ({ size: 0, inputs: new Float64Array(inputs.length).fill(Number.NaN) }));
  }

  add(values: Float64Array): void {
    this.placed.forEach(({ place, inputs }, k) => {
      const peak = this.peaks[k];
      if (!(Math.abs(values[place]) >= peak.size)) return;
      peak.size = Math.abs(values[place]);
      for (let j = 0; j < inputs.length; j++) peak.inputs[j] = values[inputs[j]];
    });
  }

  write(scales: Float64Array): void {
    for (const place of this.exact) scales[place] = Number.POSITIVE_INFINITY;
  }

  follow(scales: Float64Array): void {
    const { tolerance, isRelaxed } = this.judging;
    const sizeAt = (place: number): number => {
      const size = this.sizes.get(place);
      if (!size) return this.exact.includes(place) ? 0 : scales[place];
      return Number.isFinite(size.scale) ? Math.max(size.own, size.terms) : size.scale;
    };
    this.placed.forEach(({ place, inputs, formula, output }, k) => {
      const { size: own, inputs: values } = this.peaks[k];
      const sizes = inputs.map(sizeAt);
      const terms = sizeOfTerms(formula, values, sizes);
      const isRounding = terms === 0 && !(Math.abs(withoutRounding(formula, values, sizes)) > own / 2);
      const scale = isRounding ? Number.POSITIVE_INFINITY : scaleOf(output, own, terms, tolerance, isRelaxed);
      const size = { own, terms, sensitivity: sensitivityOf(formula, values, sizes), scale };
      this.sizes.set(place, size);
      this.judging.sizes.set(place, size);
      // What only ends a run is not reported. The moment of that end is held to the tolerance instead.
      scales[place] = output.name === undefined ? Number.POSITIVE_INFINITY : scale;
    });
  }
}
