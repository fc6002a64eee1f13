/** One computed number beside the value that the case's `expect` gives for it. */
export interface Check {
  /** Its key under `expect`. */
  readonly key: string;
  /** What it is called in a table: the key or its label, with the time, frequency or mode. */
  readonly quantity: string;
  /** Its SI unit; empty for a pure number, and for the norm of a field. */
  readonly unit: string;
  readonly time?: number;
  readonly frequency?: number;
  /** Of a complex number. */
  readonly part?: "re" | "im";
  /** For a whole field. `computed` is then that norm of the solution's error, and `expected` is 0. */
  readonly norm?: "L2" | "energy";
  /** NaN where the solve gave no value, which fails the check. */
  readonly computed: number;
  readonly expected: number;
  readonly scale: number;
  /** |computed − expected|/scale. */
  readonly error: number;
  /** The error of the expected value itself, where the case states one. `tolerance` includes it. */
  readonly accuracy?: number;
  readonly tolerance: number;
  readonly passed: boolean;
  /** The value in a paper. */
  readonly printed?: number;
  readonly note?: string;
}

/** Under a result's own keys, what each number's error is relative to. Null where the number is only rounding. */
export interface ScaleTree {
  [key: string]: ScaleTree | number | null;
}

/** What every model's result holds. */
export interface BaseResult {
  format: 1;
  unknowns: number;
  /** The largest estimated error of the numbers in the result, each relative to the scale of its kind. */
  errorEstimate: number;
  warnings: string[];
  /** The case's own outputs. Each is a number, or a list along the times or the frequencies. */
  outputs?: Record<string, number | number[]>;
  /** The SI unit of each of those. It is empty for a pure number. */
  outputUnits?: Record<string, string>;
  /** A number's error is at most `errorEstimate` times its scale. Any model but a cell gives only those of its outputs. */
  scales?: ScaleTree;
  /** Of a case with `mesh`: its size in m, with the defaults filled in. */
  mesh?: { size: number; order: number; halvings: number };
  /** Of a case with `expect`. */
  checks?: Check[];
}
