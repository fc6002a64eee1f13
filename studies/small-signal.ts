import { cached } from "../base/cached.ts";
import { doubles } from "../base/pool.ts";
import type { Discretisation, Measure, Sample } from "../forms/discretisation.ts";
import { takeGradient } from "../forms/gradients.ts";
import type { Quantity, Sum } from "../forms/quantities.ts";
import { isVolume } from "../forms/selection.ts";
import { adjoints } from "../forms/steady.ts";
import { isStorage, type Scalar, termsOf } from "../forms/terms.ts";
import type { Point } from "../mesh/mesh.ts";
import type { SteadyState } from "../solvers/nonlinear/steady-state.ts";
import { isZero } from "../solvers/numerics/dot.ts";
import {
  addSparse,
  type SparseVector,
  sparseDot,
  sparseOf,
  sparseVector,
  wholeOf,
} from "../solvers/numerics/sparse-vector.ts";
import { Dynamics } from "../solvers/response/dynamics.ts";
import { Linearised } from "../solvers/response/linearised.ts";
import type { FrequencyResponse, Spectra } from "../solvers/response/spectra.ts";
import { frequencyResponse } from "../solvers/response/spectrum.ts";
import type { Equations } from "./equations.ts";
import { gradientOf, measureSum } from "./linear.ts";
import { moduliOf, quotient, type Series, type Spectrum } from "./spectrum.ts";
import { RESONANT_SLOPE, SPECTRUM_ROUNDING, WAVE_DEGREE } from "./tuning.ts";

/** Where a small signal is applied, and what is measured there. The impedance is δvoltage/δcurrent. */
export interface Port {
  /** The signal is a load in this scalar's equation. */
  readonly row: Scalar;
  readonly voltage: Sum;
  readonly current: Sum;
  /** A surface that the current crosses, for local admittances. */
  readonly surface?: {
    readonly area: number;
    /** The part of the current that crosses it. */
    readonly current: Quantity;
    /** Of the time derivative in its own storage. */
    readonly order: number;
    densityAt(point: Point, on: Discretisation): Measure;
  };
}

/** Z at each frequency, and the local admittance δi/δE at each point and frequency. */
interface Responses {
  readonly z: Spectrum;
  /** The admittance of the surface alone, without any resistor that is wired beside it. */
  readonly own: Spectrum;
  readonly local: Spectrum[];
}

interface Solved extends Responses {
  /** What errors are relative to: for Z, then for each point. */
  readonly scales: number[][];
  /** Of the algebra. That of the discretisation comes from the samples. */
  readonly error: number;
  samples(): Sample[];
}

/** A point, and the factor of its current density in its adjoint's load. */
interface Density {
  readonly point: Point;
  readonly weight: number;
}

/** The indices of the frequencies at which a spectrum is resonant. Of those within a decade, only the steepest is kept. */
function resonances(omegas: readonly number[], steepness: readonly number[]): number[] {
  const steep = [...omegas.keys()]
    .filter((j) => steepness[j] > RESONANT_SLOPE)
    .sort((a, b) => steepness[b] - steepness[a]);
  const peaks: number[] = [];
  for (const j of steep) if (peaks.every((peak) => Math.abs(Math.log10(omegas[j] / omegas[peak])) > 1)) peaks.push(j);
  return peaks;
}

/** Equations linearised about their steady state, with a small signal at one port. */
export class SmallSignal {
  private readonly linearised: Linearised;
  private readonly response: FrequencyResponse;
  private readonly load: Float64Array;
  private readonly voltage: SparseVector;
  /** Of the source, and of the part of it that crosses the surface. */
  private readonly current: SparseVector;
  private readonly ownCurrent: SparseVector;
  private readonly area: number;
  private readonly order: number;
  private readonly parts = new Map<Point, SparseVector[]>();
  /** Zeros, in which gradients are formed. */
  private readonly scratch: Float64Array;

  constructor(
    private readonly equations: Equations,
    private readonly on: Discretisation,
    private readonly state: SteadyState,
    private readonly port: Port,
    private readonly anchors: readonly number[],
  ) {
    const { x } = state;
    const { row, voltage, current, surface } = port;
    const gradient = (sum: Sum): SparseVector => sparseOf(gradientOf(on, x, measureSum(on, sum)));

    this.order = surface?.order ?? 1;
    this.area = surface?.area ?? 1;
    this.scratch = doubles(on.size);
    this.load = doubles(on.size);
    this.load[on.indexOf(row)] = 1;
    this.voltage = gradient(voltage);
    this.current = gradient(current);
    this.ownCurrent = surface ? gradient([[1, surface.current]]) : this.current;
    const dynamics = new Dynamics(on.assemble(termsOf("dynamic")));
    this.linearised = new Linearised(dynamics.assembly, x);
    this.response = frequencyResponse(dynamics, this.linearised, this.load, anchors, equations.tolerance);
  }

