/** The root of `f` between two points at which its signs differ, by bisection to the last bit. */
export function bisect(f: (x: number) => number, a: number, b: number): number {
  const startSign = Math.sign(f(a));
  if (startSign === Math.sign(f(b))) throw new RangeError(`No change of sign between ${a} and ${b}.`);
  for (let middle = (a + b) / 2; middle !== a && middle !== b; middle = (a + b) / 2) {
    if (Math.sign(f(middle)) === startSign) a = middle;
    else b = middle;
  }
  return a;
}

/**
 * The sum of an endless series whose tail after n terms is a series in n^−power, n^−(power + 1), …
 * Richardson extrapolation over the partial sums of `first`, 2·`first`, 4·`first`, … of the given terms.
 */
export function extrapolatedSum(terms: readonly number[], first: number, power: number): number {
  let sums: number[] = [];
  for (let count = first; count <= terms.length; count *= 2) {
    sums.push(terms.slice(0, count).reduceRight((sum, term) => sum + term, 0));
  }
  for (let order = power; sums.length > 1; order++) {
    const coarse = sums;
    sums = coarse.slice(1).map((fine, k) => fine + (fine - coarse[k]) / (2 ** order - 1));
  }
  return sums[0];
}
