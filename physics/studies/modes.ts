import { InputError } from "../../base/errors.ts";
import type { Discretisation, Sample, StudyPass } from "../../forms/discretisation.ts";
import { valueAt } from "../../forms/terms.ts";
import { rootsOf } from "../../mesh/refined/roots.ts";
import { dot } from "../../solvers/numerics/dot.ts";
import { Dynamics } from "../../solvers/response/dynamics.ts";
import { ModeFinder } from "../../solvers/response/modes.ts";
import type { CellEquations } from "../cell/equations.ts";
import type { Reading } from "../cell/readings.ts";
import { type Findings, place } from "../cell/state.ts";
import type { Terminal } from "../cell/terminal.ts";
import type { ModeShape, ModesResult } from "../result.ts";
import type { Study } from "./keys.ts";
import { chargingRates, gradientOf, joinOutputs, profileOf } from "./linear.ts";
import { SteadySolver } from "./steady.ts";

function checkStorage(equations: CellEquations, { name }: Terminal): void {
  const { terminals, problem } = equations;
  const terms = problem.terms.filter(equations.termsOf("dynamic"));
  // A lead's inductance alone would give fewer modes than are asked for.
  if (!terms.some((term) => term.kind === "form" && term.timeOrder && term.over !== "nowhere")) {
    throw new InputError(`Nothing in this cell stores charge, so it has no modes. Give "${name}" a capacitance.`, [
      "electrodes",
      name,
    ]);
  }
  const fractional = terminals.find(({ electrode }) => (electrode.capacitance?.alpha ?? 1) !== 1);
  if (fractional) {
    throw new InputError(
      "A constant-phase element decays as a power of time, not in modes. Give a plain capacitance.",
      ["electrodes", fractional.name, "capacitance"],
    );
  }
}

/** Scales each shape, in place, so that the metal is at 1 V; if the metal stays still, so that E − φ peaks at 1 V. */
function describe(
  on: Discretisation,
  x: Float64Array,
  terminal: Terminal,
  readings: readonly Reading[],
  shapes: Float64Array[],
): ModeShape[] {
  const { exchange, name, metal } = terminal;
  const along = profileOf(terminal);
  const drops = along.x.map(
    (at, p) => exchange && gradientOf(on, x, on.measure(exchange.drop({ point: [at, along.y[p]], edges: name }))),
  );
  const shown = readings.filter(({ affine, kind, path }) => affine && kind !== "density" && path[0] !== "openBoundary");
  const gradients = shown.map((reading) => gradientOf(on, x, reading.bind(on, false)));
  return shapes.map((shape) => {
    const drop = drops.map((gradient) => (gradient ? dot(gradient, shape) : 0));
    const peak = drop.reduce((most, value) => (Math.abs(value) > Math.abs(most) ? value : most), 0);
    const atMetal = shape[on.indexOf(metal)];
    const unit = (Math.abs(atMetal) > 1e-3 * Math.abs(peak) ? atMetal : peak) || 1;
    for (let i = 0; i < shape.length; i++) shape[i] /= unit;
    const mode: ModeShape = {
      electrodes: {},
      probes: {},
      profile: { ...along, drop: drop.map((value) => value / unit + 0) },
    };
    for (let k = 0; k < shown.length; k++) place(mode, shown[k].path, dot(gradients[k], shape) + 0);
    return mode;
  });
}

/** D/ℓ² for each species. In an endless solution there is no ℓ, and no mode. */
function diffusionRates({ cell, transport, network }: CellEquations): number[] {
  if (transport?.reachesBulk && transport.model.conversions.length === 0) {
    throw new InputError(
      "Diffusion into an endless solution decays as a power of time, not in modes. Close the cell, or use a transient study.",
      ["study"],
    );
  }
  const centre = network.centreOf(0);
  return (transport?.model.species ?? []).map(
    ({ diffusivity }) => valueAt(diffusivity, ...centre) / rootsOf(cell.mesh).size ** 2,
  );
}

/** A mode of diffusion alone, scaled so that its largest concentration is 1 mol/m³. */
function peakAtOne(on: Discretisation, { transport }: CellEquations, shape: Float64Array): Float64Array {
  const extremes = (transport?.solutes.fields ?? []).flatMap((field) => on.range(field, shape));
  const peak = extremes.reduce((most, value) => (Math.abs(value) > Math.abs(most) ? value : most), 0);
  return shape.map((value) => value / (peak || 1));
}

export function modesStudy(
  equations: CellEquations,
  { electrode, count }: Study<"modes">,
): StudyPass<Findings<ModesResult>> {
  const terminal = electrode === undefined ? undefined : equations.terminals[equations.wiring.indexOf(electrode)];
  if (terminal) checkStorage(equations, terminal);
  equations.checkSteady();
  const steady = new SteadySolver(equations);
  const rates = [...chargingRates(equations), ...diffusionRates(equations)];
  const finder = new ModeFinder(
    count,
    equations.heldCharges,
    rates.length > 0 ? Math.min(...rates) : 1,
    0.01 * equations.cell.tolerance,
  );
  return (on) => {
    const state = steady.solve(on);
    const base = steady.pass(on, state);
    const dynamics = new Dynamics(on.assemble(equations.termsOf("dynamic")));
    const modes = finder.find(dynamics, dynamics.system.restrict(state.x));
    const shapes = modes.map(({ shape }) => dynamics.extendChange(shape));
    const values = Array.from({ length: count }, (_, k) => modes[k]?.rate ?? Number.NaN);
    // The error of a rate is that of its mode in energy, squared, over the mode's own energy. Other outputs have
    // errors that partly cancel and this has none, so it counts twice.
    const sample = (k: number): Sample => {
      const { shape, rate } = modes[k];
      const stored = new Float64Array(shape.length);
      dynamics.system.store(shape, stored);
      const energy = Math.abs(rate * dot(shape, stored));
      return {
        primal: [shapes[k]],
        perturbation: true,
        state: state.x,
        duals: [[shapes[k].map((value) => (2 * value) / energy)]],
      };
    };
    return {
      outputs: joinOutputs(base.outputs, [values], [values.map((rate) => Math.abs(rate) || Number.POSITIVE_INFINITY)]),
      incomplete: modes.length < count,
      otherError: Math.max(base.otherError, ...modes.map(({ rate, error }) => error / Math.abs(rate) || 0)),
      samples: () => [...base.samples(), ...modes.flatMap(({ rate }, k) => (rate === 0 ? [] : sample(k)))],
      report: (found) => ({
        ...base.report(found),
        study: "modes",
        rates: [...found.subarray(base.outputs.values.length)],
        shapes: terminal ? describe(on, state.x, terminal, steady.readings, shapes) : [],
        snapshots: () => shapes.map((x, mode) => ({ on, x: terminal ? x : peakAtOne(on, equations, x), mode })),
      }),
    };
  };
}
