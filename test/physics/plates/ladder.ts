export interface Ladder {
  /** From tab to tab. */
  readonly resistance: number;
  /** The current over its mean: at rung k from 1 to n, or at x from 0 to 1. The positive tab is at the start. */
  share(at: number): number;
}

/** n rungs of resistance `rung` between rails with `positive` and `negative` in each link. */
export function ladder(n: number, positive: number, negative: number, rung: number, opposite: boolean): Ladder {
  const rails = positive + negative;
  const theta = 2 * Math.asinh(Math.sqrt(rails / (4 * rung)));
  const same = (k: number): number =>
    (2 * Math.sinh(theta / 2) * Math.cosh((n - k + 0.5) * theta)) / Math.sinh(n * theta);
  if (!opposite) return { resistance: rung * same(1), share: (k) => n * same(k) };
  const part = (k: number): number => (positive * same(k) + negative * same(n + 1 - k)) / rails;
  return {
    resistance: ((n - 1) * positive * negative + rung * (positive * part(1) + negative * part(n))) / rails,
    share: (k) => n * part(k),
  };
}

/** Its limit for many rungs, from the whole rails' resistances and that of all rungs in parallel. */
export function continuousLadder(positive: number, negative: number, rungs: number, opposite: boolean): Ladder {
  const rails = positive + negative;
  const nu = Math.sqrt(rails / rungs);
  const same = (x: number): number => (nu * Math.cosh(nu * (1 - x))) / Math.sinh(nu);
  if (!opposite) return { resistance: rungs * same(0), share: same };
  const ends = ((positive ** 2 + negative ** 2) * Math.cosh(nu) + 2 * positive * negative) / (nu * Math.sinh(nu));
  return {
    resistance: (positive * negative + ends) / rails,
    share: (x) => (positive * same(x) + negative * same(1 - x)) / rails,
  };
}
