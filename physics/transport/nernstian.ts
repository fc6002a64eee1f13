// At a switch, a couple with no k0 may have no finite current or potential. The ceiling on rate constants would give it one.
import { valueAt } from "../../forms/terms.ts";
import { justBefore } from "../../solvers/time/index.ts";
import type { CellEquations } from "../cell/equations.ts";
import type { Reading } from "../cell/readings.ts";
import type { Terminal } from "../cell/terminal.ts";
import { thermalVoltage } from "../constants.ts";
import type { Cell, Electrode, Reaction } from "../model.ts";
import { asWaveform, driveAt, waveformAt } from "../waveform.ts";
import { nernstExcess, type Redox } from "./redox.ts";
import type { Solutes } from "./solutes.ts";

/** A run starts far off a couple's wave if Nernst's equation converts less than this part of it. */
const OFF_WAVE = 1e-3;

function nernstianCouples({ reactions }: Electrode): (Reaction & { readonly rate: Redox })[] {
  return reactions.flatMap(({ rate, ...rest }) =>
    rate.kind === "redox" && rate.k0 === undefined ? { rate, ...rest } : [],
  );
}

function hasResistance(cell: Cell, { series }: Electrode): boolean {
  return cell.ohmic !== false || series.resistance > 0;
}

/**
 * The couples that start behind a resistance, under a potential, with one of their species absent. Their rest potential is
 * infinite, so the first current grows with the logarithm of the ceiling, and has no limit.
 */
export function oneSidedCouples(cell: Cell, electrode: Electrode): (Reaction & { readonly rate: Redox })[] {
  if (electrode.drive?.kind !== "potential" || !hasResistance(cell, electrode)) return [];
  const isAbsent = (k: number | undefined): boolean => k !== undefined && cell.transport?.species[k].bulk === 0;
  return nernstianCouples(electrode).filter(({ rate }) => isAbsent(rate.oxidized) || isAbsent(rate.reduced));
}

function startsOnWave(
  cell: Cell,
  solutes: Solutes,
  { electrode, surface }: Terminal,
  couples = nernstianCouples(electrode),
): boolean {
  solutes.reset();
  return couples.some(({ rate, equilibrium }) => {
    const first = driveAt(electrode.drive?.value ?? 0, 0);
    const f = (first - valueAt(equilibrium, ...surface.point)) / thermalVoltage(cell.temperature);
    return Math.abs(nernstExcess(rate, f, solutes.concentrations)) > OFF_WAVE * solutes.scales[rate.oxidized];
  });
}

/** True if a reading is a potential that a source fixes, however large the current is. */
function isFixed({ terminals, network }: CellEquations, { kind, owner, path }: Reading): boolean {
  if (kind !== "potential") return false;
  const isAgainstProbe = network.islands({ charging: true }).length > 0;
  return terminals.some(({ electrode: { drive } }, k) => {
    if (drive?.kind !== "potential") return false;
    if (drive.reference === undefined) return k === owner && drive.counter === undefined;
    return isAgainstProbe && (k === owner || (path[0] === "probes" && path[1] === drive.reference));
  });
}

/**
 * What a Nernstian couple with no resistance in its way does at a switch. Under a potential that jumps, its current
 * is infinite; under a current with one species absent, its potential is. A sweep from far off the wave only charges.
 */
function unhinderedLimit(
  equations: CellEquations,
  terminal: Terminal,
  { kind, path }: Reading,
  t: number,
): number | undefined {
  const { transport, cell, startsAtRest } = equations;
  const { electrode, exchange, surface } = terminal;
  const { drive, capacitance } = electrode;
  if (!transport || !drive || nernstianCouples(electrode).length === 0) return undefined;
  const atStart = t === 0 && startsAtRest;
  if (drive.kind !== "potential") {
    return kind === "potential" && atStart && !capacitance && exchange?.rest(...surface.point) === null
      ? Number.NaN
      : undefined;
  }
  if (kind === "potential" || hasResistance(cell, electrode)) return undefined;
  const waveform = asWaveform(drive.value);
  const value = waveformAt(waveform, t);
  if (!atStart) {
    const before = driveAt(waveform, t > 0 ? justBefore(t) : null);
    return Math.abs(value - before) > 1e-9 ? Number.NaN : undefined;
  }
  if (startsOnWave(cell, transport.solutes, terminal)) return Number.NaN;
  if (kind === "partial" || kind === "growth" || capacitance?.alpha !== 1) return 0;
  const point = kind === "density" && equations.wiring.probe(path[1]);
  const slope =
    waveform.kind === "pieces"
      ? waveform.pieces[0].slope
      : (waveform.slopeAt?.(0) ?? (waveform.at(1e-9) - value) / 1e-9);
  const charging =
    slope *
    (point ? valueAt(capacitance.value, ...point) : surface.integrate((x, y) => valueAt(capacitance.value, x, y)));
  return kind === "anodic" ? Math.max(0, charging) : charging;
}

/** A reading's value on the switch at t, where a Nernstian couple decides it: NaN if it is infinite. */
export function nernstianLimit(equations: CellEquations, reading: Reading, t: number): number | undefined {
  const { cell, transport, terminals, startsAtRest } = equations;
  if (!transport || reading.kind === "concentration" || reading.kind === "flux") return undefined;
  const isUnbounded =
    t === 0 &&
    startsAtRest &&
    terminals.some((each) => startsOnWave(cell, transport.solutes, each, oneSidedCouples(cell, each.electrode)));
  if (isUnbounded && !isFixed(equations, reading)) return Number.NaN;
  const terminal = reading.owner === undefined ? undefined : terminals.at(reading.owner);
  return terminal && unhinderedLimit(equations, terminal, reading, t);
}
