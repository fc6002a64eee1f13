import type { Case, Spectrum } from "../api/index.ts";
import { diskSeries } from "../cases/benchmarks/disk-series/index.ts";
import { FARADAY, GAS_CONSTANT } from "../physics/constants.ts";

export const RADIUS = 2.5e-3;
export const TRUTH = { kappa: 1, cdl: 0.5, i0: 10 };
export const FREE = Object.keys(TRUTH) as (keyof typeof TRUTH)[];
/** F/RT at 25 °C. */
export const PER_VOLT = FARADAY / (GAS_CONSTANT * 298.15);

export const DISK_CASE: Case = {
  parameters: { r0: "2.5 mm", kappa: "1 S/m", cdl: "50 uF/cm2", i0: "1 mA/cm2" },
  geometry: {
    coordinates: "axisymmetric",
    regions: {
      bath: {
        outline: [
          [0, 0],
          { to: ["r0", 0], name: "disk" },
          ["2*r0", 0],
          { to: [0, "2*r0"], center: [0, 0], open: true },
        ],
      },
    },
  },
  materials: { bath: { conductivity: "kappa" } },
  electrodes: {
    disk: { current: 0, kinetics: { law: "linear", i0: "i0", alphaA: 0.5, alphaC: 0.5 }, capacitance: "cdl" },
  },
};

/** Normal deviates from a seed, by Box and Muller's method on a linear congruential generator. */
export function normals(seed: number): () => number {
  let state = Math.imul(seed + 1, 0x9e3779b9);
  const uniform = (): number => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    const mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    return (((mixed ^ (mixed >>> 13)) >>> 0) + 0.5) / 2 ** 32;
  };
  return () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
}

/** The exact spectrum from 1 Hz to 100 kHz, with normal noise of `noise` times the modulus on each part. */
export function diskSpectrum(noise: number, seed = 0, i0 = TRUTH.i0): { frequencies: number[]; impedance: Spectrum } {
  const { kappa, cdl } = TRUTH;
  const series = diskSeries((PER_VOLT * i0 * RADIUS) / kappa);
  const frequencies = Array.from({ length: 41 }, (_, k) => 10 ** (5 - k / 8));
  const exact = frequencies.map((frequency) => series.impedance((2 * Math.PI * frequency * cdl * RADIUS) / kappa));
  const normal = normals(seed);
  const part = (key: "re" | "im"): number[] =>
    exact.map((z) => (z[key] + noise * Math.hypot(z.re, z.im) * normal()) / (4 * kappa * RADIUS));
  return { frequencies, impedance: { re: part("re"), im: part("im") } };
}

/** Each parameter ten times too large or too small, as the bits of `corner` say. */
export function farStart(corner: number): Record<string, number> {
  return Object.fromEntries(FREE.map((name, k) => [name, TRUTH[name] * ((corner >> k) & 1 ? 10 : 0.1)]));
}
