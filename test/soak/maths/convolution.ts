/**
 * The convolution of linear systems with inputs that are polynomials on each time step. Cauchy's integral, taken along
 * one long hyperbola, turns each transfer function into a sum of exponentials, whose states are advanced exactly.
 */
import { Complex, real } from "./complex.ts";
import type { Transfer } from "./laplace.ts";

/** The hyperbola reaches rates of about exp(REACH) over the span, so a step may be as short as 1e-16 of the span. */
const REACH = 58;

/** Complex numbers as pairs, since the loops over them are hot. */
const packed = (values: readonly Complex[]): Float64Array =>
  Float64Array.from(values.flatMap(({ re, im }) => [re, im]));

/** The real part of the sum of products. */
function dot(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let k = 0; k < a.length; k += 2) total += a[k] * b[k] - a[k + 1] * b[k + 1];
  return total;
}

/** What the states gain over a time: `decay` is exp(zt), and `gains[m]` the integral of exp(z(t − τ))·(τ/step)^m. */
function advanceOver(nodes: readonly Complex[], time: number, step: number, count: number) {
  const decay = packed(nodes.map((z) => z.times(time).exp()));
  const gains = Array.from({ length: count }, () => new Float64Array(decay.length));
  const factors = gains.map((_, m) => time * (time / step) ** m);
  nodes.forEach((z, k) => {
    const [x, y] = [z.re * time, z.im * time];
    const square = x * x + y * y;
    let [re, im] = square > 16 ? [decay[2 * k], decay[2 * k + 1]] : [0, 0];
    // Integration by parts links the powers. It is stable upward for a large zt, and downward for a small one.
    const [first, last, by] = square > 16 ? [0, count, 1] : [count + (square > 1e-4 ? 30 : 6), -1, -1];
    for (let m = first; m !== last; m += by) {
      const [a, b] = by > 0 ? [(m || 1) * re - 1, (m || 1) * im] : [x * re - y * im + 1, x * im + y * re];
      re = by > 0 ? (a * x + b * y) / square : a / (m + 1);
      im = by > 0 ? (b * x - a * y) / square : b / (m + 1);
      if (m >= count) continue;
      gains[m][2 * k] = re * factors[m];
      gains[m][2 * k + 1] = im * factors[m];
    }
  });
  return { decay, gains };
}

export interface Step {
  /** For each input, output that is read and point: the response to each power of the time within the step. */
  readonly responses: number[][][][];
  /** For each point and output that is read: what the earlier steps leave there. */
  readonly history: number[][];
  /** Takes the step, given each input's coefficients of the powers. */
  take(coefficients: readonly number[][]): void;
}

export class Convolution {
  private readonly nodes: Complex[];
  /** For each input and output: the share that passes at once, and the weight of each state. */
  private readonly kernels: { direct: number; weights: Float64Array }[][];
  private readonly states: Float64Array[];
  private readonly inputs: number[];
  private readonly known = new Map<number, ReturnType<Convolution["prepare"]>>();

  /** `points` are fractions of a step, of which the last is 1. The first `reads` outputs are wanted at each. */
  constructor(
    transfers: readonly Transfer[],
    span: number,
    spacing: number,
    private readonly points: readonly number[],
    private readonly reads: number,
  ) {
    const side = Math.SQRT1_2 / span;
    const places = Array.from({ length: Math.ceil(REACH / spacing) }, (_, k) => (k + 0.5) * spacing);
    this.nodes = places.map((u) => new Complex(1 / span - side * Math.cosh(u), side * Math.sinh(u)));
    const rule = places.map((u) => new Complex(Math.cosh(u), Math.sinh(u)).times((side * spacing) / Math.PI));
    this.kernels = transfers.map((transfer) => {
      const values = this.nodes.map(transfer);
      return transfer(real(1e60 / span)).map(({ re: direct }, j) => ({
        direct,
        weights: packed(values.map((outputs, k) => outputs[j].minus(direct).times(rule[k]))),
      }));
    });
    this.states = transfers.map(() => new Float64Array(2 * places.length));
    this.inputs = transfers.map(() => 0);
  }

  /** All outputs at the end of the last step taken. */
  outputs(): number[] {
    return this.kernels[0].map((_, j) =>
      this.kernels.reduce(
        (total, kernel, n) => total + kernel[j].direct * this.inputs[n] + dot(kernel[j].weights, this.states[n]),
        0,
      ),
    );
  }

  step(length: number): Step {
    const prepared = this.known.get(length) ?? this.prepare(length);
    this.known.set(length, prepared);
    const { advances, responses } = prepared;
    const decayed = advances.map(({ decay }) =>
      this.states.map((state) => {
        const next = new Float64Array(state.length);
        for (let k = 0; k < state.length; k += 2) {
          next[k] = state[k] * decay[k] - state[k + 1] * decay[k + 1];
          next[k + 1] = state[k] * decay[k + 1] + state[k + 1] * decay[k];
        }
        return next;
      }),
    );
    const history = decayed.map((states) =>
      responses[0].map((_, j) => states.reduce((total, state, n) => total + dot(this.kernels[n][j].weights, state), 0)),
    );
    const take = (coefficients: readonly number[][]): void =>
      decayed[decayed.length - 1].forEach((state, n) => {
        advances[advances.length - 1].gains.forEach((gain, m) => {
          for (let k = 0; k < state.length; k++) state[k] += coefficients[n][m] * gain[k];
        });
        this.states[n] = state;
        this.inputs[n] = coefficients[n].reduce((total, each) => total + each);
      });
    return { responses, history, take };
  }

  private prepare(length: number) {
    const { nodes, points } = this;
    const advances = points.map((point) => advanceOver(nodes, point * length, length, points.length));
    const responses = this.kernels.map((kernel) =>
      kernel
        .slice(0, this.reads)
        .map(({ direct, weights }) =>
          advances.map(({ gains }, i) => gains.map((gain, m) => direct * points[i] ** m + dot(weights, gain))),
        ),
    );
    return { advances, responses };
  }
}
