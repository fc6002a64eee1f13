/** One solve on a fixed mesh or grid. */
export interface ConvergencePoint {
  /** The longest side of an element, or the spacing of the grid, in m. */
  size: number;
  unknowns: number;
  /** Relative. */
  error: number;
  /** The error is too near that of rounding, of the time steps or of what it is measured against, so no rate uses it. */
  atFloor?: true;
}

/** One method and order on ever finer meshes. */
export interface ConvergenceSeries {
  method: "fem" | "fd";
  /** Of the elements. Finite differences have the order 2. */
  order: number;
  /** The power of the size with which the error falls, between the last two points above the floor. Null without two. */
  rate: number | null;
  points: ConvergencePoint[];
}

export type Scheme = Pick<ConvergenceSeries, "method" | "order">;

/** The pass at which an adaptive solve met a tolerance. */
export interface AdaptivePoint extends Omit<ConvergencePoint, "size"> {
  tolerance: number;
  errorEstimate: number;
}

export interface ConvergenceResult {
  format: 1;
  /** One for each order of the elements, and then one for the differences as they are. */
  series: ConvergenceSeries[];
  /** The differences after Richardson's extrapolation, from the second grid on. */
  extrapolated?: ConvergenceSeries;
  adaptive: AdaptivePoint[];
  /** The solve that the errors are measured against. It is absent if they are measured against the case's `expect`. */
  reference?: { unknowns: number; errorEstimate: number };
  warnings: string[];
}

export function nameOfSeries({ method, order }: Scheme, extrapolated = false): string {
  if (method === "fem") return `elements of order ${order}`;
  return extrapolated ? "differences, extrapolated" : "differences";
}

/** Every series of a result with its name, the extrapolated one last. */
export function namedSeries({ series, extrapolated }: ConvergenceResult): [string, ConvergenceSeries][] {
  return [...series, ...(extrapolated ? [extrapolated] : [])].map((each) => [
    nameOfSeries(each, each === extrapolated),
    each,
  ]);
}

/** The power of the size with which the error falls from one point to another. Null if either is at the floor. */
export function rateBetween(coarse?: ConvergencePoint, fine?: ConvergencePoint): number | null {
  if (!coarse || !fine || coarse.atFloor || fine.atFloor) return null;
  return Math.log(coarse.error / fine.error) / Math.log(coarse.size / fine.size);
}

/** The points between which a series' rate is observed: the finest two above the floor, since those are nearest the limit. */
export function ratedPair(points: readonly ConvergencePoint[]): ConvergencePoint[] {
  return points.filter(({ atFloor }) => !atFloor).slice(-2);
}