  read(omegas: readonly number[], points: readonly Point[], shifted = false): Responses {
    return this.responsesOf(this.response.read(this.functionalsOf(points), omegas, shifted));
  }

  /** The responses that the error estimate covers. They are only a `guide` on a mesh that will not be the last. */
  solve(omegas: readonly number[], points: readonly Point[], guide: boolean): Solved {
    const distance = (a: Spectra, b: Spectra): number[] => this.distance(this.responsesOf(a), this.responsesOf(b));
    const { spectra, error, steepness } = this.response.readChecked(
      this.functionalsOf(points),
      omegas,
      distance,
      guide,
    );
    const responses = this.responsesOf(spectra);
    const scales = this.scalesOf(responses);
    const places = new Set([...this.anchors.map((anchor) => omegas.indexOf(anchor)), ...resonances(omegas, steepness)]);
    const samples = (): Sample[] =>
      [...places].flatMap((j) => this.samplesAt(omegas[j], scales[0][j], steepness[j], points));
    return { ...responses, scales, error: error + SPECTRUM_ROUNDING, samples };
  }

  /** Each point's current density over the whole current, as the frequency goes to zero. */
  slowShares(points: readonly Point[]): number[] {
    const charging = (1e-4 * Math.min(...this.equations.chargingRates)) ** (1 / this.order);
    const { change, factor } = this.atRate(1e-4 * Math.min(this.anchors[0], charging));
    const total = sparseDot(this.current, change);
    return points.map((point) => {
      const [reacting, charge] = this.densityParts(point);
      return (sparseDot(reacting, change) + factor * sparseDot(charge, change)) / total;
    });
  }

  private functionalsOf(points: readonly Point[]): SparseVector[] {
    return [this.voltage, this.current, this.ownCurrent, ...points.flatMap((point) => this.densityParts(point))];
  }

  private responsesOf({ re, im, omegas }: Spectra): Responses {
    const part = (f: number): Series => ({ re: re[f], im: im[f] });
    const [cos, sin] = [Math.cos((this.order * Math.PI) / 2), Math.sin((this.order * Math.PI) / 2)];
    const local: Spectrum[] = [];
    for (let f = 3; f < re.length; f += 2) {
      const [density, charge] = [{ re: re[f].slice(), im: im[f].slice() }, part(f + 1)];
      for (let j = 0; j < omegas.length; j++) {
        const size = this.order === 1 ? omegas[j] : omegas[j] ** this.order;
        density.re[j] += size * (cos * charge.re[j] - sin * charge.im[j]);
        density.im[j] += size * (sin * charge.re[j] + cos * charge.im[j]);
      }
      local.push(quotient(density, part(0)));
    }
    return { z: quotient(part(0), part(1)), own: quotient(part(2), part(0)), local };
  }

  /** |Z|, then for each point its own admittance or the surface's mean, whichever is larger. */
  private scalesOf({ z, own, local }: Responses): number[][] {
    const { area } = this;
    const whole = moduliOf(own);
    return [moduliOf(z), ...local.map((series) => moduliOf(series).map((y, j) => Math.max(y, whole[j] / area)))];
  }

  private distance(a: Responses, b: Responses): number[] {
    const scales = this.scalesOf(a);
    const [own, other] = [a, b].map(({ z, local }) => [z, ...local]);
    const largest = scales[0].map(() => 0);
    own.forEach(({ re, im }, s) => {
      for (let j = 0; j < re.length; j++) {
        const [real, imaginary] = [(re[j] - other[s].re[j]) / scales[s][j], (im[j] - other[s].im[j]) / scales[s][j]];
        // A singular output is NaN.
        largest[j] = Math.max(largest[j], Math.sqrt(real * real + imaginary * imaginary) || 0);
      }
    });
    return largest;
  }

