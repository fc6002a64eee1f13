/** κRH between coaxial cylinders of height H. */
export function coaxialResistance(inner: number, outer: number): number {
  return Math.log(outer / inner) / (2 * Math.PI);
}
