import { agm } from "../../maths/elliptic.ts";
import { checked } from "../../maths/range.ts";

export interface ChannelPlates {
  /** κRd. */
  readonly resistance: number;
  /** i/i_avg at x from a plate's centre. */
  currentDensity(x: number): number;
}

/** Two plates that face each other in the walls of an endless channel, by conformal mapping (Wagner 1951). */
export function channelPlates(length: number, gap: number): ChannelPlates {
  const e = (Math.PI / 2) * checked("length/gap", length / gap, 1e-9, 200);
  // K(tanh² e) = π/(2 AGM(1, sech e)), which stays exact where tanh e rounds to 1.
  const mean = agm(1, 1 / Math.cosh(e));
  return {
    resistance: mean / agm(1, Math.tanh(e)),
    currentDensity(x) {
      const u = (Math.PI * checked("x", x, -length / 2, length / 2)) / gap;
      return (2 * e * Math.cosh(e) * mean) / (Math.PI * Math.sqrt(Math.abs(Math.sinh(e - u) * Math.sinh(e + u))));
    },
  };
}
