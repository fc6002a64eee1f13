import { InputError } from "../../base/errors.ts";
import type { Discretisation, Sample, StudyPass } from "../../forms/discretisation.ts";
import { pointValue } from "../../forms/quantities.ts";
import { dot } from "../../forms/steady.ts";
import type { Point } from "../../mesh/mesh.ts";
import { Dynamics } from "../../solvers/response/dynamics.ts";
import { anchorsOf, type FrequencyResponse, frequencyResponse } from "../../solvers/response/spectrum.ts";
import type { CellEquations } from "../cell/equations.ts";
import { returnTerminal } from "../cell/gauge.ts";
import { densityAt, terminalAt } from "../cell/readings.ts";
import { type Findings, place } from "../cell/state.ts";
import type { Study } from "../model.ts";
import type { ImpedanceResult, Spectrum } from "../result.ts";
import { gradientOf, joinOutputs, profileOf } from "./linear.ts";
import { SteadySolver } from "./steady.ts";

type Request = Extract<Study, { type: "impedance" }>;
type Derived = Pick<ImpedanceResult, "effectiveCapacitance" | "cpeExponent" | "dispersionOnset" | "localImpedance">;
type Complex = readonly [re: number, im: number];

/** Geometry is said to distort a spectrum once this part of the current has moved to other places on the electrode. */
const DISTORTED = 0.01;
/** The relative step in frequency over which the slope of Im Z is taken. */
const SLOPE_STEP = 1e-4;

function divide([a, b]: Complex, [c, d]: Complex): Complex {
  const size = Math.hypot(c, d);
  return [(a * (c / size) + b * (d / size)) / size, (b * (c / size) - a * (d / size)) / size];
}

function spectrumOf(values: readonly Complex[]): Spectrum {
  return { re: values.map(([re]) => re + 0), im: values.map(([, im]) => im + 0) };
}

function checkPath({ cell, network, wiring }: CellEquations, k: number): void {
  const { name, electrode } = wiring.terminals[k];
  const refuse = (message: string): InputError => new InputError(message, ["study", "electrode"]);
  if (wiring.served[k].length > 0)
    throw refuse(`"${name}" is a counter electrode, with no source of its own. Study the working electrode.`);
  if (electrode.drive?.kind === "potential" && electrode.drive.counter !== undefined) return;
  const sets = network.join({ charging: true, without: k });
  if (sets.find(k) === sets.find(network.ground)) return;
  const island = network.islands({ charging: true }).find((nodes) => nodes.includes(k));
  if (island && returnTerminal(cell, network, island) !== k) return;
  throw refuse(
    `An alternating current through "${name}" has no way back. Add a counter electrode, and give it a potential.`,
  );
}

/** A cell linearised about its steady state, with a small signal on one electrode's drive. */
class SmallSignal {
  readonly response: FrequencyResponse;
  private readonly load: Float64Array;
  private readonly voltage: Float64Array;
  private readonly current: Float64Array;

  constructor(
    private readonly equations: CellEquations,
    private readonly on: Discretisation,
    private readonly x: Float64Array,
    private readonly k: number,
    request: Request,
    private readonly anchors: readonly number[],
  ) {
    const { wiring, terminals, solution, cell } = equations;
    const { potential, electrode } = terminals[k];
    const held = electrode.drive?.kind === "potential" ? electrode.drive : undefined;
    const reference = request.reference ?? held?.reference;
    this.load = gradientOf(on, x, on.measure(potential));
    this.voltage = this.load.slice();
    const against =
      reference !== undefined
        ? pointValue(solution, wiring.probe(reference))
        : held?.counter !== undefined && terminals[wiring.indexOf(held.counter)].potential;
    if (against) this.voltage = gradientOf(on, x, on.measure(against)).map((value, i) => this.load[i] - value);
    this.current = new Float64Array(on.size);
    for (const [factor, scalar] of wiring.source(k)) this.current[on.indexOf(scalar)] = factor;
    const dynamics = new Dynamics(on.assemble(equations.termsOf("dynamic")));
    this.response = frequencyResponse(dynamics, x, this.load, anchors, Math.max(1e-12, 0.01 * cell.tolerance));
  }

