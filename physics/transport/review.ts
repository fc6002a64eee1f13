import { InputError } from "../../base/errors.ts";
import { formatQuantity } from "../../base/format.ts";
import type { Discretisation } from "../../forms/discretisation.ts";
import { integralOf } from "../../forms/quantities.ts";
import { valueAt } from "../../forms/terms.ts";
import type { CellEquations } from "../cell/equations.ts";
import { thermalVoltage } from "../cell/kinetics.ts";
import type { Terminal } from "../cell/terminal.ts";
import { FARADAY } from "../constants.ts";
import { asWaveform, pieceAt, waveformAt } from "../waveform.ts";
import type { TransportEquations } from "./equations.ts";
import { nernstExcess } from "./redox.ts";

/** The edges that may take a species even when there is none of it. */
function demandsOn(
  { terminals }: CellEquations,
  { model, solutes, surfaces }: TransportEquations,
  k: number,
): string[][] {
  solutes.reset();
  solutes.concentrations[k] = 0;
  const walls = model.boundaries.filter(({ name, flux }) => {
    const given = flux[k];
    return given && (surfaces.get(name)?.integrate((x, y) => Math.min(0, solutes.evaluate(given, 0, x, y))) ?? 0) < 0;
  });
  solutes.reset();
  const electrodes = terminals.filter(({ electrode }) =>
    electrode.reactions.some(({ rate, produces }) => produces?.[k] && rate.kind !== "redox"),
  );
  return [
    ...walls.map(({ name }) => ["boundaries", name, "flux", model.species[k].name]),
    ...electrodes.map(({ name }) => ["electrodes", name]),
  ];
}

function checkPositive(
  equations: CellEquations,
  transport: TransportEquations,
  on: Discretisation,
  x: Float64Array,
): void {
  const { solutes } = transport;
  solutes.species.forEach(({ name }, k) => {
    const slack = equations.cell.tolerance * solutes.scales[k];
    for (const path of demandsOn(equations, transport, k)) {
      const deficit = solutes.integral({ edges: path[1] }, () => -solutes.concentrations[k] - slack);
      if (on.measure({ ...deficit, positivePart: true })(x, 0) <= 0) continue;
      throw new InputError(
        `"${path[1]}" takes more of "${name}" than can reach it: its concentration there would be negative. Ask for less, or let the rate fall with the concentration, as in -k*${name}.`,
        path,
      );
    }
  });
}

/** The leak that holds a conserved sum is zero only if what goes in comes out. */
function checkBalanced(
  { terminals, cell }: CellEquations,
  transport: TransportEquations,
  on: Discretisation,
  x: Float64Array,
): void {
  const { solutes, model, heldSums, surfaces } = transport;
  for (const { weights, leak, over } of heldSums) {
    const [point = [0, 0] as const] = [...surfaces.values()].map((surface) => surface.point);
    const squares = weights.map(
      (weight, f) =>
        weight ** 2 * (over === "everywhere" ? 1 : valueAt(solutes.species[solutes.solved[f]].diffusivity, ...point)),
    );
    const net = on.measure(integralOf(leak, over))(x, 0) * squares.reduce((sum, square) => sum + square);
    let gross = terminals.reduce((sum, { current }) => sum + Math.abs(x[on.indexOf(current)]) / FARADAY, 0);
    let imposed = terminals.some(({ electrode }) => electrode.drive && electrode.drive.kind !== "potential");
    for (const { name, flux } of model.boundaries) {
      for (const given of flux.filter((each) => each !== undefined)) {
        gross += on.measure(
          solutes.integral({ edges: name }, (at) => Math.abs(solutes.evaluate(given, 0, at.x, at.y))),
        )(x, 0);
        solutes.concentrations.fill(0);
        imposed ||= (surfaces.get(name)?.integrate((px, py) => Math.abs(solutes.evaluate(given, 0, px, py))) ?? 0) > 0;
      }
    }
    solutes.reset();
    if (!imposed || gross === 0 || Math.abs(net) <= Math.max(1e-9, cell.tolerance) * gross) continue;
    const names = weights
      .flatMap((weight, f) => (Math.abs(weight) > 1e-9 ? `"${solutes.species[solutes.solved[f]].name}"` : []))
      .join(" and ");
    throw new InputError(
      `There is no steady state: the fluxes of ${names} do not balance, and ${formatQuantity(Math.abs(net), "mol/s")} would ${net > 0 ? "pile up" : "go missing"} for ever. Fix a concentration on some edge, balance the fluxes, or use a transient study.`,
      model.boundaries.length > 0 ? ["boundaries"] : ["electrodes"],
    );
  }
}

