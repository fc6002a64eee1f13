import type { ImpedanceResult, Spectrum } from "../../../physics/result.ts";
import { type Finding, impedanceAt, type Variant } from "../benchmark.ts";
import { DISK, MEAN_POTENTIAL, OHMIC_DROP, TIME_UNIT } from "../disk/scales.ts";
import { diskSeries } from "../disk-series/index.ts";
import { diskCase } from "../disk-transient/source.ts";

const OMEGAS = [0.01, 0.1, 1, 10, 100, 1000, 10000];
const RESISTANCE = OHMIC_DROP / DISK.current;

/** Checks the trends from Ω = 0.1 up. Below that they are smaller than the error allowed beside the large reactance. */
function dispersion({ re, im }: Spectrum): Finding[] {
  const falls = (values: number[]): boolean => values.every((value, k) => k < 2 || value < values[k - 1]);
  const claim = "At J = 0, Re Z* falls from D to 1 as the frequency rises";
  const limit = (k: number, expected: number): Finding => ({
    quantity: `Re Z* at Ω = ${OMEGAS[k]} against its limit`,
    computed: re[k] / RESISTANCE,
    expected,
    tolerance: 1e-4,
    claim,
  });
  const capacitances = im.map((reactance, k) => -1 / (OMEGAS[k] * reactance));
  return [
    limit(1, MEAN_POTENTIAL),
    limit(OMEGAS.length - 1, 1),
    { claim, confirmed: falls(re) },
    { claim: "At J = 0, the apparent capacitance falls as the frequency rises", confirmed: falls(capacitances) },
  ];
}

export const diskImpedance: Variant[] = [0, 1, 100].map((J) => ({
  label: `J = ${J}`,
  run(solve) {
    const frequencies = OMEGAS.map((omega) => omega / (2 * Math.PI * TIME_UNIT));
    const study = { type: "impedance", electrode: "disk", frequencies };
    const { impedance } = solve<ImpedanceResult>(diskCase(J, { current: 0 }, study));
    const series = diskSeries(J);
    const spectrum = OMEGAS.flatMap((omega, k) =>
      impedanceAt(impedance, k, RESISTANCE, series.impedance(omega), `Z* at Ω = ${omega}`, 1e-10),
    );
    return [...spectrum, ...(J === 0 ? dispersion(impedance) : [])];
  },
}));