  /** Z at each frequency, and the local admittance δi/δE at each point and frequency. */
  read(omegas: readonly number[], points: readonly Point[]): { z: Complex[]; local: Complex[][] } {
    const order = this.equations.terminals[this.k].electrode.capacitance?.alpha ?? 1;
    const functionals = [this.voltage, this.current, ...points.flatMap((point) => this.densityParts(point))];
    const { re, im } = this.response.read(functionals, omegas);
    const at = (f: number, j: number): Complex => [re[f][j], im[f][j]];
    const [cos, sin] = [Math.cos((order * Math.PI) / 2), Math.sin((order * Math.PI) / 2)];
    const local = points.map((_, p) =>
      omegas.map((omega, j) => {
        const [[a, b], [c, d], size] = [at(2 + 2 * p, j), at(3 + 2 * p, j), omega ** order];
        return divide([a + size * (cos * c - sin * d), b + size * (sin * c + cos * d)], at(0, j));
      }),
    );
    return { z: omegas.map((_, j) => divide(at(0, j), at(1, j))), local };
  }

  /** The same problem at a real rate has the same thin layers as at that frequency, and so the same error. */
  sample(rate: number, modulus: number, points: readonly Point[]): Sample {
    const { voltage, current, equations, k } = this;
    const { solver, change, densities } = this.atRate(rate, points);
    const [v, i] = [dot(voltage, change), dot(current, change)];
    const z = v / i;
    const scale = Math.abs(i) * Math.min(Math.abs(z), modulus);
    const duals = [voltage.map((value, j) => (value - z * current[j]) / scale)];
    for (const density of densities) {
      const admittance = dot(density, change) / v;
      const mean = Math.max(Math.abs(i / equations.terminals[k].surface.area), Math.abs(admittance * v));
      if (!Number.isNaN(admittance)) duals.push(density.map((value, j) => (value - admittance * voltage[j]) / mean));
    }
    for (const dual of duals) solver.solve(dual, true);
    return { primal: [change], perturbation: true, state: this.x, rate, duals: duals.map((dual) => [dual]) };
  }

  /** Each point's current density over the whole current, as the frequency goes to zero. */
  slowShares(points: readonly Point[]): number[] {
    const { change, densities } = this.atRate(1e-4 * this.anchors[0], points);
    return densities.map((density) => dot(density, change) / dot(this.current, change));
  }

  private atRate(rate: number, points: readonly Point[]) {
    const factor = rate ** (this.equations.terminals[this.k].electrode.capacitance?.alpha ?? 1);
    const solver = this.response.atRate(rate);
    const change = this.load.slice();
    solver.solve(change);
    return { solver, change, densities: points.map((point) => this.densityGradient(point, factor)) };
  }

  private densityGradient(point: Point, shift: number): Float64Array {
    const { equations, on } = this;
    equations.clock.shift = shift;
    const gradient = gradientOf(on, this.x, densityAt(equations, equations.terminals[this.k], point, on));
    equations.clock.shift = 0;
    return gradient;
  }

  /** The reactions' part of δi, and the double layer's without its factor jω. */
  private densityParts(point: Point): Float64Array[] {
    const large = 1e6 * this.anchors[this.anchors.length - 1];
    const reacting = this.densityGradient(point, 0);
    const charging = this.densityGradient(point, large);
    for (let i = 0; i < charging.length; i++) charging[i] = (charging[i] - reacting[i]) / large;
    return [reacting, charging];
  }
}

/** The lowest frequency at which the current along the electrode has moved from where it flows at low frequency. */
function onsetOf(frequencies: readonly number[], moved: readonly number[]): number | null {
  const order = frequencies.map((_, j) => j).sort((a, b) => frequencies[a] - frequencies[b]);
  const first = order.findIndex((j) => moved[j] >= DISTORTED);
  if (first <= 0) return first < 0 ? null : frequencies[order[0]];
  const [low, high] = [order[first - 1], order[first]];
  const fraction = Math.log(DISTORTED / moved[low]) / Math.log(moved[high] / moved[low]);
  return frequencies[low] * (frequencies[high] / frequencies[low]) ** (fraction || 0);
}

