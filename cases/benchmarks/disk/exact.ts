/** The resistance from an equipotential disk to infinity (Newman 1966). */
export function diskResistance(radius: number, conductivity: number): number {
  return 1 / (4 * conductivity * radius);
}

/** i/i_avg at r/r0. */
export function primaryDensity(r: number): number {
  return 1 / (2 * Math.sqrt(1 - r * r));
}

/** φ/E at height z/r0 on the axis. */
export function axisPotential(z: number): number {
  return (2 / Math.PI) * Math.atan2(1, z);
}
