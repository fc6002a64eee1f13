import { InputError } from "../../base/errors.ts";
import type { StudyPass } from "../../forms/discretisation.ts";
import type { Point } from "../../mesh/mesh.ts";
import { SLOPE_STEP } from "../../solvers/response/spectra.ts";
import { anchorsOf } from "../../solvers/response/spectrum.ts";
import type { CellEquations } from "../cell/equations.ts";
import { returnTerminal } from "../cell/gauge.ts";
import { faceAt } from "../cell/readings.ts";
import { type Findings, place } from "../cell/state.ts";
import type { ImpedanceResult, Spectrum } from "../result.ts";
import { moduliOf, movedCurrent, onsetOf, reciprocal } from "./dispersion.ts";
import type { Study } from "./keys.ts";
import { joinOutputs, profileOf } from "./linear.ts";
import { SmallSignal } from "./small-signal.ts";
import { SteadySolver } from "./steady.ts";

type Request = Study<"impedance">;
type Derived = Pick<ImpedanceResult, "effectiveCapacitance" | "cpeExponent" | "dispersionOnset" | "localImpedance">;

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
    const shifted = signal.read(omegas, [], true).z;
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
    const signal = new SmallSignal(equations, on, state, k, request, anchors);
    const { z, local, scales, error, samples } = signal.solve(omegas, points);
    return {
      outputs: joinOutputs(
        base.outputs,
        [z, ...local].flatMap(({ re, im }) => [re, im]),
        scales.flatMap((scale) => [scale, scale]),
      ),
      otherError: Math.max(base.otherError, error),
      *samples() {
        yield* base.samples();
        yield* samples();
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
