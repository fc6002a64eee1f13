import { InputError } from "../../base/errors.ts";
import type { StudyPass } from "../../forms/discretisation.ts";
import { pointValue } from "../../forms/quantities.ts";
import { sweepAt } from "../../forms/sweep.ts";
import type { Point } from "../../mesh/mesh.ts";
import { SLOPE_STEP } from "../../solvers/response/spectra.ts";
import { withReport } from "../../studies/equations.ts";
import { impedanceStudy } from "../../studies/impedance.ts";
import type { Port, SmallSignal } from "../../studies/small-signal.ts";
import { moduliOf, reciprocal } from "../../studies/spectrum.ts";
import { conductionOf } from "../conduction/index.ts";
import { faceAt } from "../kinetics/face.ts";
import { densityAt } from "../kinetics/outputs.ts";
import { place } from "../place.ts";
import type { ImpedanceResult, Spectrum } from "../result.ts";
import type { Study } from "../study-keys.ts";
import { returnTerminal } from "../wiring/gauge.ts";
import { type Wired, wiredOf } from "../wiring/wired.ts";
import { movedCurrent, onsetOf } from "./dispersion.ts";
import type { CellEquations } from "./equations.ts";
import type { Extras } from "./extras.ts";
import { type Findings, steadyStateOf } from "./state.ts";

type Request = Study<"impedance">;
type Derived = Pick<ImpedanceResult, "effectiveCapacitance" | "cpeExponent">;

function checkPath({ cell, network, circuit }: Wired, k: number): void {
  const { name, electrode } = circuit.terminals[k];
  const refuse = (message: string): InputError => new InputError(message, ["study", "electrode"]);
  if (circuit.served[k].length > 0)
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

/** A small signal on one electrode's drive. Its voltage is taken against a reference probe or a counter electrode, if it has one. */
function portOf({ cell, need }: CellEquations, k: number, { reference }: Request): Port {
  const { terminals, circuit } = need(wiredOf);
  const terminal = terminals[k];
  const { potential, electrode, surface, current } = terminal;
  const held = electrode.drive?.kind === "potential" ? electrode.drive : undefined;
  const probe = reference ?? held?.reference;
  const against =
    probe !== undefined
      ? pointValue(need(conductionOf).solution, circuit.probe(probe))
      : held?.counter !== undefined && terminals[circuit.indexOf(held.counter)].potential;
  return {
    row: potential,
    voltage: [[1, potential], ...(against ? [[-1, against] as const] : [])],
    current: circuit.source(k),
    surface: {
      area: surface.area,
      current,
      order: electrode.capacitance?.alpha ?? 1,
      densityAt: (point, on) => densityAt(cell, terminal, point, on),
    },
  };
}

export function cellImpedance(equations: CellEquations, request: Request): StudyPass<Findings<ImpedanceResult>> {
  const wired = equations.need(wiredOf);
  const { cell, circuit, terminals, faces } = wired;
  const k = circuit.indexOf(request.electrode);
  const terminal = terminals[k];
  equations.checkSteady();
  checkPath(wired, k);
  const { resistance, inductance } = terminal.electrode.series;
  if (request.reference !== undefined && terminal.isIdeal && resistance + inductance === 0) {
    if (faceAt(cell, faces, circuit.probe(request.reference)) === k) {
      throw new InputError(
        `"${request.reference}" lies on the ideal electrode "${terminal.name}", so there is no impedance between them. Move the probe off it.`,
        ["study", "reference"],
      );
    }
  }
  const omegas = request.frequencies.map((frequency) => 2 * Math.PI * frequency);
  const probes = cell.probes.filter(({ at }) => faceAt(cell, faces, at) === k);

  const extrasOf = (signal: SmallSignal, own: Spectrum): Extras => {
    const along = terminal.surface.profile();
    const spread = along.x.map((x, p): Point => [x, along.y[p]]);
    const { local } = signal.read(omegas, spread);
    const slow = signal.slowShares(spread);
    const weights = along.x.map((x) => sweepAt(cell, x));
    const movedAt = (trials: readonly number[]): number[] => movedCurrent(signal.read(trials, spread), slow, weights);
    const onset = onsetOf(omegas, movedCurrent({ z: own, local }, slow, weights), movedAt);
    return {
      dispersionOnset: onset && onset / (2 * Math.PI),
      localImpedance: { ...along, impedance: local.map(reciprocal) },
    };
  };

  const describe = (signal: SmallSignal, z: Spectrum, own: Spectrum): Derived => {
    const finite = (value: number): number | null => (Number.isFinite(value) ? value : null);
    const shifted = signal.read(omegas, [], true).z;
    // A smaller imaginary part is only the rounding of a plain resistance.
    const stores = (j: number): boolean => own.im[j] < -1e-13 * Math.abs(own.re[j]);
    return {
      effectiveCapacitance: z.im.map((im, j) => (stores(j) ? finite(-1 / (omegas[j] * im)) : null)),
      cpeExponent: own.im.map((im, j) =>
        stores(j) ? finite(-Math.log(shifted.im[j] / im) / Math.log1p(SLOPE_STEP)) : null,
      ),
    };
  };

  const points = probes.map(({ at }) => at);
  const study = impedanceStudy(equations, portOf(equations, k, request), omegas, points);
  return withReport(study, ({ steady, impedance, admittances, signal, own }) => {
    const findings = steadyStateOf<ImpedanceResult>(equations, steady, { study: "impedance" });
    Object.assign(findings, { frequencies: [...request.frequencies], impedance }, describe(signal, impedance, own));
    probes.forEach(({ name }, p) => {
      const local = reciprocal(admittances[p]);
      if (moduliOf(local).every(Number.isFinite)) place(findings, ["probes", name, "impedance"], local);
    });
    return { ...findings, extras: () => extrasOf(signal, own) };
  });
}
