import { edited, type Variant } from "../benchmark.ts";
import { DISK, OHMIC_DROP } from "../disk/scales.ts";
import linear from "../disk-linear/case.yaml";
import { diskSeries } from "../disk-series/index.ts";
import { lastDigits, TABLE_I } from "../disk-series/printed.ts";
import uniform from "../disk-uniform/case.yaml";
import { harmonic, SAMPLE_POINTS } from "./exact.ts";

export const diskTable: Variant[] = [...TABLE_I].map(([J, row]) => ({
  label: `J = ${J}`,
  // Taking the tenth harmonic from probes magnifies their error.
  tolerance: 1e-8,
  derived: true,
  run(solve) {
    const probes = Object.fromEntries(SAMPLE_POINTS.map(([r, z], k) => [`p${k}`, [r * DISK.radius, z * DISK.radius]]));
    const result = J === 0 ? solve(edited(uniform, { probes })) : solve(edited(linear, { probes }), { J });
    const potentials = Object.keys(probes).map((name) => result.probes[name].potential / OHMIC_DROP);
    return diskSeries(J)
      .steadyCoefficients(row.length)
      .map((expected, n) => ({
        quantity: `Table I, B_${n}`,
        computed: harmonic(potentials, n),
        expected,
        scale: 1,
        tolerance: 1e-6,
        printed: row[n],
        note: lastDigits(row[n], expected),
      }));
  },
}));
