/** The periodic response of a linear system, from the Fourier series of its drive. */
import { Complex, ZERO } from "./complex.ts";
import { type Signal, steadyGain, type Transfer } from "./laplace.ts";

/** The coefficient of exp(iωt) in a signal whose pieces cover one period. Only its jumps and bends contribute. */
function coefficient({ pieces, sine }: Signal, period: number, omega: number): Complex {
  const s = new Complex(0, omega);
  const ofPieces = pieces.reduce((total, { time, value, slope }, k) => {
    const last = pieces.at(k - 1) ?? pieces[0];
    const jump = value - last.value - last.slope * ((time || period) - last.time);
    const turn = new Complex(0, -omega * time).exp();
    return total.plus(turn.times(s.times(jump).plus(slope - last.slope)).over(s.times(s).times(period)));
  }, ZERO);
  return sine && Math.abs(omega / sine.omega - 1) < 1e-9
    ? ofPieces.plus(new Complex(0, -sine.amplitude / 2))
    : ofPieces;
}

function meanOf({ pieces }: Signal, period: number): number {
  return pieces.reduce((total, { time, value, slope }, k) => {
    const width = (pieces[k + 1]?.time ?? period) - time;
    return total + ((value + (slope * width) / 2) * width) / period;
  }, 0);
}

/**
 * Each output at each time, then its mean, and then about the mean of its size. An exponential filter makes the series
 * converge quickly at any time that keeps away from the switches (Gottlieb and Shu 1997).
 */
export function periodicResponse(
  transfer: Transfer,
  signal: Signal,
  period: number,
  times: readonly number[],
  fine: boolean,
): number[][] {
  const switches =
    signal.pieces.length > 1 || signal.pieces[0].slope ? [...signal.pieces.map(({ time }) => time), period] : [];
  const nearest = Math.min(period, ...times.flatMap((t) => switches.map((each) => Math.abs(t - each))));
  const count = Math.ceil(((fine ? 32 : 25) * period) / nearest);
  const means = steadyGain(transfer, period, fine).map((gain) => gain * meanOf(signal, period));
  const cuts = [...times, ...switches, 0, period].sort((a, b) => a - b);
  const values = means.map((mean) => times.map(() => mean));
  const integrals = means.map((mean) => cuts.map((t) => mean * t));
  for (let k = 1; k <= count; k++) {
    const omega = (2 * Math.PI * k) / period;
    const drive = coefficient(signal, period, omega).times(
      switches.length > 0 ? 2 * Math.exp(-36 * (k / count) ** 12) : 2,
    );
    if (drive.size() === 0) continue;
    const [atTimes, atCuts] = [times, cuts].map((all) => all.map((t) => new Complex(0, omega * t).exp()));
    transfer(new Complex(0, omega)).forEach((gain, j) => {
      const { re, im } = gain.times(drive);
      for (const [n, turn] of atTimes.entries()) values[j][n] += re * turn.re - im * turn.im;
      for (const [n, turn] of atCuts.entries()) integrals[j][n] += (re * turn.im + im * turn.re) / omega;
    });
  }
  return values.map((series, j) => {
    const gross = integrals[j].reduce((sum, value, n, all) => sum + Math.abs(value - (all[n - 1] ?? value)), 0);
    return [...series, means[j], gross / period];
  });
}
