import type { Discretisation } from "../../forms/discretisation.ts";
import type { OwnScales } from "../../studies/scales.ts";
import type { CellOutput } from "../piece.ts";
import type { Link } from "./chain.ts";
import { isLevelled, type UserOutput } from "./model.ts";
import type { Reduced } from "./over/index.ts";
import { isGiven } from "./over/local.ts";
import type { LocalSize } from "./over/sizes.ts";
import { scaleOf, sensitivityOf, sizeOfTerms, withoutRounding } from "./own-size.ts";

/** Iterative refinement takes a cell at rest toward zero until its numbers underflow. */
const UNDERFLOW = 1e-100;

/** How large an output is, beside what it is made of. */
export interface Size {
  readonly own: number;
  readonly terms: number;
  /** How far it moves when each of its inputs errs by that input's scale. */
  readonly sensitivity: number;
  readonly scale: number;
  /** The error that quadrature, and the search for extremes, leave in it. */
  readonly error: number;
}

/** One of a case's outputs, among those of the cell. */
export interface Placed extends Link {
  readonly output: UserOutput;
  /** Under `over`. The next output then holds the error of its quadrature, and the one after that its rivals. */
  readonly reduced?: Reduced;
}

/** What the solves of one case share. */
export interface Judging {
  readonly tolerance: number;
  /** Outputs are judged by the size of their terms, since a solve has failed to hold them to their own. */
  isRelaxed: boolean;
  /** The sizes that were found last, by the place of each output. */
  readonly sizes: Map<number, Size>;
}

interface Peak {
  size: number;
  /** The values of the inputs in the state where the output is largest. */
  readonly inputs: Float64Array;
  error: number;
  /** Of an output under `over`, once they have been found. */
  terms?: number;
}

/** The scales of a case's outputs. They follow from their own largest sizes, and from the scales of what they read. */
export class OutputScales implements OwnScales {
  private readonly peaks: Peak[];
  /** Those of the latest list, by the place of each output. */
  readonly sizes = new Map<number, Size>();
  private state: { on: Discretisation; x: Float64Array } | undefined;

  /** Each of `placed` comes after those that it reads. */
  constructor(
    private readonly placed: readonly Placed[],
    private readonly outputs: readonly CellOutput[],
    private readonly localSize: LocalSize,
    private readonly judging: Judging,
  ) {
    this.peaks = placed.map(({ inputs }) => ({
      size: 0,
      inputs: new Float64Array(inputs.length).fill(Number.NaN),
      error: 0,
    }));
  }

  add(values: Float64Array): void {
    this.placed.forEach(({ place, inputs, reduced }, k) => {
      const peak = this.peaks[k];
      if (reduced) peak.error = Math.max(peak.error, values[place + 1] || 0);
      if (!(Math.abs(values[place]) >= peak.size)) return;
      peak.size = Math.abs(values[place]);
      for (let j = 0; j < inputs.length; j++) peak.inputs[j] = values[inputs[j]];
    });
  }

  addField(on: Discretisation, x: Float64Array): void {
    if (this.placed.some(({ reduced }) => reduced)) this.state = { on, x: x.slice() };
  }

  write(scales: Float64Array): void {
    for (const [k, { kind }] of this.outputs.entries()) if (kind === "exact") scales[k] = Number.POSITIVE_INFINITY;
  }

  follow(scales: Float64Array): void {
    const { tolerance, isRelaxed } = this.judging;
    for (const [k, placed] of this.placed.entries()) {
      const { place, inputs, formula, output, reduced } = placed;
      const peak = this.peaks[k];
      const { size: own, inputs: values } = peak;
      const sizes = inputs.map((input) => this.sizeAt(input, scales));
      const terms = reduced ? this.termsUnder(placed, peak, sizes, scales) : sizeOfTerms(formula, values, sizes);
      const rest = reduced ? Number(own > UNDERFLOW) * own : Math.abs(withoutRounding(formula, values, sizes));
      const isRounding = terms < UNDERFLOW && !(rest > own / 2);
      const scale = isRounding ? Number.POSITIVE_INFINITY : scaleOf(output, own, terms, tolerance, isRelaxed);
      const errors = inputs.map((input) => this.sizes.get(input)?.error ?? 0);
      const size = reduced
        ? { own, terms, scale, sensitivity: terms, error: peak.error }
        : {
            own,
            terms,
            scale,
            sensitivity: sensitivityOf(formula, values, sizes),
            error: sensitivityOf(formula, values, errors),
          };
      this.sizes.set(place, size);
      this.judging.sizes.set(place, size);
      // What only ends a run is not reported. The moment of that end is held to the tolerance instead.
      scales[place] = output.name === undefined ? Number.POSITIVE_INFINITY : scale;
      if (reduced) scales[place + 2] = reduced.isExtreme ? scale : 1;
    }
  }

  /** What the error of an input is relative to. It is infinite if the input is zero but for rounding. */
  private sizeAt(place: number, scales: Float64Array): number {
    const size = this.sizes.get(place);
    if (size) return Number.isFinite(size.scale) ? Math.max(size.own, size.terms) : size.scale;
    const { kind, path } = this.outputs[place];
    return Number.isFinite(scales[place]) || !(kind === "exact" || isLevelled(path)) ? scales[place] : 0;
  }

  private termsUnder({ output, reduced }: Placed, peak: Peak, sizes: readonly number[], scales: Float64Array): number {
    const { state } = this;
    if (!state || !reduced) return 0;
    const given = output.inputs.filter(isGiven);
    peak.terms ??= reduced.sizeOfTerms(state.on, state.x, peak.inputs, (k, part) => {
      const input = output.inputs[k];
      return isGiven(input) ? sizes[given.indexOf(input)] : this.localSize(input, part, scales, state.on, state.x);
    });
    return Number.isFinite(peak.terms) ? peak.terms : 0;
  }
}
