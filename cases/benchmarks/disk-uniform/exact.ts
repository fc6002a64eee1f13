/** The area-mean potential of a disk with a uniform current, in I/(4κr0). */
export const MEAN_POTENTIAL = 32 / (3 * Math.PI ** 2);

export const RIM_POTENTIAL = 8 / Math.PI ** 2;

/** At height z/r0 on the axis. */
export function axisPotential(z: number): number {
  return (4 / Math.PI) * (Math.hypot(1, z) - z);
}
