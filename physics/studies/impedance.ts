import { InputError } from "../../base/errors.ts";
import type { Discretisation, Sample, StudyPass } from "../../forms/discretisation.ts";
import { pointValue } from "../../forms/quantities.ts";
import { valueAt } from "../../forms/terms.ts";
import type { Point } from "../../mesh/mesh.ts";
import { dot } from "../../solvers/dot.ts";
import { Dynamics } from "../../solvers/response/dynamics.ts";
import { anchorsOf, type FrequencyResponse, frequencyResponse } from "../../solvers/response/spectrum.ts";
import type { CellEquations } from "../cell/equations.ts";
import { returnTerminal } from "../cell/gauge.ts";
import { densityAt, faceAt } from "../cell/readings.ts";
import { type Findings, place } from "../cell/state.ts";
import type { ImpedanceResult, Spectrum } from "../result.ts";
import { moduliOf, movedCurrent, onsetOf, quotient, reciprocal, type Series } from "./dispersion.ts";
import type { Study } from "./keys.ts";
import { chargingRates, gradientOf, joinOutputs, profileOf } from "./linear.ts";
import { SteadySolver } from "./steady.ts";

type Request = Study<"impedance">;
type Derived = Pick<ImpedanceResult, "effectiveCapacitance" | "cpeExponent" | "dispersionOnset" | "localImpedance">;

/** The relative step in frequency over which the slope of Im Z is taken. */
const SLOPE_STEP = 1e-4;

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
  /** Of the time derivative in the electrode's own double layer. */
  private readonly order: number;
  private readonly parts = new Map<Point, Float64Array[]>();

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
    this.order = electrode.capacitance?.alpha ?? 1;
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
    this.response = frequencyResponse(dynamics, x, this.load, anchors, Math.max(1e-12, 0.05 * cell.tolerance));
  }

  /** Z at each frequency, and the local admittance δi/δE at each point and frequency. */
  read(omegas: readonly number[], points: readonly Point[]): { z: Spectrum; local: Spectrum[] } {
    const functionals = [this.voltage, this.current, ...points.flatMap((point) => this.densityParts(point))];
    const { re, im } = this.response.read(functionals, omegas);
    const part = (f: number): Series => ({ re: re[f], im: im[f] });
    const [cos, sin] = [Math.cos((this.order * Math.PI) / 2), Math.sin((this.order * Math.PI) / 2)];
    const sizes = omegas.map((omega) => omega ** this.order);
    const local = points.map((_, p) => {
      const [density, charge] = [part(2 + 2 * p), part(3 + 2 * p)];
      for (let j = 0; j < sizes.length; j++) {
        density.re[j] += sizes[j] * (cos * charge.re[j] - sin * charge.im[j]);
        density.im[j] += sizes[j] * (sin * charge.re[j] + cos * charge.im[j]);
      }
      return quotient(density, part(0));
    });
    return { z: quotient(part(0), part(1)), local };
  }

  /** The same problem at a real rate has the same thin layers as at that frequency, and so the same error. */
  sample(rate: number, modulus: number, points: readonly Point[]): Sample {
    const { voltage, current, equations, k } = this;
    const { solver, change, factor } = this.atRate(rate);
    const [v, i] = [dot(voltage, change), dot(current, change)];
    const z = v / i;
    const scale = Math.abs(i) * Math.min(Math.abs(z), modulus);
    const duals = [voltage.map((value, j) => (value - z * current[j]) / scale)];
    for (const [reacting, charge] of points.map((point) => this.densityParts(point))) {
      const density = reacting.map((value, j) => value + factor * charge[j]);
      const admittance = dot(density, change) / v;
      const mean = Math.max(Math.abs(i / equations.terminals[k].surface.area), Math.abs(admittance * v));
      if (!Number.isNaN(admittance)) duals.push(density.map((value, j) => (value - admittance * voltage[j]) / mean));
    }
    for (const dual of duals) solver.solve(dual, true);
    return { primal: [change], perturbation: true, state: this.x, rate, duals: duals.map((dual) => [dual]) };
  }

  /** Each point's current density over the whole current, as the frequency goes to zero. */
  slowShares(points: readonly Point[]): number[] {
    const charging = (1e-4 * Math.min(...chargingRates(this.equations))) ** (1 / this.order);
    const { change, factor } = this.atRate(1e-4 * Math.min(this.anchors[0], charging));
    const total = dot(this.current, change);
    return points.map((point) => {
      const [reacting, charge] = this.densityParts(point);
      return (dot(reacting, change) + factor * dot(charge, change)) / total;
    });
  }

  private atRate(rate: number) {
    const solver = this.response.atRate(rate);
    const change = this.load.slice();
    solver.solve(change);
    return { solver, change, factor: rate ** this.order };
  }

  /** The reactions' part of δi, and the double layer's without its factor jω. */
  private densityParts(point: Point): Float64Array[] {
    const { equations, on, x } = this;
    const known = this.parts.get(point);
    if (known) return known;
    const measure = densityAt(equations, equations.terminals[this.k], point, on);
    const reacting = gradientOf(on, x, measure);
    const large = 1e6 * this.anchors[this.anchors.length - 1];
    const charge = gradientOf(on, x, measure, large);
    for (let i = 0; i < charge.length; i++) charge[i] = (charge[i] - reacting[i]) / large;
    this.parts.set(point, [reacting, charge]);
    return [reacting, charge];
  }
}

