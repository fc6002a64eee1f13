import { InputError } from "../../base/errors.ts";
import type { Discretisation, StudyPass } from "../../forms/discretisation.ts";
import { isStorage, termsOf } from "../../forms/terms.ts";
import { dot } from "../../solvers/numerics/dot.ts";
import { type Snapshot, withReport } from "../../studies/equations.ts";
import { gradientOf } from "../../studies/linear.ts";
import { modesStudy } from "../../studies/modes.ts";
import { surfaceUnknownsOf } from "../adsorbed/unknowns.ts";
import { fieldUnknownsOf } from "../fields/unknowns.ts";
import { kineticsOf } from "../kinetics/index.ts";
import type { Terminal } from "../kinetics/terminal.ts";
import { place } from "../place.ts";
import type { ModeShape, ModesResult } from "../result.ts";
import { solutesOf } from "../species/solutes.ts";
import type { Study } from "../study-keys.ts";
import { imposedOn } from "../wiring/imposed.ts";
import { wiredOf } from "../wiring/wired.ts";
import type { CellEquations } from "./equations.ts";

import { type Findings, steadyStateOf } from "./state.ts";

function checkStorage(equations: CellEquations, { name }: Terminal): void {
  const { terminals } = equations.need(kineticsOf);
  const terms = equations.problem.terms.filter(termsOf("dynamic"));
  // A lead's inductance alone would give fewer modes than are asked for.
  if (!terms.some((term) => isStorage(term) && term.over !== "nowhere")) {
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
  { outputs, need }: CellEquations,
  shapes: readonly Float64Array[],
): ModeShape[] {
  const { exchange, name, metal } = terminal;
  const along = terminal.surface.profile();
  const across = terminal.film ?? exchange;
  const drops = along.x.map(
    (at, p) => across && gradientOf(on, x, on.measure(across.drop({ point: [at, along.y[p]], edges: name }))),
  );
  const shown = outputs.filter(
    ({ affine, kind, path }) => affine && kind !== "density" && ["electrodes", "probes"].includes(path[0]),
  );
  // What a source imposes does not change in a mode, whatever rounding leaves of it.
  const gradients = shown.map((output) =>
    output.owner !== undefined && imposedOn(need(wiredOf), output.owner) === output.kind
      ? new Float64Array(on.size)
      : gradientOf(on, x, output.bind(on, false)),
  );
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

/** A mode of diffusion alone, scaled so that its largest concentration is 1 mol/m³, or else its largest field 1. */
function peakAtOne(on: Discretisation, { need }: CellEquations, shape: Float64Array): Float64Array {
  const fields =
    need(solutesOf)?.fields ??
    [...need(fieldUnknownsOf), ...need(surfaceUnknownsOf).values()].map(({ field }) => field);
  const extremes = fields.flatMap((field) => on.range(field, shape));
  const peak = extremes.reduce((most, value) => (Math.abs(value) > Math.abs(most) ? value : most), 0);
  return shape.map((value) => value / (peak || 1));
}

export function cellModes(equations: CellEquations, request: Study<"modes">): StudyPass<Findings<ModesResult>> {
  const terminal = equations.need(kineticsOf).terminals.find(({ name }) => name === request.electrode);
  if (terminal) checkStorage(equations, terminal);
  equations.checkSteady();
  return withReport(modesStudy(equations, request.count), ({ steady, rates, shapes }) => {
    const { on, x } = steady;
    const snapshots = (): Snapshot[] =>
      shapes.map((shape, mode) => ({ on, x: terminal ? shape : peakAtOne(on, equations, shape), mode, about: x }));
    const findings = steadyStateOf<ModesResult>(equations, steady, { study: "modes" }, snapshots);
    return { ...findings, rates, shapes: terminal ? describe(on, x, terminal, equations, shapes) : [] };
  });
}
