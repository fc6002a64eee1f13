/** i/(κE) on a floating cylinder in a uniform field, at an angle from the field and the Wagner number κRt/a. */
export function cylinderDensity(angle: number, wagnerNumber: number): number {
  return (2 * Math.cos(angle)) / (1 + wagnerNumber);
}