export function impedanceStudy(equations: CellEquations, request: Request): StudyPass<Findings<ImpedanceResult>> {
  const { cell, wiring, terminals } = equations;
  const k = wiring.indexOf(request.electrode);
  const terminal = terminals[k];
  equations.checkSteady();
  checkPath(equations, k);
  const { resistance, inductance } = terminal.electrode.series;
  if (request.reference !== undefined && terminal.isIdeal && resistance + inductance === 0) {
    if (faceAt(equations, wiring.probe(request.reference)) === k) {
      throw new InputError(
        `"${request.reference}" lies on the ideal electrode "${terminal.name}", so there is no impedance between them. Move the probe off it.`,
        ["study", "reference"],
      );
    }
  }
  const steady = new SteadySolver(equations);
  const omegas = request.frequencies.map((frequency) => 2 * Math.PI * frequency);
  const anchors = anchorsOf(omegas);
  // Far above its charging rate, the rounding of a double layer's admittance shows beside the solution's.
  const fastest = anchors[anchors.length - 1] ** (terminal.electrode.capacitance?.alpha ?? 1);
  const roughly = fastest / Math.min(...chargingRates(equations));
  const capacitance = equations.faces.reduce(
    (sum, { electrode, surface }) => sum + surface.area * valueAt(electrode.capacitance?.value ?? 0, ...surface.point),
    0,
  );
  const roundingAt = (modulus: number): number =>
    1e-12 + 1e-15 * Math.min(roughly, 4 * fastest * capacitance * modulus || roughly);
  const probes = cell.probes.filter(({ at }) => faceAt(equations, at) === k);
  const points = probes.map(({ at }) => at);

  const describe = (signal: SmallSignal, z: Spectrum, own: Spectrum): Derived => {
    const finite = (value: number): number | null => (Number.isFinite(value) ? value : null);
    const along = profileOf(terminal);
    const spread = along.x.map((x, p): Point => [x, along.y[p]]);
    const { local } = signal.read(omegas, spread);
    const slow = signal.slowShares(spread);
    const weights = along.x.map((x) => (cell.axisymmetric ? x : 1));
    const movedAt = (trials: readonly number[]): number[] => movedCurrent(signal.read(trials, spread), slow, weights);
    const onset = onsetOf(omegas, movedCurrent({ z: own, local }, slow, weights), movedAt);
    const shifted = signal.read(
      omegas.map((omega) => omega * (1 + SLOPE_STEP)),
      [],
    ).z;
    // Less than this is what rounding leaves of a plain resistance.
    const stores = (j: number): boolean => own.im[j] < -1e-13 * Math.abs(own.re[j]);
    return {
      effectiveCapacitance: z.im.map((im, j) => (stores(j) ? finite(-1 / (omegas[j] * im)) : null)),
      cpeExponent: own.im.map((im, j) =>
        stores(j) ? finite(-Math.log(shifted.im[j] / im) / Math.log1p(SLOPE_STEP)) : null,
      ),
      dispersionOnset: onset && onset / (2 * Math.PI),
      localImpedance: { ...along, impedance: local.map(reciprocal) },
    };
  };

  return (on) => {
    const state = steady.solve(on);
    const base = steady.pass(on, state);
    const signal = new SmallSignal(equations, on, state.x, k, request, anchors);
    const { z, local } = signal.read(omegas, points);
    const moduli = moduliOf(z);
    const meanAdmittance = (j: number): number => 1 / (moduli[j] * terminal.surface.area);
    const scales = [moduli, ...local.map((series) => moduliOf(series).map((y, j) => Math.max(y, meanAdmittance(j))))];
    return {
      outputs: joinOutputs(
        base.outputs,
        [z, ...local].flatMap(({ re, im }) => [re, im]),
        scales.flatMap((scale) => [scale, scale]),
      ),
      otherError: Math.max(
        base.otherError,
        signal.response.error,
        roundingAt(moduli[omegas.indexOf(anchors[anchors.length - 1])]),
      ),
      *samples() {
        yield* base.samples();
        for (const rate of anchors) yield signal.sample(rate, moduli[omegas.indexOf(rate)], points);
      },
      report(values) {
        const part = (k: number): number[] => {
          const first = base.outputs.values.length + k * omegas.length;
          return Array.from(values.subarray(first, first + omegas.length));
        };
        const series = (s: number): Spectrum => ({ re: part(2 * s), im: part(2 * s + 1) });
        const findings: Findings<ImpedanceResult> = {
          ...base.report(values),
          study: "impedance",
          frequencies: [...request.frequencies],
          impedance: series(0),
          ...describe(signal, series(0), z),
        };
        probes.forEach(({ name }, p) => {
          const impedance = reciprocal(series(p + 1));
          if (moduliOf(impedance).every(Number.isFinite)) place(findings, ["probes", name, "impedance"], impedance);
        });
        return findings;
      },
    };
  };
}
