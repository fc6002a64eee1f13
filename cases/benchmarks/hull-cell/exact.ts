import { bisect } from "../../maths/convergence.ts";
import { agm } from "../../maths/elliptic.ts";
import { integrate } from "../../maths/quadrature.ts";
import { checked } from "../../maths/range.ts";

export interface HullCell {
  /** κRd. */
  readonly resistance: number;
  /** i/i_avg at a fraction of the cathode's length from its near end. */
  currentDensity(fraction: number): number;
}

/**
 * The primary distribution in a right trapezoid (West, Matlosz and Landolt 1992). Schwarz–Christoffel maps take
 * the half plane to the cell and to a rectangle, with the cathode on [0, 1], the short wall on [−p, 0] and the
 * anode beyond −p.
 */
export function hullCell(shortWall: number, longWall: number, width: number): HullCell {
  checked("shortWall/width", shortWall / width, 0.1, 4);
  checked("(longWall − shortWall)/width", (longWall - shortWall) / width, 0, 2);
  const turn = Math.atan2(width, longWall - shortWall) / Math.PI;
  /** |dz/dw| from the distances of w to −p, 0 and 1. */
  const stretch = (toAnode: number, toNear: number, toFar: number): number =>
    toAnode ** -0.5 * toNear ** -turn * toFar ** (turn - 1);
  const wall = (p: number): number => p * integrate((x, rest) => stretch(p * rest, p * x, 1 + p * x));
  const cathode = (p: number, w: number, toFar: number): number =>
    w * integrate((x, rest) => stretch(p + w * x, w * x, toFar + w * rest));

  const ratio = shortWall / Math.hypot(width, longWall - shortWall);
  const p = Math.exp(bisect((t) => wall(Math.exp(t)) / cathode(Math.exp(t), 1, 0) - ratio, -60, 60));
  const length = cathode(p, 1, 0);
  // K is π/(2 AGM) of 1 and the other modulus. Both are formed from p, since either may round to 1.
  const [modulus, complement] = [Math.sqrt(1 / (1 + p)), Math.sqrt(p / (1 + p))];
  const rectangleSide = (Math.PI * modulus) / agm(1, complement);
  return {
    resistance: agm(1, complement) / agm(1, modulus),
    currentDensity(fraction) {
      checked("The fraction", fraction, 0.001, 0.999);
      // The sharp corner crowds w against 1, so the search is over the logarithm of w/(1 − w).
      const split = (t: number): [number, number] => [1 / (1 + Math.exp(-t)), 1 / (1 + Math.exp(t))];
      const [w, toFar] = split(bisect((t) => cathode(p, ...split(t)) / length - fraction, -100, 100));
      return length / (stretch(p + w, w, toFar) * Math.sqrt((p + w) * w * toFar) * rectangleSide);
    },
  };
}
