import type { Benchmark } from "./benchmark.ts";
import { binarySalt } from "./binary-salt/checks.ts";
import { blockingPore } from "./blocking-pore/checks.ts";
import { catalytic } from "./catalytic/checks.ts";
import { coaxialCylinders } from "./coaxial-cylinders/checks.ts";
import { cottrell } from "./cottrell/checks.ts";
import { disk } from "./disk/checks.ts";
import { diskImpedance } from "./disk-impedance/checks.ts";
import { diskLinear } from "./disk-linear/checks.ts";
import { diskModes } from "./disk-modes/checks.ts";
import { diskTable } from "./disk-table/checks.ts";
import { diskTafel } from "./disk-tafel/checks.ts";
import { diskTransient } from "./disk-transient/checks.ts";
import { diskUniform } from "./disk-uniform/checks.ts";
import { floatingCylinder } from "./floating-cylinder/checks.ts";
import { hemisphere } from "./hemisphere/checks.ts";
import { hull } from "./hull-cell/checks.ts";
import { images } from "./images/checks.ts";
import { microband } from "./microband/checks.ts";
import { microdisk } from "./microdisk/checks.ts";
import { microdiskWave } from "./microdisk-wave/checks.ts";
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
import { randlesSevcik } from "./randles-sevcik/checks.ts";
import { rcCell } from "./rc-cell/checks.ts";
import { recessedDisk } from "./recessed-disk/checks.ts";
import { rotatingDisk } from "./rotating-disk/checks.ts";
import { slab } from "./slab/checks.ts";
import { stripLine } from "./strip-line/checks.ts";
import { stripLineClaims } from "./strip-line-claims/checks.ts";
import { stripSection } from "./strip-section/checks.ts";
import { waberStrips } from "./waber-strips/checks.ts";
import { wagner } from "./wagner/checks.ts";
import { warburg } from "./warburg/checks.ts";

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
  diskTable,
  diskModes,
  diskTransient,
  diskImpedance,
  blockingPore,
  rcCell,
  cottrell,
  microdiskWave,
  microband,
  randlesSevcik,
  warburg,
  rotatingDisk,
  binarySalt,
  catalytic,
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
