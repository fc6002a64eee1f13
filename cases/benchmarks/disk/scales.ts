import type { SteadyResult } from "../../../physics/result.ts";
import type { Comparison } from "../benchmark.ts";

/** The values that all the disk's case files share, in SI units. */
export const DISK = { radius: 2.5e-3, conductivity: 64, current: 1e-3, capacitance: 0.5 } as const;

/** The paper's unit of potential, I/(4κr0). */
export const OHMIC_DROP = DISK.current / (4 * DISK.conductivity * DISK.radius);
/** The paper's unit of time, r0 C/κ. */
export const TIME_UNIT = (DISK.radius * DISK.capacitance) / DISK.conductivity;
/** The area-mean potential of a disk with a uniform current, in that unit of potential. */
export const MEAN_POTENTIAL = 32 / (3 * Math.PI ** 2);
export const MEAN_DENSITY = DISK.current / (Math.PI * DISK.radius ** 2);

/** The potential of the disk or of a probe over the ohmic drop. `span` is that of all potentials, in the same unit. */
export function potentialAt(result: SteadyResult, name: string, expected: number, span: number): Comparison {
  const { potential } = result.electrodes[name] ?? result.probes[name];
  const quantity = name === "disk" ? "V/φ0p" : `φ/φ0p at ${name}`;
  return { quantity, computed: potential / OHMIC_DROP, expected, scale: span };
}
