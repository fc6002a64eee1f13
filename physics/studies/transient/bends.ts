import { valueAt } from "../../../forms/terms.ts";
import { justBefore } from "../../../solvers/time/index.ts";
import type { CellEquations } from "../../cell/equations.ts";
import type { Boundary } from "../../transport/model.ts";
import { asWaveform, jumpsAt, pieceAt, type Waveform } from "../../waveform.ts";

function changeAt(waveform: Waveform, t: number): { jump: number; bend: number } {
  if (waveform.kind === "function") {
    const bend = waveform.slopeAt && t > 0 ? waveform.slopeAt(t) - waveform.slopeAt(justBefore(t)) : Number.NaN;
    return Number.isFinite(bend)
      ? { jump: jumpsAt(waveform, t) ? Number.NaN : 0, bend }
      : { jump: Number.NaN, bend: 0 };
  }
  const next = pieceAt(waveform.pieces, t);
  const last = t > 0 ? pieceAt(waveform.pieces, t * (1 - 1e-13)) : { time: 0, value: Number.NaN, slope: 0 };
  const [before, after] = [last, next].map(({ time, value, slope }) => value + slope * (t - time));
  const size = Math.max(...[before, after, last.value].map(Math.abs));
  return { jump: Math.abs(after - before) <= 1e-9 * size ? 0 : after - before, bend: next.slope - last.slope };
}

/**
 * True where the drives of a cell with species only bend, as at a vertex of a sweep. Its state then just goes on.
 * Solving for it afresh would multiply what a time step leaves over by a fast couple's rate constant.
 */
export function onlyBends({ transport, terminals }: CellEquations, t: number): boolean {
  if (!transport) return false;
  // The flux of an ion moves the potential at once. Any other moves nothing but concentrations, which take time.
  const ions = transport.model.species.flatMap(({ charge }, k) => (charge === 0 ? [] : k));
  const mayJump = ({ flux, waveforms }: Boundary): boolean =>
    flux.some(
      (given, k) =>
        given && (waveforms?.[k] ? ions.includes(k) && (t === 0 || jumpsAt(waveforms[k], t)) : !given.linear),
    );
  if (transport.model.boundaries.some(mayJump)) return false;
  return terminals.every(
    ({ electrode: { drive, series } }) =>
      series.inductance === 0 && changeAt(asWaveform(drive?.value ?? 0), t).jump === 0,
  );
}

/** For each terminal, the jump in its charging current at a bend. Any resistance in the way would smooth it out. */
export function chargingJumps({ cell, terminals }: CellEquations, t: number): number[] {
  return terminals.map(({ electrode: { drive, series, capacitance }, surface }) => {
    if (cell.ohmic !== false || drive?.kind !== "potential" || series.resistance > 0 || capacitance?.alpha !== 1)
      return 0;
    return changeAt(asWaveform(drive.value), t).bend * surface.integrate((x, y) => valueAt(capacitance.value, x, y));
  });
}
