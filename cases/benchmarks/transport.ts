import type { Benchmark } from "./benchmark.ts";
import { binarySalt } from "./binary-salt/checks.ts";
import { catalytic } from "./catalytic/checks.ts";
import { cottrell } from "./cottrell/checks.ts";
import { microband } from "./microband/checks.ts";
import { microdiskWave } from "./microdisk-wave/checks.ts";
import { randlesSevcik } from "./randles-sevcik/checks.ts";
import { rotatingDisk } from "./rotating-disk/checks.ts";
import { warburg } from "./warburg/checks.ts";

/** Rate laws joined to diffusion, reactions in solution, flow and migration. */
export const TRANSPORT_BENCHMARKS: readonly Benchmark[] = [
  cottrell,
  microdiskWave,
  microband,
  randlesSevcik,
  warburg,
  rotatingDisk,
  binarySalt,
  catalytic,
];