export function impedanceStudy(equations: CellEquations, request: Request): StudyPass<Findings<ImpedanceResult>> {
  const { cell, wiring, terminals } = equations;
  const k = wiring.indexOf(request.electrode);
  const terminal = terminals[k];
  equations.checkSteady();
  checkPath(equations, k);
  const steady = new SteadySolver(equations);
  const omegas = request.frequencies.map((frequency) => 2 * Math.PI * frequency);
  const anchors = anchorsOf(omegas);
  const probes = cell.probes.filter(({ at }) => terminalAt(equations, at) === k);
  const points = probes.map(({ at }) => at);

  const describe = (signal: SmallSignal, z: Complex[], own: Complex[]): Derived => {
    const finite = (value: number): number | null => (Number.isFinite(value) ? value : null);
    const along = profileOf(terminal);
    const spread = along.x.map((x, p): Point => [x, along.y[p]]);
    const { local } = signal.read(omegas, spread);
    const slow = signal.slowShares(spread);
    const weights = along.x.map((x) => (cell.axisymmetric ? x : 1));
    const gross = weights.reduce((sum, weight, p) => sum + weight * Math.abs(slow[p] || 0), 0);
    const moved = own.map(([re, im], j) => {
      const shifted = local.reduce((sum, admittance, p) => {
        const [a, b] = admittance[j];
        return sum + weights[p] * (Math.hypot(a * re - b * im - slow[p], a * im + b * re) || 0);
      }, 0);
      return shifted / (2 * gross);
    });
    const shifted = signal.read(
      omegas.map((omega) => omega * (1 + SLOPE_STEP)),
      [],
    ).z;
    return {
      effectiveCapacitance: z.map(([, im], j) => (im < 0 ? finite(-1 / (omegas[j] * im)) : null)),
      cpeExponent: own.map(([, im], j) =>
        im < 0 ? finite(-Math.log(shifted[j][1] / im) / Math.log1p(SLOPE_STEP)) : null,
      ),
      dispersionOnset: onsetOf(request.frequencies, moved),
      localImpedance: {
        ...along,
        impedance: local.map((admittance) => spectrumOf(admittance.map((y) => divide([1, 0], y)))),
      },
    };
  };

  return (on) => {
    const state = steady.solve(on);
    const base = steady.pass(on, state);
    const signal = new SmallSignal(equations, on, state.x, k, request, anchors);
    const { z, local } = signal.read(omegas, points);
    const moduli = z.map(([re, im]) => Math.hypot(re, im));
    const meanAdmittance = (j: number): number => 1 / (moduli[j] * terminal.surface.area);
    const scales = [
      moduli,
      ...local.map((series) => series.map((y, j) => Math.max(Math.hypot(...y), meanAdmittance(j)))),
    ];
    return {
      outputs: joinOutputs(
        base.outputs,
        [z, ...local].flat(2),
        scales.flat().flatMap((scale) => [scale, scale]),
      ),
      otherError: Math.max(base.otherError, signal.response.error, 1e-12),
      *samples() {
        yield* base.samples();
        for (const rate of anchors) yield signal.sample(rate, moduli[omegas.indexOf(rate)], points);
      },
      report(values) {
        const series = (s: number): Complex[] =>
          omegas.map((_, j) => {
            const at = base.outputs.values.length + 2 * (s * omegas.length + j);
            return [values[at], values[at + 1]];
          });
        const findings: Findings<ImpedanceResult> = {
          ...base.report(values),
          study: "impedance",
          frequencies: [...request.frequencies],
          impedance: spectrumOf(series(0)),
          ...describe(signal, series(0), z),
        };
        probes.forEach(({ name }, p) => {
          const impedances = series(p + 1).map((y) => divide([1, 0], y));
          if (impedances.flat().every(Number.isFinite))
            place(findings, ["probes", name, "impedance"], spectrumOf(impedances));
        });
        return findings;
      },
    };
  };
}
