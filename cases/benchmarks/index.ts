import type { Benchmark } from "./benchmark.ts";
import { coaxialCylinders } from "./coaxial-cylinders/checks.ts";
import { disk } from "./disk/checks.ts";
import { diskLinear } from "./disk-linear/checks.ts";
import { diskTafel } from "./disk-tafel/checks.ts";
import { diskUniform } from "./disk-uniform/checks.ts";
import { DYNAMIC_BENCHMARKS } from "./dynamic.ts";
import { floatingCylinder } from "./floating-cylinder/checks.ts";
import { hemisphere } from "./hemisphere/checks.ts";
import { hull } from "./hull-cell/checks.ts";
import { images } from "./images/checks.ts";
import { microdisk } from "./microdisk/checks.ts";
import { micropore } from "./micropore/checks.ts";
import { motz } from "./motz/checks.ts";
import { moulton } from "./moulton/checks.ts";
import { nafemsT4 } from "./nafems-t4/checks.ts";
import { plates } from "./plates/checks.ts";
import { platesLadder } from "./plates-ladder/checks.ts";
import { platesSheet } from "./plates-sheet/checks.ts";
import { pore } from "./pore/checks.ts";
import { porePeriods } from "./pore-periods/checks.ts";
import { porousLayer } from "./porous-layer/checks.ts";
import { recessedDisk } from "./recessed-disk/checks.ts";
import { slab } from "./slab/checks.ts";
import { stripLine } from "./strip-line/checks.ts";
import { stripLineClaims } from "./strip-line-claims/checks.ts";
import { stripSection } from "./strip-section/checks.ts";
import { TRANSPORT_BENCHMARKS } from "./transport.ts";
import { waberStrips } from "./waber-strips/checks.ts";
import { wagner } from "./wagner/checks.ts";

/** Everything that `galvafem verify` runs, in its order. */
export const BENCHMARKS: readonly Benchmark[] = [
  disk,
  diskUniform,
  diskLinear,
  diskTafel,
  hull,
  moulton,
  wagner,
  recessedDisk,
  hemisphere,
  coaxialCylinders,
  waberStrips,
  floatingCylinder,
  slab,
  motz,
  nafemsT4,
  images,
  ...DYNAMIC_BENCHMARKS,
  ...TRANSPORT_BENCHMARKS,
  plates,
  platesLadder,
  platesSheet,
  stripLine,
  stripLineClaims,
  stripSection,
  porousLayer,
  pore,
  porePeriods,
  micropore,
  microdisk,
];
