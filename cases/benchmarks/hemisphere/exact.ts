/** The resistance from a hemisphere on an insulating plane to infinity. */
export function hemisphereResistance(radius: number, conductivity: number): number {
  return 1 / (2 * Math.PI * conductivity * radius);
}