/** Throws if a solution shows that the case asked for the impossible. */
export function reviewTransport(equations: CellEquations, on: Discretisation, x: Float64Array): void {
  const { transport } = equations;
  if (!transport) return;
  checkBalanced(equations, transport, on, x);
  checkPositive(equations, transport, on, x);
}

/** Its current is imposed, and only redox couples can carry it. */
export function canStarve({ wiring, clock }: CellEquations, k: number): boolean {
  const { reactions } = wiring.terminals[k].electrode;
  const alone = !wiring.links.some(({ ends }) => ends.includes(k));
  return (
    alone &&
    wiring.imposed(k, clock, 0) !== null &&
    reactions.length > 0 &&
    reactions.every(({ rate }) => rate.kind === "redox")
  );
}

/** Makes a test that says why an imposed current can go on no longer; undefined if none could ever stop. */
export function starvationTest(
  equations: CellEquations,
  on: Discretisation,
): ((x: Float64Array, t: number) => string | undefined) | undefined {
  const { transport, terminals, wiring, clock, cell } = equations;
  const hungry = terminals.map((_, k) => k).filter((k) => canStarve(equations, k));
  if (!transport || hungry.length === 0) return undefined;
  const { solutes } = transport;
  const means = hungry.map((k) => {
    const { name, surface } = terminals[k];
    return solutes.species.map((_, j) => on.measure(solutes.amount(j, { edges: name }, () => 1 / surface.area)));
  });
  return (x, t) => {
    for (const [h, k] of hungry.entries()) {
      const current = wiring.imposed(k, clock, t) ?? 0;
      const fuels = terminals[k].electrode.reactions.map(({ rate }) =>
        rate.kind !== "redox" ? undefined : current < 0 ? rate.oxidized : rate.reduced,
      );
      const gone = (j: number | undefined): boolean =>
        j !== undefined && means[h][j](x, t) < 0.2 * cell.tolerance * solutes.scales[j];
      if (current === 0 || !fuels.every(gone)) continue;
      const names = fuels.map((j) => `"${solutes.species[j ?? 0].name}"`).join(" and ");
      return `"${terminals[k].name}" has used up ${names} at its surface (the transition time), and nothing else can carry its current.`;
    }
    return undefined;
  };
}

/**
 * What a Nernstian couple with no resistance in its way does at a switch. Under a potential that jumps, its current
 * is infinite; under a current with one species absent, its potential is. A sweep from far off the wave starts at zero.
 */
export function nernstianLimit(
  equations: CellEquations,
  { electrode, exchange, surface }: Terminal,
  kind: "current" | "potential",
  t: number,
): number | undefined {
  const { transport, cell, startsAtRest } = equations;
  const { drive, reactions, series, capacitance } = electrode;
  const couples = reactions.filter(({ rate }) => rate.kind === "redox" && rate.k0 === undefined);
  if (!transport || !drive || couples.length === 0) return undefined;
  const atStart = t === 0 && startsAtRest;
  if (drive.kind !== "potential") {
    return kind === "potential" && atStart && !capacitance && exchange?.rest(...surface.point) === null
      ? Number.NaN
      : undefined;
  }
  if (kind === "potential" || cell.ohmic !== false || series.resistance > 0) return undefined;
  const waveform = asWaveform(drive.value);
  const value = waveformAt(waveform, t);
  if (!atStart) {
    const last = waveform.kind === "pieces" && t > 0 ? pieceAt(waveform.pieces, t * (1 - 1e-13)) : undefined;
    const before = last ? last.value + last.slope * (t - last.time) : t === 0 ? (waveform.before ?? value) : value;
    return Math.abs(value - before) > 1e-9 ? Number.NaN : undefined;
  }
  const { solutes } = transport;
  solutes.reset();
  const isOff = couples.some(({ rate, equilibrium }) => {
    if (rate.kind !== "redox") return false;
    const f = (value - valueAt(equilibrium, ...surface.point)) / thermalVoltage(cell.temperature);
    return Math.abs(nernstExcess(rate, f, solutes.concentrations)) > 1e-3 * solutes.scales[rate.oxidized];
  });
  return isOff ? Number.NaN : 0;
}
