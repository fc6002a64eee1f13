/** The conductivity across layers, of which the second takes up `share`. */
export function inSeries(first: number, second: number, share: number): number {
  return 1 / ((1 - share) / first + share / second);
}

export function inParallel(first: number, second: number, share: number): number {
  return (1 - share) * first + share * second;
}

/** A quarter turn swaps a checkerboard's phases, so Keller's reciprocity κ(1, 2) κ(2, 1) = κ1 κ2 fixes its value. */
export function checkerboard(first: number, second: number): number {
  return Math.sqrt(first * second);
}