  /**
   * The problem at the real rate ω has the same thin layers as at jω, and so the same error in space. It has no
   * resonance, though. So the adjoints are multiplied by the fall of |Z| or by the spectrum's slope, whichever is
   * larger.
   */
  private samplesAt(rate: number, modulus: number, steepness: number, points: readonly Point[]): Sample[] {
    const { voltage, current } = this;
    const { solver, change, factor } = this.atRate(rate);
    const [v, i] = [sparseDot(voltage, change), sparseDot(current, change)];
    const z = v / i;
    const gain = Math.max(1, Math.abs(z) / modulus, steepness);
    const duals = [wholeOf(change.length, [gain / Math.abs(v), voltage], [(-z * gain) / Math.abs(v), current])];
    const densities: Density[] = [];
    const mean = sparseDot(this.ownCurrent, change) / this.area;
    for (const point of points) {
      const [reacting, charge] = this.densityParts(point);
      const admittance = (sparseDot(reacting, change) + factor * sparseDot(charge, change)) / v;
      if (Number.isNaN(admittance)) continue;
      const weight = gain / Math.max(Math.abs(mean), Math.abs(admittance * v));
      duals.push(
        wholeOf(change.length, [weight, reacting], [weight * factor, charge], [-weight * admittance, voltage]),
      );
      densities.push({ point, weight });
    }
    for (const dual of duals) solver.solve(dual, true);
    const own = { primal: [change], perturbation: true, state: this.state.x, rate, duals: duals.map((dual) => [dual]) };
    const samples = [own, ...this.stateSamples(change, duals, densities)];
    if (!this.equations.problem.terms.some((term) => isStorage(term) && isVolume(term.over))) return samples;
    // Where the bulk stores, the true response is a wave, which reaches further and is harder to resolve than a layer.
    const waveOf = (real: Float64Array, isAdjoint: boolean): Float64Array[] =>
      this.linearised.waveOf(real, rate, solver, isAdjoint, WAVE_DEGREE);
    return [...samples, { ...own, primal: waveOf(change, false), duals: duals.map((dual) => waveOf(dual, true)) }];
  }

  /**
   * An error e of the steady state changes the slopes of the laws, and so each output by −zᵀ J′(e) δx, with z its
   * adjoint. Second derivatives are symmetric, so that is −zᵀ J′(δx) e: one more output of the steady state.
   */
  private stateSamples(change: Float64Array, duals: readonly Float64Array[], densities: readonly Density[]): Sample[] {
    const { linearised } = this;
    // A uniform state, as of a cell at rest, is exact on any mesh.
    if (isZero(this.state.x.subarray(linearised.assembly.borderSize))) return [];
    const along = linearised.stepAlong(change, this.equations.differenceStep);
    if (!along) return [];
    const gradients = linearised.changesAt(along.moved, duals);
    densities.forEach(({ point, weight }, p) => {
      const [reacting] = this.densityParts(point);
      addSparse(weight, reacting, gradients[p + 1]);
      addSparse(-weight, this.gradientAt(along.moved, this.densityAt(point)), gradients[p + 1]);
    });
    for (const gradient of gradients) for (let i = 0; i < gradient.length; i++) gradient[i] /= along.step;
    return [{ primal: [this.state.x], duals: adjoints(this.state.solver, gradients) }];
  }

  private atRate(rate: number) {
    const solver = this.response.atRate(rate);
    const change = this.load.slice();
    solver.solve(change);
    return { solver, change, factor: rate ** this.order };
  }

  private densityAt(point: Point): Measure {
    return this.port.surface?.densityAt(point, this.on) ?? (() => Number.NaN);
  }

  /** The reactions' part of δi, and the double layer's without its factor jω. */
  private densityParts(point: Point): SparseVector[] {
    const { x } = this.state;
    return cached(this.parts, point, () => {
      const measure = this.densityAt(point);
      const large = 1e6 * this.anchors[this.anchors.length - 1];
      const reacting = this.gradientAt(x, measure);
      if (reacting.value.some(Number.isNaN)) return [reacting, reacting];
      addSparse(-1, reacting, this.scratch);
      const { index, value } = this.gradientAt(x, measure, large);
      return [reacting, { index, value: value.map((entry) => entry / large) }];
    });
  }

  /** The gradient of a measure, plus what the scratch holds. It is NaN where the measure is singular. */
  private gradientAt(x: Float64Array, measure: Measure, shift = 0): SparseVector {
    const value = measure(x, 0, this.scratch, undefined, shift);
    const gradient = takeGradient(measure, this.scratch);
    return Number.isNaN(value) ? sparseVector([0], [value]) : gradient;
  }
}
