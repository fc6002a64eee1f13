/** The Laplace transform of species that diffuse in one coordinate, with a reaction of first order. */
import { type Complex, ONE, real, solveRows, sum, ZERO } from "./complex.ts";
import { type Stream, sweptProfile } from "./convection.ts";
import { CLOSED, HELD, type Metric, openProfile, profile, type State } from "./layer.ts";

/** The first species turns into the second at `forward` and back at `backward`, or is lost if there is no `product`. */
export interface Medium {
  readonly metric: Metric;
  readonly near: number;
  /** Infinite in an open bath. */
  readonly far: number;
  readonly diffusivities: readonly number[];
  readonly reaction?: { readonly forward: number; readonly backward: number; readonly product: boolean };
  /** In a slab whose near edge is at 0. The far edge then holds the bulk, and takes no other condition. */
  readonly flow?: Stream;
}

/** Σ values·c + Σ inflows·J = input, with c the departures from the bulk and J the total flows into the solution. */
export interface Condition {
  readonly at: "near" | "far";
  readonly values?: readonly number[];
  readonly inflows?: readonly number[];
  readonly input?: number;
}

/** Each q², with the mixture of species that obeys ∇²c = q²c. */
function modesOf({ diffusivities, reaction }: Medium, s: Complex): { square: Complex; mixture: Complex[] }[] {
  const modes = diffusivities.map((diffusivity, k) => ({
    square: s.plus(k === 0 ? (reaction?.forward ?? 0) : 0).over(diffusivity),
    mixture: diffusivities.map((_, j) => (j === k ? ONE : ZERO)),
  }));
  if (!reaction?.product) return modes;
  const { forward, backward } = reaction;
  const [first, second] = diffusivities;
  const [a, b, c, d] = [modes[0].square, -backward / first, -forward / second, s.plus(backward).over(second)];
  const half = s
    .times(1 / first - 1 / second)
    .plus(forward / first - backward / second)
    .over(2);
  const root = half
    .times(half)
    .plus(b * c)
    .sqrt();
  // The eigenvalues are a + shift and d − shift. Each is formed so that nothing cancels.
  const gap = half.plus(root.times(half.re * root.re + half.im * root.im < 0 ? -1 : 1));
  const shift = real(b * c).over(gap);
  const squares = [a.plus(shift), d.minus(shift)];
  const large = squares[0].size() > squares[1].size() ? 0 : 1;
  squares[1 - large] = s.times(s.plus(forward + backward).over(squares[large])).over(first * second);
  const others = diffusivities.slice(2).map(() => ZERO);
  modes[0] = { square: squares[0], mixture: [ONE, real(c).over(gap), ...others] };
  modes[1] = { square: squares[1], mixture: [real(-b).over(gap), ONE, ...others] };
  return modes;
}

/** For a place, the departure of each species and its flow from near to far. */
export function diffuse(medium: Medium, conditions: readonly Condition[], s: Complex): (r: number) => State[] {
  const { metric, near, far, diffusivities, flow } = medium;
  const basis = modesOf(medium, s).flatMap(({ square, mixture }, k) => {
    const q = square.sqrt();
    if (flow) return [{ mixture, sign: 1, at: sweptProfile(flow, diffusivities[k], q, far, metric.angle) }];
    if (far === Number.POSITIVE_INFINITY) return [{ mixture, sign: 1, at: openProfile(metric, q, near) }];
    return [
      { mixture, sign: 1, at: profile(metric, q, near, far, CLOSED) },
      { mixture, sign: -1, at: profile(metric, q, far, near, HELD) },
    ];
  });
  const statesAt = (r: number): State[][] =>
    basis.map(({ mixture, sign, at }) => {
      const [value, through] = at(r);
      return mixture.map((share, k) => [value.times(share), through.times(share).times(sign * diffusivities[k])]);
    });
  const ends = { near: statesAt(near), far: far === Number.POSITIVE_INFINITY ? [] : statesAt(far) };
  const amplitudes = solveRows(
    conditions.map(({ at, values = [], inflows = [], input = 0 }) => {
      const sign = at === "near" ? 1 : -1;
      const entry = (states: State[]): Complex =>
        sum(
          states.map(([value, through], k) =>
            value.times(values[k] ?? 0).plus(through.times(sign * (inflows[k] ?? 0))),
          ),
        );
      return [...ends[at].map(entry), real(input)];
    }),
  );
  return (r) => {
    const states = r === near ? ends.near : r === far ? ends.far : statesAt(r);
    const total = (k: number, part: number): Complex =>
      sum(states.map((each, j) => each[k][part].times(amplitudes[j][0])));
    return diffusivities.map((_, k) => [total(k, 0), total(k, 1)]);
  };
}
