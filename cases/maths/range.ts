/** The value, if it lies in the range in which an exact solution is good. Otherwise a RangeError that says so. */
export function checked(name: string, value: number, least: number, most = Number.MAX_VALUE): number {
  if (typeof value === "number" && value >= least && value <= most) return value;
  const range = most >= Number.MAX_VALUE ? `a number of at least ${least}` : `between ${least} and ${most}`;
  throw new RangeError(`${name} must be ${range}, not ${value}.`);
}
