import type { Benchmark } from "./benchmark.ts";
import { blockingPore } from "./blocking-pore/checks.ts";
import { diskImpedance } from "./disk-impedance/checks.ts";
import { diskModes } from "./disk-modes/checks.ts";
import { diskTable } from "./disk-table/checks.ts";
import { diskTransient } from "./disk-transient/checks.ts";
import { rcCell } from "./rc-cell/checks.ts";

/** The double layer in time and frequency, with the tables and figures of Nişancıoğlu and Newman. */
export const DYNAMIC_BENCHMARKS: readonly Benchmark[] = [
  diskTable,
  diskModes,
  diskTransient,
  diskImpedance,
  blockingPore,
  rcCell,
];
