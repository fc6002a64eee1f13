import { integrate } from "../../maths/quadrature.ts";

/** The part of the couple that is reduced at the surface, at a potential in RT/nF. */
function reducedShare(potential: number): number {
  return 1 / (1 + Math.exp(potential));
}

/**
 * The cathodic current of a Nernstian couple at a plane, over nFAc√(nFvD/RT): the semiderivative of the reduced share.
 * The potential goes from `start` down to `vertex` and back, and has travelled `path`. All are in RT/nF from E½.
 */
export function sweepCurrent(start: number, vertex: number, path: number): number {
  const turn = start - vertex;
  const leg = (from: number, to: number, sign: number): number =>
    sign *
    (to - from) *
    integrate((x, rest) => {
      const share = reducedShare(vertex + Math.abs(from + x * (to - from) - turn));
      return (share * (1 - share)) / Math.sqrt(path - to + rest * (to - from));
    });
  const swept = leg(0, Math.min(path, turn), 1) + (path > turn ? leg(turn, path, -1) : 0);
  return (reducedShare(start) / Math.sqrt(path) + swept) / Math.sqrt(Math.PI);
}

/** The peak of a sweep from far away, in the same units. */
export const PEAK = { current: 0.446295, potential: -1.109 };
